using System.Text;

namespace HydroStream.Planning.Html;

internal enum Mark
{
    Line,
    Dashes,
    Dots,
    Area,
}

/// <summary>A chart or a map as SVG. A point with a NaN breaks its line.</summary>
internal sealed class Plot(string title, string xLabel, string yLabel)
{
    private const double Left = 58,
        Right = 16,
        Top = 50,
        Bottom = 40;

    // Okabe and Ito's colours, which most colour-blind readers can tell apart.
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#888",
    ];

    private readonly List<(
        string Name,
        Mark Mark,
        (double X, double Y)[] Points,
        double Size,
        string Colour
    )> _layers = [];
    private readonly List<(string Text, double X, double Y)> _labels = [];

    public double Width { get; init; } = 480;

    public double Height { get; init; } = 290;

    public bool LogY { get; init; }

    /// <summary>Whether a unit is as long on both axes, as on a map.</summary>
    public bool EqualAxes { get; init; }

    public double? LowestY { get; init; }

    public Func<double, string> FormatX { get; init; } = Figure;

    public static string Figure(double value) =>
        Math.Abs(value) >= 1000 ? $"{value:#,0}" : $"{double.Parse($"{value:G3}"):0.######}";

    /// <summary>Layers of one name share a colour and an entry in the legend.</summary>
    public Plot Add(string name, Mark mark, IEnumerable<(double X, double Y)> points, double size = 1.6)
    {
        var colour = Colours[
            _layers.Select(layer => layer.Name).Append(name).Distinct().ToList().IndexOf(name) % Colours.Length
        ];
        _layers.Add(
            (name, mark, [.. points.Select(point => (point.X, LogY ? Math.Log10(point.Y) : point.Y))], size, colour)
        );
        return this;
    }

    public Plot Label(string text, double x, double y)
    {
        _labels.Add((text, x, y));
        return this;
    }

    public string ToSvg()
    {
        var all = _layers.SelectMany(layer => layer.Points).Where(IsReal).DefaultIfEmpty().ToList();
        var (x, y) = (
            Span(all.Min(p => p.X), all.Max(p => p.X)),
            Span(Math.Max(all.Min(p => p.Y), LowestY ?? double.MinValue), all.Max(p => p.Y))
        );
        var (perX, perY) = ((Width - Left - Right) / (x.High - x.Low), (Height - Top - Bottom) / (y.High - y.Low));
        (perX, perY) = EqualAxes ? (Math.Min(perX, perY), Math.Min(perX, perY)) : (perX, perY);
        double AtX(double value) => Math.Round(Left + (value - x.Low) * perX, 1);
        double AtY(double value) => Math.Round(Height - Bottom - (Math.Max(value, y.Low) - y.Low) * perY, 1);

        var svg = new StringBuilder(
            $"<svg viewBox=\"0 0 {Width} {Height}\" width=\"{Width}\" role=\"img\" aria-label=\"{HtmlReport.Escape(title)}\">"
        );
        void Text(double left, double top, string text, string more = "") =>
            svg.Append($"<text x=\"{left}\" y=\"{top}\" {more}>{HtmlReport.Escape(text)}</text>");
        Text(Left, 16, title, "font-weight=\"600\" font-size=\"14\"");
        Text((Left + AtX(x.High)) / 2, Height - 6, xLabel, "text-anchor=\"middle\"");
        Text(-(Top + Height - Bottom) / 2, 12, yLabel, "text-anchor=\"middle\" transform=\"rotate(-90)\"");
        foreach (var tick in Ticks(x))
        {
            svg.Append($"<path d=\"M{AtX(tick)} {AtY(y.High)}V{AtY(y.Low)}\" stroke=\"#8883\"/>");
            Text(AtX(tick), Height - Bottom + 15, FormatX(tick), "text-anchor=\"middle\"");
        }
        foreach (var tick in LogY ? LogTicks(y) : Ticks(y))
        {
            svg.Append($"<path d=\"M{Left} {AtY(tick)}H{AtX(x.High)}\" stroke=\"#8883\"/>");
            Text(Left - 5, AtY(tick) + 4, Figure(LogY ? Math.Pow(10, tick) : tick), "text-anchor=\"end\"");
        }
        foreach (var (_, mark, points, size, colour) in _layers)
        {
            var path = points.Select(
                (p, i) =>
                    !IsReal(p) ? ""
                    : mark == Mark.Dots ? $"M{AtX(p.X)} {AtY(p.Y)}h0"
                    : $"{(i > 0 && IsReal(points[i - 1]) ? 'L' : 'M')}{AtX(p.X)} {AtY(p.Y)}"
            );
            svg.Append($"<path d=\"{string.Concat(path)}\" {Paint(mark, size, colour)}/>");
        }
        _labels.ForEach(label => Text(AtX(label.X) + 5, AtY(label.Y) - 5, label.Text, "font-weight=\"600\""));
        var at = Left;
        foreach (var (name, mark, _, _, colour) in _layers.DistinctBy(layer => layer.Name))
        {
            svg.Append(
                $"<path d=\"M{at + (mark == Mark.Dots ? 8 : 0)} 31{(mark == Mark.Area ? "h16v8h-16z" : mark == Mark.Dots ? "m0 3h0" : "m0 3h16")}\" {Paint(mark, 2, colour)}/>"
            );
            Text(at + 20, 38, name);
            at += 30 + 6.6 * name.Length;
        }
        return svg.Append("</svg>").ToString();
    }

    private static bool IsReal((double X, double Y) point) => double.IsFinite(point.X + point.Y);

    private static string Paint(Mark mark, double size, string colour) =>
        mark == Mark.Area
            ? $"fill=\"{colour}\" fill-opacity=\".25\""
            : $"fill=\"none\" stroke=\"{colour}\" stroke-width=\"{size * (mark == Mark.Dots ? 3 : 1):0.#}\" stroke-linecap=\"round\" stroke-linejoin=\"round\"{(mark == Mark.Dashes ? " stroke-dasharray=\"5 5\"" : "")}";

    private static (double Low, double High) Span(double low, double high) =>
        high > low ? (low - (high - low) * 0.02, high + (high - low) * 0.02) : (low - 1, low + 1);

    private static IEnumerable<double> Ticks((double Low, double High) span)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10((span.High - span.Low) / 3)));
        var step =
            decade
            * ((span.High - span.Low) / decade) switch
            {
                > 15 => 5,
                > 7 => 2,
                _ => 1,
            };
        return Enumerable
            .Range(0, 12)
            .Select(i => (Math.Ceiling(span.Low / step) + i) * step + 0)
            .TakeWhile(tick => tick <= span.High);
    }

    private static IEnumerable<double> LogTicks((double Low, double High) span) =>
        from decade in Enumerable.Range((int)Math.Floor(span.Low), (int)(span.High - span.Low) + 2)
        from digit in span.High - span.Low > 3 ? [1] : Enumerable.Range(1, 5).Where(digit => digit is 1 or 2 or 5)
        let tick = decade + Math.Log10(digit)
        where tick >= span.Low && tick <= span.High
        select tick;
}
