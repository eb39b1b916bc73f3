using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Tables;

/// <summary>
/// Reads field measurements made with a float. The flow is a share of the surface velocity, times the wetted section.
/// </summary>
internal static class FloatGaugings
{
    /// <summary>Returns null unless the table has both a velocity and a section.</summary>
    public static TimeSeriesTable? Read(string source, byte[] bytes, TableRequest request)
    {
        var finder = new RowLayoutFinder(request with { Quantities = [Quantity.Velocity, Quantity.Section] });
        var sheets = Sheet.Candidates(source, bytes, request.Options);
        var layout = sheets.Select(finder.Recognise).FirstOrDefault(found => found is not null);
        if (layout is null)
        {
            return null;
        }
        var table = layout.Read();
        var velocities = table.Series.Where(series => series.Quantity == Quantity.Velocity).ToList();
        var sections = table.Series.Where(series => series.Quantity == Quantity.Section).ToList();
        if (velocities.Count == 0 || sections.Count == 0)
        {
            return null;
        }

        var factor = request.Options.FloatFactor;
        var flows = velocities.Zip(sections, (velocity, section) => FlowSeries(factor, velocity, section));
        var note =
            $"{source}: the flow is taken as {factor} × surface velocity × section. "
            + "For a mean velocity, set `float_factor:` to 1.";
        return new TimeSeriesTable([.. flows], [.. table.Notes, note]);
    }

    private static TableSeries FlowSeries(double factor, TableSeries velocities, TableSeries sections)
    {
        var flows = velocities.Readings.Zip(sections.Readings, (velocity, section) => Flow(factor, velocity, section));
        var origin = $"{factor} × {velocities.Origin} × {sections.Origin}";
        return new TableSeries(velocities.Station, Quantity.Flow, [.. flows], origin);
    }

    private static Reading Flow(double factor, Reading velocity, Reading section) =>
        velocity with
        {
            Value = factor * velocity.Value * section.Value,
            Quality = QualityFlags.Worse(velocity.Quality, section.Quality),
        };
}
