using System.Net;
using System.Text;

namespace HydroStream.Planning.Html;

/// <summary>Draws a plot as SVG. Lengths are in pixels, with y growing downwards.</summary>
internal sealed class SvgRenderer
{
    private const double LeftMargin = 58;
    private const double RightMargin = 16;
    private const double TopMargin = 50;
    private const double BottomMargin = 40;
    private const string Bold = "font-weight=\"600\"";
    private const string Centred = "text-anchor=\"middle\"";
    private const string GridStroke = "stroke=\"#8883\"";

    private readonly StringBuilder _svg = new();
    private readonly Plot _plot;
    private readonly AxisRange _xRange;
    private readonly AxisRange _yRange;
    private readonly double _pixelsPerX;
    private readonly double _pixelsPerY;

    private SvgRenderer(Plot plot)
    {
        _plot = plot;
        var points = plot
            .Series.SelectMany(series => series.Points)
            .Where(point => point.IsFinite)
            .DefaultIfEmpty()
            .ToList();
        var lowestY = Math.Max(points.Min(point => point.Y), plot.LowestY ?? double.MinValue);
        _xRange = AxisRange.Around(points.Min(point => point.X), points.Max(point => point.X));
        _yRange = AxisRange.Around(lowestY, points.Max(point => point.Y));
        _pixelsPerX = (plot.Width - LeftMargin - RightMargin) / _xRange.Length;
        _pixelsPerY = (plot.Height - TopMargin - BottomMargin) / _yRange.Length;
        if (plot.EqualAxes)
        {
            _pixelsPerX = Math.Min(_pixelsPerX, _pixelsPerY);
            _pixelsPerY = _pixelsPerX;
        }
    }

    public static string Render(Plot plot) => new SvgRenderer(plot).Draw();

    private static string StyleAttributes(Mark mark, double size, string colour)
    {
        const int DotDiameterPerSize = 3;
        if (mark == Mark.Area)
        {
            return $"fill=\"{colour}\" fill-opacity=\".25\"";
        }
        var width = mark == Mark.Dots ? size * DotDiameterPerSize : size;
        var dashes = mark == Mark.Dashes ? " stroke-dasharray=\"5 5\"" : "";
        return $"fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:0.#}\" "
            + $"stroke-linecap=\"round\" stroke-linejoin=\"round\"{dashes}";
    }

    private string Draw()
    {
        _svg.Append($"<svg viewBox=\"0 0 {_plot.Width} {_plot.Height}\" width=\"{_plot.Width}\" ");
        _svg.Append($"role=\"img\" aria-label=\"{WebUtility.HtmlEncode(_plot.Title)}\">");
        DrawTitles();
        DrawGrid();
        foreach (var series in _plot.Series)
        {
            DrawPath(PathData(series), StyleAttributes(series.Mark, series.Size, series.Colour));
        }
        foreach (var label in _plot.Labels)
        {
            DrawText(PixelX(label.Position.X) + 5, PixelY(label.Position.Y) - 5, label.Text, Bold);
        }
        DrawLegend();
        return _svg.Append("</svg>").ToString();
    }

    private void DrawTitles()
    {
        var middleX = (LeftMargin + PixelX(_xRange.High)) / 2;
        var middleY = (TopMargin + _plot.Height - BottomMargin) / 2;
        DrawText(LeftMargin, y: 16, _plot.Title, $"{Bold} font-size=\"14\"");
        DrawText(middleX, _plot.Height - 6, _plot.XLabel, Centred);

        // The rotation turns the label's coordinates too, so its x is measured up the page.
        DrawText(-middleY, y: 12, _plot.YLabel, $"{Centred} transform=\"rotate(-90)\"");
    }

    private void DrawGrid()
    {
        foreach (var tick in _xRange.LinearTicks())
        {
            DrawPath($"M{PixelX(tick)} {PixelY(_yRange.High)}V{PixelY(_yRange.Low)}", GridStroke);
            DrawText(PixelX(tick), _plot.Height - BottomMargin + 15, _plot.FormatX(tick), Centred);
        }
        var yTicks = _plot.LogY ? _yRange.LogarithmicTicks() : _yRange.LinearTicks();
        foreach (var tick in yTicks)
        {
            var value = _plot.LogY ? Math.Pow(10, tick) : tick;
            DrawPath($"M{LeftMargin} {PixelY(tick)}H{PixelX(_xRange.High)}", GridStroke);
            DrawText(LeftMargin - 5, PixelY(tick) + 4, Plot.Figure(value), "text-anchor=\"end\"");
        }
    }

    private void DrawLegend()
    {
        const double SymbolAndGapsWidth = 30;
        const double CharacterWidth = 6.6;
        var left = LeftMargin;
        foreach (var series in _plot.Series.DistinctBy(series => series.Name))
        {
            var symbol = series.Mark switch
            {
                Mark.Area => $"M{left} 31h16v8h-16z",
                Mark.Dots => $"M{left + 8} 31m0 3h0",
                _ => $"M{left} 31m0 3h16",
            };
            DrawPath(symbol, StyleAttributes(series.Mark, size: 2, series.Colour));
            DrawText(left + 20, y: 38, series.Name);
            left += SymbolAndGapsWidth + CharacterWidth * series.Name.Length;
        }
    }

    private string PathData(PlotSeries series)
    {
        var path = new StringBuilder();
        var continuesLine = false;
        foreach (var point in series.Points)
        {
            if (point.IsFinite)
            {
                var position = $"{PixelX(point.X)} {PixelY(point.Y)}";
                var command = continuesLine ? 'L' : 'M';

                // A dot is a line of no length with round ends.
                path.Append(series.Mark == Mark.Dots ? $"M{position}h0" : $"{command}{position}");
            }
            continuesLine = point.IsFinite;
        }
        return path.ToString();
    }

    private void DrawPath(string data, string attributes) => _svg.Append($"<path d=\"{data}\" {attributes}/>");

    private void DrawText(double x, double y, string text, string attributes = "") =>
        _svg.Append($"<text x=\"{x}\" y=\"{y}\" {attributes}>{WebUtility.HtmlEncode(text)}</text>");

    private double PixelX(double x) => Math.Round(LeftMargin + (x - _xRange.Low) * _pixelsPerX, digits: 1);

    private double PixelY(double y)
    {
        var aboveAxis = Math.Max(y, _yRange.Low) - _yRange.Low;
        return Math.Round(_plot.Height - BottomMargin - aboveAxis * _pixelsPerY, digits: 1);
    }
}
