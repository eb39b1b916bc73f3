namespace HydroStream.Hydrology.Operation;

/// <summary>The storage at a plant's intake.</summary>
/// <param name="UsableM3">The water between its lowest and highest level.</param>
internal sealed record Pond(double UsableM3)
{
    /// <summary>The measured water in it at the start of an hour; NaN where that is not known.</summary>
    public Func<Hour, double> StoredM3At { get; init; } = _ => double.NaN;
}
