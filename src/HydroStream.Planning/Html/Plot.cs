namespace HydroStream.Planning.Html;

/// <summary>The points of one series and their style. On a logarithmic axis, Y is the logarithm.</summary>
internal sealed record PlotSeries(string Name, Mark Mark, PlotPoint[] Points, double Size, string Colour);

/// <summary>Text that is written beside a point.</summary>
internal sealed record PlotLabel(string Text, PlotPoint Position);

/// <summary>A chart or a map. A point with a NaN interrupts its line.</summary>
internal sealed class Plot(string title, string xLabel, string yLabel)
{
    /// <summary>The width of a plot that fills the page, in pixels.</summary>
    public const double FullWidth = 970;

    private const double DefaultMarkSize = 1.6;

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

    private readonly List<PlotSeries> _series = [];
    private readonly List<PlotLabel> _labels = [];

    public string Title => title;

    public string XLabel => xLabel;

    public string YLabel => yLabel;

    public IReadOnlyList<PlotSeries> Series => _series;

    public IReadOnlyList<PlotLabel> Labels => _labels;

    public double Width { get; init; } = 480;

    public double Height { get; init; } = 290;

    public bool LogY { get; init; }

    /// <summary>Whether a unit has the same length on both axes, as on a map.</summary>
    public bool EqualAxes { get; init; }

    /// <summary>Lower values are drawn at the bottom edge. On a logarithmic axis, give the logarithm.</summary>
    public double? LowestY { get; init; }

    public Func<double, string> FormatX { get; init; } = Figure;

    /// <summary>Makes a map that fills the page's width, and whose height follows the shape of the land.</summary>
    public static Plot CreateMap(string title, string xLabel, string yLabel, double extentX, double extentY)
    {
        const double MaxSidePixels = 900;
        const double MinSidePixels = 200;
        const double MarginPixels = 90;
        return new Plot(title, xLabel, yLabel)
        {
            Width = FullWidth,
            Height = Math.Clamp(MaxSidePixels * extentY / extentX, MinSidePixels, MaxSidePixels) + MarginPixels,
            EqualAxes = true,
        };
    }

    /// <summary>Formats a number with three significant digits or, from 1,000 on, as a whole number.</summary>
    public static string Figure(double value)
    {
        if (Math.Abs(value) >= 1000)
        {
            return $"{value:#,0}";
        }
        var rounded = double.Parse($"{value:G3}");
        return $"{rounded:0.######}";
    }

    /// <summary>Adds a series. Series with the same name share a colour and an entry in the legend.</summary>
    public Plot Add(string name, Mark mark, IEnumerable<PlotPoint> points, double size = DefaultMarkSize)
    {
        var names = _series.Select(series => series.Name).Append(name).Distinct().ToList();
        var colour = Colours[names.IndexOf(name) % Colours.Length];
        var scaled = LogY ? points.Select(point => point with { Y = Math.Log10(point.Y) }) : points;
        _series.Add(new PlotSeries(name, mark, [.. scaled], size, colour));
        return this;
    }

    public void AddLabel(string text, PlotPoint position) => _labels.Add(new PlotLabel(text, position));

    public string ToSvg() => SvgRenderer.Render(this);
}
