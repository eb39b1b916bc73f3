using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Freshness;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Calibration;

/// <summary>What the service decided about a calibration of its own, and the words in which it says so.</summary>
/// <param name="Adopts">Whether the new set replaces the one in use.</param>
/// <param name="Text">The reason, which continues "the set is".</param>
internal sealed record CalibrationVerdict(bool Adopts, string Text)
{
    /// <summary>A change of parameters rewrites history, so it must be worth something.</summary>
    private const double MinGain = 0.005;

    private const string Distrusted = "not to be trusted";

    /// <param name="review">How the new set fared on the time that it was fitted on.</param>
    /// <param name="heldOut">The time that it was not fitted on.</param>
    /// <param name="misfit">Its misfit there.</param>
    /// <param name="misfitInUse">That of the parameters in use.</param>
    public static CalibrationVerdict Of(FitReview review, HourRange heldOut, double misfit, double misfitInUse)
    {
        if (!review.IsUsable)
        {
            return new CalibrationVerdict(Adopts: false, Distrust(review));
        }
        var isBetter = misfit < misfitInUse - MinGain;
        var text =
            $"{(isBetter ? "better" : "not better")} on later data: a misfit of {misfit:0.000} against "
            + $"{misfitInUse:0.000} on {Days(heldOut)} that it was not fitted on";
        return new CalibrationVerdict(isBetter, review.Doubt is null ? text : $"{text}; but {review.Doubt}");
    }

    public static string Distrust(FitReview review) => $"{Distrusted}: {review.Doubt}";

    /// <summary>
    /// Says that the newest calibration failed and why; null if it did not, or if it was pinned anyway.
    /// </summary>
    public static string? Failure(Session session, Basin basin) =>
        new ParameterLog(session).All() is [.., { Set.Verdict: { } verdict } last]
        && verdict.StartsWith(Distrusted, StringComparison.Ordinal)
        && ParametersInUse.Of(session, basin).Number != last.Number
            ? $"The last calibration is {verdict}. The forecast goes on without it."
            : null;

    /// <summary>What was done about a set that the service has fitted, in whole sentences.</summary>
    public static string Describe(NumberedParameterSet entry, bool isInUse)
    {
        var outcome = isInUse ? "Forecasts now use it." : "Forecasts do not use it.";
        return $"Calibrated on {Days(entry.Set.Period)} of record. "
            + $"Parameter set {entry.Number} is {entry.Set.Verdict}. {outcome}";
    }

    /// <summary>The basin's newest calibration for the status; null if it has none with a verdict.</summary>
    public static PartStatus? StatusOf(Session session, Basin basin)
    {
        if (new ParameterLog(session).All() is not [.., { Set.Verdict: not null } last])
        {
            return null;
        }
        var inUse = ParametersInUse.Of(session, basin);
        return PartStatus.OfService("calibration", problem: null) with
        {
            Basin = basin.Id,
            LastSuccess = last.Set.Created,
            DataUntil = (last.Set.Record ?? last.Set.Period).End.Start,
            Note = Describe(last, isInUse: inUse.Set is not null && inUse.Number == last.Number),
        };
    }

    private static string Days(HourRange hours) => $"{Math.Round((double)hours.Length / Hour.PerDay)} days";
}
