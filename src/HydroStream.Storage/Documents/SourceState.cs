namespace HydroStream.Storage.Documents;

/// <summary>Describes a source's stored data.</summary>
/// <param name="ReadSignature">A signature of the settings under which they were read.</param>
/// <param name="HasColumnPerUnit">Whether they have a column for each unit.</param>
internal sealed record SourceState(string ReadSignature, bool HasColumnPerUnit);
