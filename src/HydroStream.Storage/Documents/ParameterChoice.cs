namespace HydroStream.Storage.Documents;

/// <summary>Which of a basin's parameter sets is in use.</summary>
/// <param name="Adopted">The numbers of the sets that have been in use, ending with the present one.</param>
/// <param name="Pinned">Whether the user has ruled that no calibration may replace it.</param>
internal sealed record ParameterChoice(int[] Adopted, bool Pinned);
