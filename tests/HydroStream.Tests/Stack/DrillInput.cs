namespace HydroStream.Tests.Stack;

/// <summary>
/// Synthetic weather, readings and a configuration for three basins, which change from round to round.
/// </summary>
internal sealed class DrillInput(Random random, int hours)
{
    public const int Basins = 3;

    private int _headM = 30;
    private string _pathPrefix = "";

    public static Hour Start { get; } = Service.At("2024-04-01T00:00Z");

    public Hour Now { get; set; } = Start + 800;

    /// <summary>Each basin's table of past and forecast weather.</summary>
    public string[] Rain { get; private set; } = [];

    /// <summary>Each basin's table of readings, which a provider serves.</summary>
    public string[] Flow { get; private set; } = [];

    public string Yaml(string webhook, Func<int, string> gaugeUrl)
    {
        var basins = Enumerable
            .Range(0, Basins)
            .Select(i =>
            {
                var url = gaugeUrl(i);
                var path = $"{_pathPrefix}rain{i}.csv";
                return $$"""
                      - id: b{{i}}
                        terrain: { area_km2: 30, latitude: 47 }
                        weather: { provider: table, path: {{path}}, role: forecast, every: 1s, stale_after: 999d }
                        gauges: { id: g{{i}}, url: '{{url}}', every: 2s, stale_after: 999d }
                        sites:
                          - { id: s{{i}}, head_m: {{_headM}}, turbines: { design_flow_m3s: 1.5 } }
                          - { id: c{{i}}, head_m: 60 }

                    """;
            });
        return $$"""
            recalibrate_every: 9999d
            alerts: [{ id: low, when: { flow_below_m3s: 0.9, within: 2d }, notify: { webhook: '{{webhook}}' } }]
            basins:
            {{string.Concat(basins)}}
            """;
    }

    /// <summary>Gives the plants another head, and spells the files' path differently.</summary>
    public void EditConfiguration()
    {
        _headM += random.Next(1, 4);
        _pathPrefix = _pathPrefix == "" ? "./" : "";
    }

    /// <summary>Makes a new forecast and corrects the past from some hour on.</summary>
    public void ReviseRain() => Rain = [.. Enumerable.Range(0, Basins).Select(RainTable)];

    /// <summary>Corrects the readings from some hour on, and takes a few back.</summary>
    public void ReviseFlow() => Flow = [.. Enumerable.Range(0, Basins).Select(FlowTable)];

    private string RainTable(int basin)
    {
        var (firstRevised, factor) = DrawRevision();
        var rows = Enumerable
            .Range(0, Now - Start + random.Next(100, 240))
            .Select(hour =>
            {
                var rainMm = (hour + 50 * basin) % 260 < 30 ? 1.6 : 0;
                return $"{Start + hour},{rainMm * (hour < firstRevised ? 1 : factor):0.0000},0.05\n";
            });
        return $"time,precipitation_mm,pet_mm\n{string.Concat(rows)}";
    }

    private string FlowTable(int basin)
    {
        var (firstRevised, factor) = DrawRevision();
        var rows = Enumerable
            .Range(0, hours)
            .Where(hour => hour / 9 != firstRevised / 9)
            .Select(hour =>
            {
                var flowM3s = 1.2 + 0.7 * Math.Sin((hour + 50 * basin) / 41.4);
                return $"{Start + hour},{flowM3s * (hour < firstRevised ? 1 : factor):0.0000}\n";
            });
        return $"time,flow_m3s\n{string.Concat(rows)}";
    }

    private Revision DrawRevision() => new(random.Next(Now - Start), 0.8 + 0.4 * random.NextDouble());

    private sealed record Revision(int FirstHour, double Factor);
}
