namespace HydroStream.Planning.Html;

/// <summary>A point of a plot, in the units of its axes.</summary>
internal readonly record struct PlotPoint(double X, double Y)
{
    /// <summary>A point that is not drawn, and that interrupts a line.</summary>
    public static PlotPoint Gap => new(double.NaN, double.NaN);

    public bool IsFinite => double.IsFinite(X + Y);
}
