using HydroStream.Configuration;
using HydroStream.Storage;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Basins;

/// <summary>The calibration with which a basin is modelled, once what is out of date has been set aside.</summary>
/// <param name="Number">The number of the set; 0 if none was ever adopted.</param>
/// <param name="Set">What is used of it; null for the uncalibrated parameters.</param>
/// <param name="Warnings">What the owner must be told if it is out of date.</param>
internal sealed record ParametersInUse(int Number, ParameterSet? Set, IReadOnlyList<string> Warnings)
{
    public static ParametersInUse Of(Session session, Basin basin)
    {
        var log = new ParameterLog(session);
        var number = log.ActiveNumber;
        if (log.Get(number) is not { } stored)
        {
            return new ParametersInUse(number, Set: null, []);
        }
        if (basin.Settings.Model == ModelKind.Accumulation)
        {
            // That model has no parameters, so its owner has nothing to mend.
            return new ParametersInUse(number, Set: null, []);
        }
        var chosen = new CheckedSet(basin, stored);
        if (chosen.Change is not { } change)
        {
            return new ParametersInUse(number, chosen.WithoutOutdatedFits(), []);
        }

        var cause = $"parameter set {number} is out of date, because {change}.";
        if (log.Pinned)
        {
            var set = stored.Model == basin.Settings.Model ? chosen.WithoutOutdatedErrors() : null;
            var effect = set is null
                ? "The defaults are used instead"
                : "It is used all the same, with an assumed band";
            var cure = "It is pinned, so run `hydrostream parameters CONFIG unpin` and `hydrostream calibrate`";
            return new ParametersInUse(number, set, [$"{cause} {effect}. {cure}, or undo the edit."]);
        }
        return FindEarlierThatHolds(log, basin) ?? SetAside(number, chosen, cause);
    }

    /// <summary>An edit may be undone after another set has been fitted to it.</summary>
    private static ParametersInUse? FindEarlierThatHolds(ParameterLog log, Basin basin)
    {
        foreach (var number in log.AdoptedNumbers.Reverse())
        {
            if (log.Get(number) is { } set && new CheckedSet(basin, set) is { Change: null } earlier)
            {
                return new ParametersInUse(number, earlier.WithoutOutdatedFits(), []);
            }
        }
        return null;
    }

    private static ParametersInUse SetAside(int number, CheckedSet outdated, string cause)
    {
        var rest = outdated.WithoutOutdatedFits();
        var effect = rest is null ? "The defaults are used instead" : "Only its fits at the other gauges are used";
        var cure = "Run `hydrostream calibrate`, or undo the edit; a running service calibrates again by itself.";
        return new ParametersInUse(number, rest, [$"{cause} {effect}. {cure}"]);
    }
}
