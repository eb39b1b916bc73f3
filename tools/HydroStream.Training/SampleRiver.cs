using HydroStream.Hydrology.Learning;

namespace HydroStream.Training;

/// <summary>One gauged river of the large sample, with its daily weather spread over the hours.</summary>
internal sealed class SampleRiver
{
    /// <summary>
    /// America is learned from and scored on these years. ERA5's rain there has fallen since the 1980s, and the later
    /// years are more like those that a service meets.
    /// </summary>
    public static readonly HourRange AmericanYears = new(NewYear(1993), NewYear(2015));

    public required string Id { get; init; }

    /// <summary>The weather is a reanalysis in America, and measured in Europe.</summary>
    public required bool IsAmerican { get; init; }

    public required LumpedCatchment Catchment { get; init; }

    /// <summary>The measured mean flow of each day of the weather; NaN where it is missing.</summary>
    public required float[] FlowM3s { get; init; }

    public GeoPoint Position => Catchment.Climate.Centre;

    public HourRange Hours => Catchment.Weather.Range;

    public double ModelledShare => IsAmerican ? 1 : 0;

    public ClimateTraits Traits =>
        field ??= ClimateSurvey.Of(Catchment.Weather, Position.Lat)
            ?? throw new InvalidDataException($"River {Id} has too little weather.");

    public static Hour NewYear(int year) => Hour.Containing(new DateTimeOffset(year, 1, 1, 0, 0, 0, TimeSpan.Zero));

    /// <summary>The measured flow of some whole days.</summary>
    public float[] FlowM3sOver(HourRange days) =>
        FlowM3s[((days.Start - Hours.Start) / Hour.PerDay)..((days.End - Hours.Start) / Hour.PerDay)];
}
