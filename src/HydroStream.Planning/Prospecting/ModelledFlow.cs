using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Forecasting.Weather;
using HydroStream.Hydrology.Duration;
using HydroStream.Siting.Schemes;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Planning.Prospecting;

/// <summary>
/// Schaan's flow duration curve for every reach, from a run of the hourly model through the basin's stored weather.
/// </summary>
internal static class ModelledFlow
{
    /// <summary>Bounds the memory. A run with more hourly flows than this is sampled.</summary>
    private const int MaxSamples = 20_000_000;
    private const int NoUnit = -1;

    /// <summary>A warning is given if more than one hour in this many has no weather.</summary>
    private const int HoursPerToleratedGap = 20;

    /// <summary>Keeps the curve of a dry reach from being divided by zero.</summary>
    private const double MinMeanM3s = 1e-12;

    /// <summary>Returns the hours that have weather and are over.</summary>
    public static HourRange History(Session session, Basin basin, Hour now)
    {
        var hoursWithRain = new BasinWeather(session, basin).Extent(Feeds.Quantity.Precipitation);
        return hoursWithRain.Intersect(HourRange.All with { End = now });
    }

    /// <summary>The hours of a history that stay out of the curves.</summary>
    public static GuessedHours Guessed(Session session, Basin basin, HourRange history)
    {
        var longGaps = new LongGaps(new BasinWeather(session, basin), basin.Settings.Model).In(history);
        return GuessedHours.Of(longGaps, history, history.Length >= ModelSetup.SpinUpHours, basin.Settings.Model);
    }

    /// <summary>A cell's curve has the shape of its reach's curve, scaled to the cell's own mean flow.</summary>
    public static FlowSource Of(
        Session session,
        Basin basin,
        RoutedTerrain land,
        HourRange history,
        GuessedHours guessed
    )
    {
        var unitOfCell = UnitOfEachCell(basin, land);
        var simulation = Simulate(session, basin, history, guessed);
        var cellMeansM3s = AccumulateMeanFlows(basin, land, unitOfCell, simulation.MeansM3s);
        ScaledFlowCurve CurveAt(int cell) => new(simulation.Shapes[unitOfCell[cell]], cellMeansM3s[cell]);

        var description =
            $"the hourly {basin.Settings.Model.ToSnakeCase()} model from {history}, "
            + "on the land above the basin's sites and gauges";
        return new FlowSource("model", description, CurveAt)
        {
            Covers = cell => unitOfCell[cell] != NoUnit,
            Warnings = [.. Warnings(session, basin, history, guessed, simulation.BridgedHours)],
        };
    }

    private static int[] UnitOfEachCell(Basin basin, RoutedTerrain land)
    {
        var delineation = CatchmentBuilder.Delineate(basin.Settings, land);
        var unitOfCell = new int[land.File.Grid.Length];
        Array.Fill(unitOfCell, NoUnit);
        foreach (var (unit, cells) in delineation.UnitCells.Index())
        {
            foreach (var cell in cells)
            {
                unitOfCell[cell] = unit;
            }
        }
        return unitOfCell;
    }

    /// <summary>A cell's mean flow is the sum over the land above it, each part yielding as its unit does.</summary>
    private static double[] AccumulateMeanFlows(
        Basin basin,
        RoutedTerrain land,
        int[] unitOfCell,
        double[] reachMeansM3s
    )
    {
        var reaches = basin.Catchment.Tree.Reaches;
        double[] localInflowM3s = [.. reachMeansM3s];
        foreach (var (reach, meanM3s) in reaches.Zip(reachMeansM3s))
        {
            if (reach.Downstream >= 0)
            {
                localInflowM3s[reach.Downstream] -= meanM3s;
            }
        }
        return land.Drainage.Accumulate(cell =>
        {
            var unit = unitOfCell[cell];
            var yieldsFlow = unit != NoUnit && reaches[unit].AreaKm2 > 0;
            return yieldsFlow
                ? Math.Max(localInflowM3s[unit], 0) * land.Drainage.OwnAreaKm2(cell) / reaches[unit].AreaKm2
                : 0;
        });
    }

    private static IEnumerable<string> Warnings(
        Session session,
        Basin basin,
        HourRange history,
        GuessedHours guessed,
        int bridgedHours
    )
    {
        var parameters = ParametersInUse.Of(session, basin);
        foreach (var warning in parameters.Warnings)
        {
            yield return $"The model's {warning}";
        }
        if (parameters.Set is null && basin.Settings.Parameters.Count == 0)
        {
            yield return "The model is not calibrated. With a gauge, run `hydrostream calibrate` first.";
        }
        if (history.Length - guessed.Count < ModelSetup.SpinUpHours)
        {
            yield return "The weather covers less than a year, so the curves lack seasons.";
        }
        if (bridgedHours > history.Length / HoursPerToleratedGap)
        {
            yield return $"{100 * bridgedHours / history.Length} % of the hours have no weather, and were bridged.";
        }
        if (guessed.Count > 0)
        {
            yield return $"{guessed.Count} h in and after long gaps in the weather are left out of the curves.";
        }
    }

    private static Simulation Simulate(Session session, Basin basin, HourRange history, GuessedHours guessed)
    {
        var model = ModelSetup.InUse(session, basin, history.End).CreateModel();
        var weather = new BasinWeather(session, basin);
        var spinUp =
            history.Length >= ModelSetup.SpinUpHours ? HourRange.From(history.Start, ModelSetup.SpinUpHours) : default;
        foreach (var chunk in SeriesChunks.SplitByChunk(spinUp))
        {
            model.Run(weather.Past(chunk).Forcing, chunk, [], []);
        }

        var reachCount = basin.Catchment.Tree.Count;
        var intervalHours = SamplingIntervalHours(history.Length - guessed.Count, reachCount);
        var samplesM3s = Enumerable.Range(0, reachCount).Select(_ => new List<float>()).ToArray();
        var sumsM3s = new double[reachCount];
        var bridgedHours = 0;
        var countedHours = 0;
        foreach (var chunk in SeriesChunks.SplitByChunk(history))
        {
            var past = weather.Past(chunk);
            bridgedHours += past.Basis.Values.AsSpan().Count((float)WeatherBasis.Bridged);
            for (var hour = chunk.Start; hour < chunk.End; hour++)
            {
                var flowsM3s = model.Step(past.Forcing, hour);
                if (guessed.Overlaps(HourRange.From(hour, hours: 1)))
                {
                    continue;
                }
                var isSampled = countedHours % intervalHours == 0;
                countedHours++;
                for (var reach = 0; reach < reachCount; reach++)
                {
                    sumsM3s[reach] += flowsM3s[reach];
                    if (isSampled)
                    {
                        samplesM3s[reach].Add((float)flowsM3s[reach]);
                    }
                }
            }
        }
        var meansM3s = Array.ConvertAll(sumsM3s, sum => sum / countedHours);
        var shapes = samplesM3s
            .AsParallel()
            .AsOrdered()
            .Select((flows, reach) => DimensionlessCurve(flows, meansM3s[reach]));
        return new Simulation([.. shapes], meansM3s, bridgedHours);
    }

    /// <summary>The interval shares no factor with 24, so that the samples visit every hour of the day.</summary>
    private static int SamplingIntervalHours(int countedHours, int reachCount)
    {
        var hours = (int)((long)countedHours * reachCount / MaxSamples) + 1;
        while (hours % 2 == 0 || hours % 3 == 0)
        {
            hours++;
        }
        return hours;
    }

    private static FlowCurve DimensionlessCurve(List<float> flowsM3s, double meanM3s)
    {
        var curve = FlowCurve.Tabulate([0.5, .. FlowCurve.Percents], SortedFlows.Of(flowsM3s).At);
        return curve.ScaledBy(1 / Math.Max(meanM3s, MinMeanM3s));
    }

    /// <summary>Each reach's dimensionless curve and mean flow, and the number of hours that had no weather.</summary>
    private sealed record Simulation(FlowCurve[] Shapes, double[] MeansM3s, int BridgedHours);
}
