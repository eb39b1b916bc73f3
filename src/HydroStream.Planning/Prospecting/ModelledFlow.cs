using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Duration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Planning.Prospecting;

/// <summary>Schaan's duration curve for every reach, from the hourly model's run through the basin's stored weather.</summary>
internal static class ModelledFlow
{
    /// <summary>Bounds the memory. Beyond it hours are sampled, at a stride that visits every hour of the day.</summary>
    private const int MostValues = 20_000_000;

    /// <summary>The hours that have weather and are over.</summary>
    public static HourRange History(Session session, Basin basin, Hour now) =>
        new BasinWeather(session, basin)
            .Extent(Feeds.Quantity.Precipitation)
            .Intersect(HourRange.All with { End = now });

    public static FlowSource Of(Session session, Basin basin, Landscape land, HourRange history)
    {
        var (tree, units) = (basin.Catchment.Tree, CatchmentBuilder.Delineate(basin.Settings, land));
        var (curves, meansM3s, bridgedHours) = Run(session, basin, history);

        // A cell's mean adds up the land above it, each part yielding as its own unit does. Its curve has its reach's shape.
        double[] ownM3s = [.. meansM3s];
        foreach (var (reach, flowM3s) in tree.Reaches.Zip(meansM3s).Where(pair => pair.First.Downstream >= 0))
        {
            ownM3s[reach.Downstream] -= flowM3s;
        }
        var unitOf = new int[land.File.Grid.Length];
        Array.Fill(unitOf, -1);
        foreach (var (unit, cells) in units.UnitCells.Index())
        {
            cells.ForEach(cell => unitOf[cell] = unit);
        }
        var cellM3s = land.Drainage.Accumulate(cell =>
            unitOf[cell] is >= 0 and var unit && tree.Reaches[unit].AreaKm2 > 0
                ? Math.Max(ownM3s[unit], 0) * land.Drainage.OwnAreaKm2(cell) / tree.Reaches[unit].AreaKm2
                : 0
        );

        string?[] warnings =
        [
            new ParameterLog(session).InUse is null && basin.Settings.Parameters.Count == 0
                ? "The model is not calibrated. With a gauge, run `hydrostream calibrate` first."
                : null,
            history.Length < ModelSetup.SpinUpHours
                ? "The weather covers less than a year, so the curves lack seasons."
                : null,
            bridgedHours > history.Length / 20
                ? $"{100 * bridgedHours / history.Length} % of the hours have no weather, and were bridged."
                : null,
        ];
        var description =
            $"the hourly {basin.Settings.Model.Snake()} model from {history}, on the land above the basin's sites and gauges";
        return new("model", description, cell => new(curves[unitOf[cell]], cellM3s[cell]))
        {
            Covers = cell => unitOf[cell] >= 0,
            Warnings = [.. warnings.OfType<string>()],
        };
    }

    private static (FlowCurve[] Shapes, double[] MeansM3s, int BridgedHours) Run(
        Session session,
        Basin basin,
        HourRange history
    )
    {
        var (model, weather, count) = (
            ModelSetup.InUse(session, basin).Create(),
            new BasinWeather(session, basin),
            basin.Catchment.Tree.Count
        );
        var stride = Enumerable
            .Range((int)((long)history.Length * count / MostValues) + 1, 6)
            .First(hours => hours % 2 != 0 && hours % 3 != 0);
        var (samples, sumsM3s, bridged) = (
            Enumerable.Range(0, count).Select(_ => new List<float>()).ToArray(),
            new double[count],
            0
        );
        foreach (
            var piece in SeriesChunks.Pieces(
                history.Length >= ModelSetup.SpinUpHours
                    ? HourRange.From(history.Start, ModelSetup.SpinUpHours)
                    : default
            )
        )
        {
            model.Run(weather.Past(piece).Forcing, piece, [], []);
        }
        foreach (var piece in SeriesChunks.Pieces(history))
        {
            var past = weather.Past(piece);
            bridged += past.Basis.Values.AsSpan().Count((float)WeatherBasis.Bridged);
            for (var hour = piece.Start; hour < piece.End; hour++)
            {
                var flowsM3s = model.Step(past.Forcing, hour);
                for (var reach = 0; reach < count; reach++)
                {
                    sumsM3s[reach] += flowsM3s[reach];
                    if ((hour - history.Start) % stride == 0)
                    {
                        samples[reach].Add((float)flowsM3s[reach]);
                    }
                }
            }
        }
        var meansM3s = Array.ConvertAll(sumsM3s, sum => sum / history.Length);
        var shapes = samples
            .AsParallel()
            .AsOrdered()
            .Select(
                (flows, reach) =>
                    FlowCurve
                        .Tabulate([0.5, .. FlowCurve.Percents], SortedFlows.Of(flows).At)
                        .ScaledBy(1 / Math.Max(meansM3s[reach], 1e-12))
            );
        return ([.. shapes], meansM3s, bridged);
    }
}
