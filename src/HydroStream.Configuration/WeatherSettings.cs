using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Records;

namespace HydroStream.Configuration;

internal enum WeatherProvider
{
    Grids,
    Table,
    RainGauges,
    OpenMeteo,
    Gfs,
    Gefs,
    Hrrr,
    Ecmwf,
    IconEu,
    IconD2,
}

internal enum WeatherRole
{
    Observed,
    Forecast,
}

internal sealed record WeatherSettings : SourceSettings
{
    [Description("Where the weather comes from.")]
    public required WeatherProvider Provider { get; init; }

    [Description("Names the source in the store and the status. Default: from its provider, variable and role.")]
    public string? Id { get; init; }

    [Description("The one variable to take: precipitation, temperature or pet. Default: all that the file names.")]
    public Quantity? Variable { get; init; }

    [Description("Whether grids or a table hold what happened (default) or a forecast.")]
    public WeatherRole? Role { get; init; }

    [
        Description(
            "The height at which the source's temperatures hold. Default: the basin's mean, or a model's own ground."
        ),
        Range(-500.0, 9000)
    ]
    public double? ElevationM { get; init; }

    [Description(
        "For grids that lack it: a file of the weather model's ground height, to which its temperatures belong."
    )]
    public FilePath? Orography { get; init; }

    [
        Description("For gefs and ecmwf: how many members to take, the control included. Default: 31 and 1."),
        Range(1, 51)
    ]
    public int? Members { get; init; }

    [Description("For open-meteo: the name of one of its models, such as icon_d2. Default: its best match.")]
    public string? Models { get; init; }

    [Description("For open-meteo: true, or the name of one of its ensemble models, to forecast with many members.")]
    public string? Ensemble
    {
        get => field is "false" ? null : field;
        init;
    }

    [Description("For rain-gauges: the stations.")]
    public IReadOnlyList<RainGaugeSettings> Stations { get; init; } = [];

    [Description("For rain-gauges: how rain is spread between them. Default: inverse_distance.")]
    public Interpolation Method { get; init; }

    public WeatherModel? Model =>
        Provider switch
        {
            WeatherProvider.Gfs => WeatherModel.Gfs,
            WeatherProvider.Gefs => WeatherModel.Gefs,
            WeatherProvider.Hrrr => WeatherModel.Hrrr,
            WeatherProvider.Ecmwf => WeatherModel.Ecmwf,
            WeatherProvider.IconEu => WeatherModel.IconEu,
            WeatherProvider.IconD2 => WeatherModel.IconD2,
            _ => null,
        };

    public bool IsForecast => Role == WeatherRole.Forecast || Model is not null;

    public bool IsBasinMean => Provider == WeatherProvider.Table;

    /// <summary>Grids for a calendar day of any year.</summary>
    public bool IsCalendar => TimeFromName is not null && !new FileTimePattern(TimeFromName).HasYear;

    public IReadOnlyList<Quantity> Variables => Variable is { } only ? [only] : WeatherField.Variables;

    public string Kind =>
        string.Join(
            '-',
            new[]
            {
                Provider.Dashed(),
                Variable?.Snake(),
                IsForecast && Model is null ? "forecast" : null,
            }.OfType<string>()
        );

    public override string Reading() =>
        SettingsSignature.Of(
            base.Reading(),
            Provider,
            Variable,
            IsForecast,
            Stations,
            Method,
            Orography,
            IsBasinMean ? null : ElevationM
        );

    public void Validate(TerrainSettings terrain)
    {
        if (Variable is { } variable && !WeatherField.Variables.Contains(variable))
        {
            throw Place.Error("`variable` must be precipitation, temperature or pet.", "variable");
        }
        ValidateReading(Variables);
        var ofFiles = Provider is WeatherProvider.Grids or WeatherProvider.Table;
        if (ofFiles ? Path is null : Provider != WeatherProvider.RainGauges && Path is not null)
        {
            throw Place.Error(
                ofFiles
                    ? "this source needs a `path`."
                    : "this provider takes no `path`. Saved files are read by `provider: grids`."
            );
        }
        if (
            Provider == WeatherProvider.RainGauges
            && (Stations.Count == 0 || Stations.Any(station => (station.Path ?? Path) is null))
        )
        {
            throw Place.Error("rain-gauges needs `stations`, each with a `path` unless the source has one for all.");
        }
        Settings.RequireIds(Stations.Select(station => (station.Id, station.Place)), "station");
        if (
            Members > (Model?.Members.Most ?? 1)
            || (Model is not null && (Role == WeatherRole.Observed || Variable is not (null or Quantity.Precipitation)))
        )
        {
            throw Place.Error(
                $"{Provider.Dashed()} is a forecast of at most {Model?.Members.Most ?? 1} members, which always gives precipitation. Mend `members`, `role` or `variable`."
            );
        }
        if (!IsBasinMean && terrain is { AreaKm2: not null, Longitude: null })
        {
            throw terrain.Place.Error("gridded weather needs the basin's `longitude`.");
        }
        if (
            TimeFromName is { } pattern
            && !(
                pattern.Contains("MM", StringComparison.Ordinal)
                || pattern.Contains("DDD", StringComparison.Ordinal)
                || pattern == "yyyy"
            )
        )
        {
            throw Place.Error(
                "`time_from_name` is built of yyyy, MM, dd, DDD, HH, mm and ss, as in yyyyMMddHHmm.",
                "time_from_name"
            );
        }
        if (IsCalendar && Variable is null or Quantity.Precipitation)
        {
            throw Place.Error(
                "`time_from_name` has no yyyy, so the files would stand for every year. That suits only `variable: pet` or temperature.",
                "time_from_name"
            );
        }
    }
}

internal sealed record RainGaugeSettings : PositionSettings
{
    [Description("Its name; in a table with a station column, the name there.")]
    public required string Id { get; init; }

    [Description("Its table. Default: the source's.")]
    public FilePath? Path { get; init; }

    [Description("Its column, in a table with one for each station.")]
    public string? Column { get; init; }
}
