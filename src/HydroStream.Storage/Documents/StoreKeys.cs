using HydroStream.Feeds;

namespace HydroStream.Storage.Documents;

/// <summary>What things are called in the store. These are part of its format.</summary>
internal static class StoreKeys
{
    public const string Catchment = "catchment";
    public const string Footprint = "footprint";
    public const string FlowProgress = "flow";
    public const string Learned = "learned";
    public const string ScoredWeather = "scored-weather";
    public const string Checkpoint = "model";
    public const string Sites = "site";
    public const string Health = "health";
    public const string AlertTrackers = "watches";
    public const string Alerts = "alert";
    public const string Outbox = "outbox";
    public const string Sent = "sent";
    public const string CatchmentVersion = "catchment-version";
    public const string Projection = "projection";
    public const string InFlight = "in-flight";

    /// <summary>The basin's mean precipitation as the model took it.</summary>
    public const string Rain = "rain";

    /// <summary>Where each hour's weather came from.</summary>
    public const string Basis = "basis";

    /// <summary>The documents of a processed terrain, which belong together.</summary>
    public static IReadOnlyList<string> Terrain { get; } = [Catchment, CatchmentVersion, Footprint];

    public static string Weather(string source, Quantity variable) => $"weather/{source}/{variable.DisplayName()}";

    /// <summary>Has a row among the runs for each that was fetched afterwards, from a provider's archive.</summary>
    public static string PastRuns(string source) => $"weather/{source}/past-runs";

    /// <summary>The folder of the series from which a source of rain gauges is interpolated, one a station.</summary>
    public static string RainGauges(string source) => $"rain-gauge/{Uri.EscapeDataString(source)}";

    public static string ModelFlow(string point) => $"model/{point}";

    public static string Flow(string point) => $"flow/{point}";

    /// <summary>The flows that a site's duration curves hold, so that a correction knows what to take out.</summary>
    public static string CountedFlow(string point) => $"counted/{point}";

    public static string Site(string point) => $"{Sites}/{point}";

    /// <summary>A station's outlook for the coming months.</summary>
    public static string Season(string point) => $"season/{point}";

    public static string Source(string part) => $"source/{part}";

    public static string Files(string part) => $"files/{Uri.EscapeDataString(part)}";

    /// <summary>The name of a weather source in the status, such as weather/gfs.</summary>
    public static string WeatherPart(string sourceId) => $"weather/{sourceId}";

    /// <summary>The name of a gauge or meter in the status, such as gauge/bridge.</summary>
    public static string GaugePart(string gaugeId) => $"gauge/{gaugeId}";

    /// <summary>How much of a gauge's past its agency has been asked for.</summary>
    public static string FetchedHistory(string part) => $"{Files(part)}/history";

    /// <summary>Which file gave each hour of a series, or of the gauge with this part's name.</summary>
    public static string Origins(string name) => $"origin/{name}";
}
