using HydroStream.Forecasting.Basins;
using HydroStream.Hydrology.Operation;
using HydroStream.Hydrology.Records;
using HydroStream.Storage;

namespace HydroStream.Forecasting.Flow;

/// <summary>
/// What a basin's diversions are known to have taken: by their tables, or by the meters of their plants.
/// </summary>
internal sealed class DivertedFlows
{
    /// <summary>A table's last value holds for this long, which carries it over gaps and through a forecast.</summary>
    private const int HeldHours = 30 * Hour.PerDay;

    private readonly Dictionary<string, HourlySeries> _takenM3sById = [];

    private DivertedFlows() { }

    /// <summary>Knows no table and no meter, so that every diversion goes by its rule.</summary>
    public static DivertedFlows Unmeasured { get; } = new();

    public static DivertedFlows Read(Session session, Basin basin, HourRange hours, DateTimeOffset now)
    {
        var flows = new DivertedFlows();
        var searched = hours with { Start = hours.Start - HeldHours - Replay.LongestReadingHours };
        foreach (var diversion in basin.Settings.Diversions)
        {
            var id = basin.Settings.DiversionId(diversion);
            if (diversion.Path is not null)
            {
                var trusted = session.Readings.Read(id, searched).Where(reading => reading.IsTrusted);
                flows._takenM3sById[id] = ToSeries(Observation.From(trusted), HeldHours);
            }
            else if (
                diversion.IsThroughPlant
                && basin.Settings.Sites.First(site => site.Id == diversion.From?.Id) is { Meter: not null } site
            )
            {
                flows._takenM3sById[id] = ToSeries(
                    TurbineFlows(new PlantMeter(session, basin, site, searched), now),
                    heldHours: 0
                );
            }
        }
        return flows;
    }

    /// <summary>A diversion's mean flow over some hours; NaN unless all of them are known.</summary>
    public double TakenM3s(string diversionId, HourRange hours) =>
        _takenM3sById.TryGetValue(diversionId, out var series) ? series.Mean(hours) : double.NaN;

    private static List<Observation> TurbineFlows(PlantMeter meter, DateTimeOffset now)
    {
        var turbines = new TurbineFlow(meter.Curve);
        var withinADay = meter.Powers(now).FindAll(power => power.Hours.Length <= LocalCalendar.LongestDayHours);
        return withinADay.ConvertAll(power => new Observation(
            power.Hours,
            turbines.MeanM3s(power.PowerKw, isSteady: true)
        ));
    }

    private static HourlySeries ToSeries(List<Observation> flows, int heldHours)
    {
        var series = new HourlySeries(
            flows.Count == 0 ? default : new HourRange(flows[0].Hours.Start, flows[^1].Hours.End + heldHours)
        );
        foreach (var (i, flow) in flows.Index())
        {
            var nextStart = i + 1 < flows.Count ? flows[i + 1].Hours.Start : series.Range.End;
            series
                .Rows(flow.Hours with { End = Hour.Min(flow.Hours.End + heldHours, nextStart) })
                .Fill((float)flow.FlowM3s);
        }
        return series;
    }
}
