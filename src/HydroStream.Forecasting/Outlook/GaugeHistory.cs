using HydroStream.Configuration;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Flow;
using HydroStream.Hydrology.Correction;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Outlook;

/// <summary>The measured and the modelled mean flow over the same hours.</summary>
internal readonly record struct MeanFlows(double MeasuredM3s, double ModelledM3s);

/// <summary>A gauge's or meter's record beside the model's flow, for comparing the two over months.</summary>
internal sealed class GaugeHistory
{
    /// <summary>The model's error over this many days tells of its error in the months after them.</summary>
    private const int EarlierDays = 60;

    /// <summary>A period counts as measured when this share of its hours is.</summary>
    private const double LeastMeasuredShare = 0.8;

    /// <summary>This share of the mean flow is added before a logarithm is taken, since a river may be dry.</summary>
    private const double OffsetShare = 0.02;

    private const double LeastOffsetM3s = 1e-6;

    private readonly HourlySeries _measuredM3s;

    private GaugeHistory(GaugedStation gauge)
    {
        Gauge = gauge;
        _measuredM3s = new HourlySeries(gauge.Record.ModelM3s.Range);
        foreach (var observation in gauge.Record.Observations.Where(observation => !observation.IsLowerBound))
        {
            _measuredM3s.Rows(observation.Hours.Intersect(_measuredM3s.Range)).Fill((float)observation.FlowM3s);
        }
    }

    public GaugedStation Gauge { get; }

    /// <summary>Reads the trusted readings of the hours that a modelled flow covers.</summary>
    public static GaugeHistory Read(
        Session session,
        Basin basin,
        ModelSetup setup,
        GaugeSettings gauge,
        HourlySeries modelM3s
    )
    {
        var observations = new Measurements(session, basin, gauge, modelM3s.Range).KnownAt(modelM3s.Range.End.Start);
        var flows = Measurements.AllowForVariation(basin, gauge.Id, observations, modelM3s);
        return new GaugeHistory(setup.Record(gauge.Id, flows, modelM3s));
    }

    /// <summary>Null where too little of the period was measured.</summary>
    public MeanFlows? Over(HourRange hours)
    {
        var measuredSum = 0.0;
        var modelledSum = 0.0;
        var count = 0;
        for (var hour = hours.Start; hour < hours.End; hour++)
        {
            if (_measuredM3s.Has(hour))
            {
                measuredSum += _measuredM3s[hour];
                modelledSum += Gauge.Record.ModelM3s[hour];
                count++;
            }
        }
        var isMeasured = count >= LeastMeasuredShare * hours.Length;
        return isMeasured ? new MeanFlows(measuredSum / count, modelledSum / count) : null;
    }

    /// <summary>Fits the error of each of an outlook's months, from the record before the outlook alone.</summary>
    public GaugeErrors ErrorsFor(OutlookPlan plan)
    {
        var meanM3s = Gauge.Record.ModelM3s.Mean(OutlookPlan.Earlier(plan.Hours, plan.YearsBack[0]));
        var offsetM3s = Math.Max(OffsetShare * meanM3s, LeastOffsetM3s);

        double LogError(MeanFlows flows) => Math.Log((flows.MeasuredM3s + offsetM3s) / (flows.ModelledM3s + offsetM3s));

        double EarlierLogError(int yearsBack)
        {
            var hours = OutlookPlan.Earlier(plan.LastDays(EarlierDays), yearsBack);
            return plan.IsKnown(hours) && Over(hours) is { } flows ? LogError(flows) : double.NaN;
        }

        MonthlyError ErrorOf(int month)
        {
            var years = new List<PastMonth>();
            foreach (var yearsBack in plan.YearsBack)
            {
                if (Over(plan.MonthIn(month, yearsBack)) is { } flows)
                {
                    var logModelled = Math.Log(flows.ModelledM3s + offsetM3s);
                    years.Add(new PastMonth(logModelled, LogError(flows), EarlierLogError(yearsBack)));
                }
            }
            return new MonthlyError(years);
        }

        var months = Enumerable.Range(0, OutlookPlan.MonthCount).Select(ErrorOf);
        return new GaugeErrors(Gauge.Station, offsetM3s, EarlierLogError(yearsBack: 0), [.. months]);
    }

    /// <summary>The record with only the readings that may still correct the hours from a time on.</summary>
    public GaugedStation AsOf(Hour time)
    {
        var recent = Gauge.Record.Observations.Where(observation =>
            observation.Hours.End <= time && time - observation.Hours.End < GaugeCorrection.MemoryHours
        );
        return Gauge with { Record = Gauge.Record with { Observations = [.. recent] } };
    }
}

/// <summary>The model's errors at one gauge, for one outlook.</summary>
/// <param name="Station">The gauge or meter.</param>
/// <param name="OffsetM3s">What was added to each flow before its logarithm was taken.</param>
/// <param name="EarlierLogError">The error of the weeks before the outlook; NaN if they were not measured.</param>
/// <param name="Months">The error of each of its months.</param>
internal sealed record GaugeErrors(
    Station Station,
    double OffsetM3s,
    double EarlierLogError,
    IReadOnlyList<MonthlyError> Months
);
