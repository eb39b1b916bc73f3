using HydroStream.Hydrology.Correction;
using HydroStream.Hydrology.Learning;
using HydroStream.Hydrology.Runoff;
using HydroStream.Hydrology.WeatherError;

namespace HydroStream.Storage.Documents;

/// <summary>
/// How much wetter than its weather says the land above a reach is taken to be, to give a known mean.
/// </summary>
/// <param name="Reach">The reach of the site whose mean is known.</param>
/// <param name="Wetness">See <see cref="WaterBalance"/>.</param>
internal sealed record ZoneWetness(int Reach, double Wetness);

/// <summary>The years of weather from which a basin's parameters were learned, and what those held.</summary>
/// <param name="AsOf">When the years were chosen. No later weather ever joins them.</param>
/// <param name="RecordStart">Where the basin's weather began at the time.</param>
/// <param name="Hours">The years.</param>
/// <param name="RainMmPerDay">Their mean precipitation.</param>
/// <param name="TemperatureC">Their mean temperature; null if there is none.</param>
internal sealed record LearnedYears(
    Hour AsOf,
    Hour RecordStart,
    HourRange Hours,
    double RainMmPerDay,
    double? TemperatureC
);

/// <summary>
/// A basin's parameters before any calibration: learned from its climate and land, and adjusted to the means that its
/// owners know. They are stored, so that its history does not shift as more weather arrives.
/// </summary>
/// <param name="Signature">A signature of the settings and terrain that they were made for.</param>
/// <param name="Years">The weather that they were made from.</param>
/// <param name="Parameters">Those of every unit, before its zone's wetness.</param>
/// <param name="Trust">The weight of what was learned against the defaults, from 0 to 1.</param>
/// <param name="Zones">One for each reach whose mean is known, upstream first.</param>
/// <param name="Warnings">What the owner must be told about them.</param>
internal sealed record LearnedSet(
    string Signature,
    LearnedYears Years,
    ModelParameters Parameters,
    double Trust,
    IReadOnlyList<ZoneWetness> Zones,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The errors to expect, by the flow from each km². Null where nothing was learned.</summary>
    public ErrorModel? Errors { get; init; }

    /// <summary>The same at a site whose mean is known.</summary>
    public ErrorModel? ErrorsWithKnownMean { get; init; }

    /// <summary>The usual weather of its years. Null if some month has no precipitation data.</summary>
    public UsualWeather? Usual { get; init; }

    public static LearnedSet? Of(Session session) => session.Documents.Get<LearnedSet>(StoreKeys.Learned);
}
