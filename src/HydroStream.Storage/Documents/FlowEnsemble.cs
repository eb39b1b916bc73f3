namespace HydroStream.Storage.Documents;

/// <summary>What a station's traces rest on.</summary>
internal sealed record FlowEnsembleHeader(BandBasis Basis, int Members)
{
    /// <summary>Null before format 3.</summary>
    public Evidence? RestsOn { get; init; }
}

/// <summary>A station's possible futures: a column of flow for each equally likely trace.</summary>
/// <param name="Header">What they rest on.</param>
/// <param name="FlowM3s">From the hour of issue on.</param>
/// <param name="Basis">The <see cref="WeatherBasis"/> of each hour.</param>
/// <param name="RainMm">The basin's mean precipitation, averaged over the members.</param>
internal sealed record FlowEnsemble(
    FlowEnsembleHeader Header,
    HourlySeries FlowM3s,
    HourlySeries Basis,
    HourlySeries RainMm
)
{
    public static FlowEnsemble? Of(Session session, string station)
    {
        if (session.FlowEnsembles.Get(station) is not { } body)
        {
            return null;
        }
        var stored = DocumentJson.UnpackWith<FlowEnsembleHeader>(body);
        return stored.Series is [var flow, var basis, var rain]
            ? new FlowEnsemble(stored.Header, flow, basis, rain)
            : null;
    }

    public byte[] Pack() => DocumentJson.PackWith(Header, FlowM3s, Basis, RainMm);
}
