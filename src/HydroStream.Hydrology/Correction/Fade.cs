using HydroStream.Hydrology.Records;

namespace HydroStream.Hydrology.Correction;

/// <summary>How a gauge's last error lives on: part of it dies quickly and part slowly, and new water dilutes both.</summary>
/// <param name="FastShare">The part that dies quickly.</param>
/// <param name="FastHours">Its time constant.</param>
/// <param name="SlowHours">That of the rest.</param>
/// <param name="Dilution">At 0 the error stays a ratio as the river rises; at 1 it stays an amount.</param>
internal sealed record Fade(
    double FastShare = 0.3,
    double FastHours = 24,
    double SlowHours = 240,
    double Dilution = 0.6
)
{
    private const double LargestRatio = 100;

    /// <summary>The logarithm of measured over modelled flow; NaN where the model has none. A lower bound only ever lifts.</summary>
    public static double LogRatio(Observation observation, HourlySeries modelM3s) =>
        modelM3s.Mean(observation.Hours) is > 0 and var modelled
            ? Math.Log(
                Math.Clamp(observation.FlowM3s / modelled, observation.AtLeast ? 1 : 1 / LargestRatio, LargestRatio)
            )
            : double.NaN;

    /// <summary>The logarithm of the factor for a later hour. It starts from the measured ratio, so the forecast does not jump.</summary>
    /// <param name="logRatio">At the observation.</param>
    /// <param name="ageHours">Since its end.</param>
    /// <param name="rise">The modelled flow now, over that at its end.</param>
    public double Remaining(double logRatio, double ageHours, double rise)
    {
        var faded =
            logRatio
            * (FastShare * Math.Exp(-ageHours / FastHours) + (1 - FastShare) * Math.Exp(-ageHours / SlowHours));
        return rise > 1 ? Math.Log(1 + (Math.Exp(faded) - 1) * Math.Pow(rise, -Dilution)) : faded;
    }
}
