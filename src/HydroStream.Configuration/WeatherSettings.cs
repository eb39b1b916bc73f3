using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HydroStream.Feeds;
using HydroStream.Feeds.Weather;
using HydroStream.Hydrology.Records;

namespace HydroStream.Configuration;

/// <summary>Where weather comes from: the user's own files, a web service or a weather model's runs.</summary>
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

/// <summary>Whether a source gives past weather or a forecast.</summary>
internal enum WeatherRole
{
    Observed,
    Forecast,
}

/// <summary>Whether weather comes from instruments or from a weather model, whose rain has faults of its own.</summary>
internal enum WeatherKind
{
    Measured,
    Reanalysis,
}

/// <summary>One source of observed or forecast weather.</summary>
internal sealed record WeatherSettings : SourceSettings
{
    [Description("Where the weather comes from.")]
    public required WeatherProvider Provider { get; init; }

    [Description("Names the source in the store and the status. Default: from its provider, variable and role.")]
    public string? Id { get; init; }

    [Description("The one variable to take: precipitation, temperature or pet. Default: all that the file names.")]
    public Quantity? Variable { get; init; }

    [Description(
        "Whether grids or a table hold what happened (default) or a forecast. "
            + "A table of forecasts may have the columns issued and member."
    )]
    public WeatherRole? Role { get; init; }

    [Description("Whether grids or a table were measured (default) or come from a reanalysis such as ERA5.")]
    public WeatherKind? Kind { get; init; }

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

    [Description(
        "For open-meteo: a model such as icon_d2 or era5, or several with commas. "
            + "Default: era5_seamless for the archive, and its best match for forecasts."
    )]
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

    /// <summary>Whether a weather model made it. A forecast's rain has the faults of a reanalysis.</summary>
    public bool IsModelled => Kind == WeatherKind.Reanalysis || IsForecast || Provider == WeatherProvider.OpenMeteo;

    public bool IsBasinMean => Provider == WeatherProvider.Table;

    /// <summary>Whether the grids stand for a calendar day of any year.</summary>
    public bool IsCalendar => TimeFromName is not null && !new FileTimePattern(TimeFromName).HasYear;

    public IReadOnlyList<Quantity> Variables => Variable is { } only ? [only] : WeatherField.Variables;

    /// <summary>
    /// What the source provides, such as grids-temperature-forecast. A second one of the same gets a number.
    /// </summary>
    public string DefaultId
    {
        get
        {
            var variableSuffix = Variable is { } variable ? $"-{variable.ToSnakeCase()}" : "";
            var roleSuffix = IsForecast && Model is null ? "-forecast" : "";
            return Provider.ToKebabCase() + variableSuffix + roleSuffix;
        }
    }

    public override string ReadSignature() =>
        SettingsSignature.Of(
            base.ReadSignature(),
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
            throw Location.Error("`variable` must be precipitation, temperature or pet.", "variable");
        }
        ValidateReadOptions(Variables);
        ValidatePaths();
        ValidateKind();
        UniqueIds.Require(Stations, station => station.Id, "station");
        ValidateForecastModel();
        if (!IsBasinMean && terrain is { AreaKm2: not null, Longitude: null })
        {
            throw terrain.Location.Error("gridded weather needs the basin's `longitude`.");
        }
        ValidateTimeFromName();
    }

    private void ValidatePaths()
    {
        switch (Provider)
        {
            case WeatherProvider.Grids or WeatherProvider.Table:
                if (Path is null)
                {
                    throw Location.Error("this source needs a `path`.");
                }
                break;
            case WeatherProvider.RainGauges:
                var lacksPath = Path is null && Stations.Any(station => station.Path is null);
                if (Stations.Count == 0 || lacksPath)
                {
                    throw Location.Error(
                        "rain-gauges needs `stations`, each with a `path` unless the source has one for all."
                    );
                }
                break;
            default:
                if (Path is not null)
                {
                    throw Location.Error("this provider takes no `path`. Saved files are read by `provider: grids`.");
                }
                break;
        }
    }

    private void ValidateKind()
    {
        var isMeasuredByNature = Provider == WeatherProvider.RainGauges;
        var isModelledByNature = IsForecast || Provider == WeatherProvider.OpenMeteo;
        if (Kind == WeatherKind.Reanalysis && isMeasuredByNature)
        {
            throw Location.Error("rain gauges are always measured. Leave `kind` out.", "kind");
        }
        if (Kind == WeatherKind.Measured && isModelledByNature)
        {
            throw Location.Error(
                "this source comes from a weather model and is not measured. Leave `kind` out.",
                "kind"
            );
        }
    }

    private void ValidateForecastModel()
    {
        var maxMembers = Model?.Members.Most ?? 1;
        var omitsPrecipitation = Variable is not (null or Quantity.Precipitation);
        var contradictsModel = Model is not null && (Role == WeatherRole.Observed || omitsPrecipitation);
        if (Members > maxMembers || contradictsModel)
        {
            throw Location.Error(
                $"{Provider.ToKebabCase()} is a forecast of at most {maxMembers} members, "
                    + "which always gives precipitation. Mend `members`, `role` or `variable`."
            );
        }
    }

    private void ValidateTimeFromName()
    {
        if (TimeFromName is not { } pattern)
        {
            return;
        }
        var hasMonth = pattern.Contains("MM", StringComparison.Ordinal);
        var hasDayOfYear = pattern.Contains("DDD", StringComparison.Ordinal);
        if (!hasMonth && !hasDayOfYear && pattern != "yyyy")
        {
            throw Location.Error(
                "`time_from_name` is built of yyyy, MM, dd, DDD, HH, mm and ss, as in yyyyMMddHHmm.",
                "time_from_name"
            );
        }
        if (IsCalendar && Variable is null or Quantity.Precipitation)
        {
            throw Location.Error(
                "`time_from_name` has no yyyy, so the files would stand for every year. "
                    + "That suits only `variable: pet` or temperature.",
                "time_from_name"
            );
        }
    }
}
