using HydroStream.Feeds;
using HydroStream.Hydrology.Records;

namespace HydroStream.Planning.Records;

/// <summary>A station's readings with their monthly values, or annual ones if the file has only years.</summary>
internal sealed record StationRecord(
    Quantity Quantity,
    IReadOnlyList<Reading> Readings,
    MonthlyRecord? Months,
    SortedDictionary<int, double>? OnlyYears = null
)
{
    public string Unit => Quantity == Quantity.Flow ? "m³/s" : "mm";

    public List<double> FiniteValues()
    {
        var values = Readings.Select(reading => reading.Value).ToList();
        values.RemoveAll(value => !double.IsFinite(value));
        return values;
    }
}
