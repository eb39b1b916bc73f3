using HydroStream.Hydrology.Calibration;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;
using HydroStream.Training;
using MathNet.Numerics.Statistics;

namespace HydroStream.Tests.Support;

internal enum RecordKind
{
    DailyMeter,
    MonthlyBills,
    Gauge,
}

/// <summary>What one kind of record did for some rivers.</summary>
/// <param name="MedianError">The median of <see cref="SyntheticPlant.PowerError"/>.</param>
/// <param name="Harmed">The number of rivers whose error grew by more than a twentieth.</param>
/// <param name="WorstRatio">The largest error with the record over that without it.</param>
internal sealed record RecordBenefit(double MedianError, int Harmed, double WorstRatio);

/// <summary>Calibrates synthetic plants on a short record, and scores them on the ten years that follow.</summary>
internal sealed class RecordSurvey
{
    private const int ScoredYears = 10;
    private const double HarmRatio = 1.05;

    private readonly HourRange _scored;
    private readonly List<SurveyedPlant> _plants = [];

    /// <param name="rivers">The rivers.</param>
    /// <param name="model">A model that did not learn from them.</param>
    /// <param name="firstScoredYear">The records end before it.</param>
    public RecordSurvey(IEnumerable<SampleRiver> rivers, LearnedModel model, int firstScoredYear)
    {
        _scored = new(SampleRiver.NewYear(firstScoredYear), SampleRiver.NewYear(firstScoredYear + ScoredYears));
        foreach (var river in rivers)
        {
            var plant = new SyntheticPlant(river);
            if (plant.Exists)
            {
                var prior = model.Parameters(river.Traits, river.Catchment.Unit, river.ModelledShare);
                _plants.Add(new SurveyedPlant(plant, prior, plant.PowerError(prior, _scored)));
            }
        }
    }

    public int Count => _plants.Count;

    public double ErrorWithNoRecord => _plants.Select(plant => plant.PriorError).Median();

    /// <summary>A record of less than a year takes the four seasons in turn, from river to river.</summary>
    public RecordBenefit With(RecordKind kind, int months)
    {
        double ErrorOf(SurveyedPlant surveyed, int index)
        {
            var end = _scored.Start.Start.AddMonths(months < 12 ? -3 * (index % 4) : 0);
            var hours = new HourRange(Hour.Containing(end.AddMonths(-months)), Hour.Containing(end));
            var fitted = surveyed.Plant.Calibrate(surveyed.Prior, RecordOf(surveyed.Plant, kind, hours));
            return surveyed.Plant.PowerError(fitted, _scored);
        }

        var errors = _plants.Select(ErrorOf).ToList();
        var ratios = errors.Zip(_plants, (error, plant) => error / plant.PriorError).ToList();
        return new RecordBenefit(errors.Median(), ratios.Count(ratio => ratio > HarmRatio), ratios.Max());
    }

    private static CalibrationTarget RecordOf(SyntheticPlant plant, RecordKind kind, HourRange hours) =>
        kind switch
        {
            RecordKind.DailyMeter => plant.DailyMeter(hours),
            RecordKind.MonthlyBills => plant.MonthlyBills(hours),
            _ => plant.Gauge(hours),
        };

    private sealed record SurveyedPlant(SyntheticPlant Plant, ModelParameters Prior, double PriorError);
}
