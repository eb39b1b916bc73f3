using HydroStream.Hydrology.Records;

namespace HydroStream.Feeds.Dialects;

/// <summary>The conventions of those who publish river flows.</summary>
internal static class GaugeDialects
{
    private const string Flow = "flow (m3/s)";
    private const string UsgsSeries = "(?:X_?|[0-9]+_|.*:)?";
    private const string UsgsMean = "(?:[_:](?:Mean|0000[03]|00011|Inst))?";

    public static Dialect[] All { get; } =
    [
        new(
            "the Water Survey of Canada",
            Mark: @"^(?=.*\bPARAM\b).*\bSYM\b|^ID Date Water Level|\bSTATION_NUMBER\b.*symbol"
        )
        {
            Meanings = new()
            {
                ["ID"] = "station",
                ["SYM|FLOW_SYMBOL"] = "quality",
                ["FLOW|DISCHARGE"] = Flow,
                ["LEVEL"] = "level (m)",
                ["TYPE|Grade|QA/QC|.*_SYMBOL_FR"] = "other",
            },
            Parameters = new()
            {
                ["1"] = Flow,
                ["Flow"] = Flow,
                ["2"] = "level (m)",
                ["Level"] = "level (m)",
            },
            Flags = new() { ["B"] = Quality.Ice, ["A"] = Quality.Estimated },
        },
        new("the National River Flow Archive", Mark: @"^database id nrfa")
        {
            Headings = ["date", "value", "quality"],
            Flags = new() { ["M"] = Quality.Missing, ["S"] = Quality.Suspect },
            DayStart = TimeSpan.FromHours(9),
        },
        new("eHYD", Mark: @"^HZB-Nummer") { Zone = "UTC+01" },
        new("BAFU", Mark: @"Zeitpunkt_des_Auftretens|DBLH-Nr")
        {
            Meanings = new()
            {
                ["Stationsnummer"] = "station",
                ["Freigabestatus"] = "quality",
                ["Zeitpunkt_des_Auftretens"] = "other",
            },
            Zone = "UTC+01",
        },
        new("GKD Bayern", Mark: @"^Messstellen-Nr\.") { Meanings = new() { ["Prüfstatus"] = "quality" } },
        // A day ends at 09:00 of its date.
        new("the Bureau of Meteorology", Mark: "Hydrologic Reference Stations")
        {
            Meanings = new() { ["Bureau QCode"] = "quality" },
            Zone = "UTC+10",
            DayStart = TimeSpan.FromHours(-15),
        },
        new("ZRXP", Mark: $"^{Zrxp.Title}")
        {
            Parameters = new()
            {
                ["W"] = "level",
                ["S"] = "level",
                ["N"] = "precipitation",
                ["LT"] = "temperature",
                ["AT"] = "temperature",
            },
            Flags = new() { ["255"] = Quality.Missing },
        },
        new("the Bureau of Meteorology's KiWIS", Mark: @"DMQaQc|(?s)Bureau of Meteorology.*Interpolation Type")
        {
            Flags = new()
            {
                ["110"] = Quality.Estimated,
                ["140"] = Quality.Provisional,
                ["210"] = Quality.Suspect,
                ["255"] = Quality.Missing,
            },
        },
        // Each agency that runs KiWIS has quality codes of its own, and only this one is common to all.
        new("KiWIS", Mark: @"^#(?:ts_id|ts_name|ts_path|ts_unitsymbol) ")
        {
            Flags = new() { ["255"] = Quality.Missing },
        },
        new("HidroWeb", Mark: @"^(?://)?EstacaoCodigo NivelConsistencia")
        {
            Meanings = new()
            {
                ["EstacaoCodigo"] = "station",
                ["Vazao"] = Flow,
                ["Cota"] = "level (cm)",
                ["Chuva"] = "precipitation (mm)",
            },
            Flags = new()
            {
                ["2"] = Quality.Estimated,
                ["3"] = Quality.Suspect,
                ["4"] = Quality.Suspect,
            },
            Zone = "UTC-03",
            Versions = new VersionColumn("NivelConsistencia", BestFirst: ["2", "1"]),
        },
        new("Hydroportail", Mark: @"^(?=.*Date \(TU\)).*Valeur \(en")
        {
            Meanings = new() { ["Qualification"] = "quality" },
            Flags = new() { ["12"] = Quality.Suspect },
            KeepsOnlyBends = true,
            BreakHeading = "Continuité",
        },
        new("NVE", Mark: @"^[0-9]{8}/[0-9]{4} |^Tidspunkt .*Kontrollert") { Zone = "UTC+01", StampsDaysAtNoon = true },
        new("the USGS", Mark: @"(?:^|[ _:X])0006[05](?:$|[ _:])")
        {
            Meanings = new()
            {
                [$"{UsgsSeries}00060{UsgsMean}"] = "flow (cfs)",
                [$"{UsgsSeries}00060{UsgsMean}_cd"] = "flow quality",
                [$"{UsgsSeries}00065{UsgsMean}"] = "level (ft)",
                [$"{UsgsSeries}00065{UsgsMean}_cd"] = "level quality",
                [$"{UsgsSeries}000[0-9]{{2}}(?:[_:].*)?|agency_cd|last_modified"] = "other",
                ["monitoring_location_id"] = "station",
                ["parameter_code|parm_cd"] = "parameter",
            },
            Parameters = new() { ["00060"] = "flow (cfs)", ["00065"] = "level (ft)" },
        },
    ];
}
