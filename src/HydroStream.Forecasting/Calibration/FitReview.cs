using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Calibration;

/// <summary>Whether a new parameter set can be believed, judged on the record that it was fitted on.</summary>
/// <param name="IsUsable">Whether it may be adopted without the owner's word.</param>
/// <param name="Doubt">What the owner must be told; null if all is well.</param>
internal sealed record FitReview(bool IsUsable, string? Doubt)
{
    /// <summary>A search that finds nothing better ends near its start, and not exactly on it.</summary>
    private const double MisfitTolerance = 0.001;

    private const string Cure = "Check the record's unit and times, the catchment's area, and a plant's head and size";

    public static FitReview Of(ParameterSet set, double misfit, double priorMisfit, bool hasGauge)
    {
        var unfollowed = set.Gauges.Where(fit => fit.Value.Nse < 0).ToList();
        var scores = string.Join(" and ", unfollowed.Select(fit => $"{fit.Key} (NSE {fit.Value.Nse:0.00})"));
        var doubt = unfollowed.Count == 0 ? null : $"the model cannot follow the record of {scores}. {Cure}";
        if (misfit > priorMisfit + MisfitTolerance)
        {
            return new FitReview(IsUsable: false, doubt ?? "it fits the record worse than no calibration does");
        }

        // A gauge still gives the river's size. A meter that cannot be followed more likely shows a wrong plant.
        return new FitReview(IsUsable: hasGauge || unfollowed.Count < set.Gauges.Count, doubt);
    }
}
