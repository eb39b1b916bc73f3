using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Dialects;

/// <summary>The conventions of those who publish the records of weather stations.</summary>
internal static class WeatherDialects
{
    /// <summary>Each of these letters names a check of quality that the value has failed.</summary>
    private const string GhcnFailedChecks = "DGIKLMNORSTWXZ";

    private static readonly Dialect Knmi = new("KNMI", Mark: @"^(?:# ?)?STN YYYYMMDD ")
    {
        Meanings = new()
        {
            ["STN"] = "station",
            ["YYYYMMDD"] = "date",
            ["HH?"] = "hour",
            ["R[HD]"] = "precipitation (0.1 mm)",
            ["TG?"] = "temperature (0.1 degC)",
            ["EV24"] = "pet (0.1 mm)",
            [".*"] = "other",
        },
        TraceCodes = ["-1"],
        Zone = "UTC+00",
        Stamp = IntervalEdge.End,
    };

    public static Dialect[] All { get; } =
    [
        GhcnTable(decimals: 0, rainUnit: "0.1 mm", temperatureUnit: "0.1 degC"),
        GhcnTable(decimals: 1, rainUnit: "mm", temperatureUnit: "degC"),
        GhcnTable(decimals: 2, rainUnit: "in", temperatureUnit: "degF"),
        new("GHCN", Mark: @"^[A-Z]{2}[A-Z0-9-]{9} [0-9]{8} (?:PRCP|TMAX|TMIN|TAVG) ")
        {
            Headings = ["station", "date", "element", "value", "other", "quality", "other", "other"],
            Meanings = new()
            {
                ["ID"] = "station",
                ["DATA_VALUE"] = "value",
                ["Q_FLAG"] = "quality",
                ["[MS]_FLAG|OBS_TIME"] = "other",
            },
            Parameters = GhcnElements(rainUnit: "0.1 mm", temperatureUnit: "0.1 degC"),
            Flags = GhcnFailedChecks.ToDictionary(letter => $"{letter}", _ => Quality.Missing),
        },
        // The day of a volunteer's rain gauge ends at 08:00 of its date.
        Knmi with
        {
            Mark = $"{Knmi.Mark}RD",
            DayStart = TimeSpan.FromHours(-16),
        },
        Knmi,
        new("FMI", Mark: @"Precipitation amount [(\[]mm[)\]] Snow depth|Sademäärä") { TraceCodes = ["-1", "-1.0"] },
        // A day ends at 09:00 of its date.
        new("the Bureau of Meteorology", Mark: "Bureau of Meteorology station number.*Rainfall amount")
        {
            Meanings = new() { ["Period over which.*|Product code"] = "other", [".*station number"] = "station" },
            Zone = "UTC+10",
            DayStart = TimeSpan.FromHours(-15),
        },
        new("Open-Meteo", Mark: "^latitude longitude elevation utc_offset_seconds") { Stamp = IntervalEdge.End },
        new("INMET", Mark: @"^Data Hora \(UTC\) ") { Stamp = IntervalEdge.End },
        new("Météo-France", Mark: "^NUM_POSTE .*AAAAMMJJ")
        {
            Meanings = new()
            {
                ["NUM_POSTE"] = "station",
                ["AAAAMMJJ.*"] = "date",
                ["RR1?"] = "precipitation (mm)",
                ["TM?"] = "temperature (degC)",
                [".*"] = "other",
            },
            Zone = "UTC+00",
            Stamp = IntervalEdge.End,
            DayStart = TimeSpan.FromHours(6),
        },
        new("DWD", Mark: @"^STATIONS_ID MESS_DATUM")
        {
            Meanings = new()
            {
                ["STATIONS_ID"] = "station",
                ["MESS_DATUM(?:_BEGINN)?"] = "date",
                ["R1|RSK?|RWS_10|RS_0[15]|MO_RR"] = "precipitation (mm)",
                ["TT_TU|TT_10|TT|TMK|MO_TT"] = "temperature (degC)",
            },
            Zone = "UTC+00",
            Stamp = IntervalEdge.End,
            // A day's rain is that from 05:50 of its date on.
            DayStart = TimeSpan.FromHours(6),
        },
    ];

    /// <summary>NOAA writes the same headings for tenths, for metric units and for US units.</summary>
    private static Dialect GhcnTable(int decimals, string rainUnit, string temperatureUnit) =>
        new("GHCN", Mark: @"^(?=.*\bSTATION\b).*\bPRCP\b.*\n.*\b[A-Z]{2}[01CEMNRSW][A-Z0-9]{4}[0-9]{4}\b")
        {
            Decimals = new DecimalPlaces(["PRCP", "TMAX", "TMIN", "TAVG"], decimals),
            Meanings = new(GhcnElements(rainUnit, temperatureUnit)) { [".*(?:_ATTRIBUTES| Flag)|EVAP"] = "other" },
        };

    private static Dictionary<string, string> GhcnElements(string rainUnit, string temperatureUnit) =>
        new()
        {
            ["PRCP"] = $"precipitation ({rainUnit})",
            ["TAVG"] = $"temperature ({temperatureUnit})",
            ["TMAX"] = $"max temperature ({temperatureUnit})",
            ["TMIN"] = $"min temperature ({temperatureUnit})",
            ["EVAP"] = "other",
        };
}
