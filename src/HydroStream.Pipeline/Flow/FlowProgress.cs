using HydroStream.Storage;

namespace HydroStream.Pipeline.Flow;

/// <summary>What a basin's stored flows are.</summary>
/// <param name="Signature">Of the model that made them.</param>
/// <param name="History">The hours that they cover.</param>
/// <param name="SpunUp">Whether the first year was run once beforehand.</param>
/// <param name="AsOf">The hour under way when they were made.</param>
internal sealed record FlowProgress(string Signature, HourRange History, bool SpunUp, Hour AsOf)
{
    public static FlowProgress? Of(Session session) => session.Documents.Get<FlowProgress>(Names.FlowProgress);
}

/// <summary>What a station's traces rest on.</summary>
internal sealed record OutlookLabel(BandBasis Basis, int Members);

/// <summary>A station's possible futures: a column of flow for each equally likely trace.</summary>
/// <param name="Label">What they rest on.</param>
/// <param name="FlowM3s">From the hour of issue on.</param>
/// <param name="Basis">The <see cref="WeatherBasis"/> of each hour.</param>
/// <param name="RainMm">The basin's mean precipitation, averaged over the members.</param>
internal sealed record Outlook(OutlookLabel Label, HourlySeries FlowM3s, HourlySeries Basis, HourlySeries RainMm)
{
    public static Outlook? Of(Session session, string station) =>
        session.Outlooks.Get(station) is { } body
        && Codec.UnpackWith<OutlookLabel>(body) is (var label, [var flow, var basis, var rain])
            ? new(label, flow, basis, rain)
            : null;

    public byte[] Pack() => Codec.PackWith(Label, FlowM3s, Basis, RainMm);
}
