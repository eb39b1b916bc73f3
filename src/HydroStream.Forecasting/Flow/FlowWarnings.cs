using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Forecasting.Basins;
using HydroStream.Forecasting.Weather;
using HydroStream.Storage.Documents;

namespace HydroStream.Forecasting.Flow;

/// <summary>What a user is told about the weather behind a basin's flow.</summary>
internal static class FlowWarnings
{
    private const int MostGapsShown = 10;

    /// <summary>Describes the gaps in the weather of some hours.</summary>
    public static List<string> AboutGaps(JoinedWeather past, HourRange hours)
    {
        var gaps = hours.RunsWhere(hour => past.Basis[hour] == (float)WeatherBasis.Bridged).ToList();
        var warnings = gaps.Take(MostGapsShown).Select(gap => DescribeGap(past, gap)).ToList();
        if (gaps.Count > MostGapsShown)
        {
            warnings.Add(
                $"{gaps.Count - MostGapsShown} more gaps in the weather up to {hours.End}; "
                    + "`export history` marks their hours as bridged"
            );
        }
        return warnings;
    }

    /// <summary>Says how much of the record does not count. It holds until the gaps are filled.</summary>
    public static List<string> AboutLongGaps(IReadOnlyList<HourRange> longGaps, GuessedHours guessed)
    {
        if (longGaps.Count == 0)
        {
            return [];
        }
        var longest = longGaps.MaxBy(gap => gap.Length);
        var gaps = longGaps.Count == 1 ? "a long gap," : $"{longGaps.Count} long gaps, the longest";
        return
        [
            $"the weather has {gaps} from {longest}, so {guessed.Count} h of modelled flow are left out of curves, "
                + "statistics and calibration. Add the missing weather, or mend the date that lies beyond the gap. "
                + "If that date stays stored, `hydrostream forget` removes it.",
        ];
    }

    /// <summary>The warnings that hold for the basin as a whole until its input changes.</summary>
    public static List<string> AboutBasin(Basin basin, BasinWeather weather, Replay replay, bool hasForecast)
    {
        List<string> warnings = [];
        var needsEvaporation = basin.Settings.Model != ModelKind.Accumulation;
        if (needsEvaporation && weather.Extent(Quantity.Temperature).IsEmpty && weather.Extent(Quantity.Pet).IsEmpty)
        {
            warnings.Add(
                "the weather has neither temperature nor evaporation, so there is no snow and evaporation is "
                    + $"{basin.Settings.AnnualPetMm ?? BasinSettings.DefaultAnnualPetMm} mm a year (`annual_pet_mm`)."
            );
        }
        if (!replay.SpinsUp)
        {
            warnings.Add(
                "the weather covers less than a year, so the model starts from a guessed state "
                    + "and the duration curves lack seasons."
            );
        }
        if (replay.IsLast && !hasForecast)
        {
            warnings.Add(
                "there is no forecast, because no forecast weather covers the coming hours. "
                    + "Add a forecast source, or use `run --until` with --perfect-weather."
            );
        }
        return warnings;
    }

    private static string DescribeGap(JoinedWeather past, HourRange gap) =>
        past.Forcing.PrecipitationMm.Has(gap.Start)
            ? $"temperature is missing from {gap} ({gap.Length} h); the gap is bridged with the day before"
            : $"precipitation is missing from {gap} ({gap.Length} h); the gap is bridged as dry";
}
