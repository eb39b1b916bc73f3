using System.Xml.Linq;
using HydroStream.Storage.Documents;

namespace HydroStream.FirstUse;

/// <summary>Draws a catchment with north at the top, in characters or as SVG.</summary>
internal sealed class MapDrawing
{
    private const double MarginShare = 0.08;
    private const double MinMarginKm = 0.5;
    private const int MaxTextColumns = 72;
    private const int MaxTextRows = 22;

    /// <summary>A character is about twice as tall as it is wide.</summary>
    private const double CharacterAspect = 2;

    /// <summary>Characters are coarse, so only streams with this share of the area are drawn in them.</summary>
    private const double TextStreamShare = 0.04;

    private const int SvgSize = 800;
    private const int SvgLineHeight = 16;
    private const int SvgWordsPerLine = 16;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly CatchmentMap _map;
    private readonly LocalPoint _northWestKm;
    private readonly double _widthKm;
    private readonly double _heightKm;

    public MapDrawing(CatchmentMap map)
    {
        _map = map;
        var points = map.Outlines.SelectMany(ring => ring).Append(map.Given);
        var offsetsKm = points.Select(point => point.OffsetFrom(map.Intake)).ToList();
        var westKm = offsetsKm.Min(offset => offset.East);
        var northKm = offsetsKm.Max(offset => offset.North);
        var widthKm = offsetsKm.Max(offset => offset.East) - westKm;
        var heightKm = northKm - offsetsKm.Min(offset => offset.North);
        var marginKm = Math.Max(MarginShare * Math.Max(widthKm, heightKm), MinMarginKm);
        _northWestKm = new LocalPoint(westKm - marginKm, northKm + marginKm);
        _widthKm = widthKm + 2 * marginKm;
        _heightKm = heightKm + 2 * marginKm;
    }

    public string ToText()
    {
        var columnsPerKm = Math.Min(MaxTextColumns / _widthKm, MaxTextRows * CharacterAspect / _heightKm);
        var width = (int)Math.Ceiling(_widthKm * columnsPerKm);
        var height = (int)Math.Ceiling(_heightKm * columnsPerKm / CharacterAspect);
        char[][] rows = [.. Enumerable.Range(0, height).Select(_ => new string(' ', width).ToCharArray())];

        void Draw(IReadOnlyList<GeoPoint> line, char mark)
        {
            foreach (var pixel in Along([.. line.Select(point => ToPixel(point, columnsPerKm))]))
            {
                var row = pixel.Y / CharacterAspect;
                if (pixel.X >= 0 && pixel.X < width && row >= 0 && row < height)
                {
                    rows[(int)row][(int)pixel.X] = mark;
                }
            }
        }

        foreach (var river in _map.OtherRivers)
        {
            Draw(river.Course, '.');
        }
        foreach (var ring in _map.Outlines)
        {
            Draw(ring, '#');
        }
        foreach (var stream in _map.Streams.Where(stream => stream.AreaKm2 >= TextStreamShare * _map.AreaKm2))
        {
            Draw(stream.Course, '~');
        }
        Draw([_map.Intake], 'O');
        var legend = $"O intake   # outline   ~ its streams   . other rivers   North is up; {_widthKm:0.#} km across.";
        return string.Join('\n', rows.Select(row => new string(row).TrimEnd()).Append(legend));
    }

    public string ToSvg(string credit)
    {
        var pixelsPerKm = SvgSize / Math.Max(_widthKm, _heightKm);
        var mapHeight = (int)(_heightKm * pixelsPerKm);

        XElement Line(IEnumerable<GeoPoint> line, string style)
        {
            var pixels = line.Select(point => ToPixel(point, pixelsPerKm));
            var points = string.Join(' ', pixels.Select(pixel => $"{pixel.X:0.#},{pixel.Y:0.#}"));
            return new XElement(Svg + "polyline", new XAttribute("points", points), new XAttribute("style", style));
        }

        XElement River(RiverLine river, string colour)
        {
            var width = 0.6 + 3 * Math.Sqrt(Math.Min(river.AreaKm2 / _map.AreaKm2, 2));
            return Line(river.Course, $"fill:none;stroke:{colour};stroke-width:{width:0.#}");
        }

        XElement Dot(GeoPoint point, string colour, int size) =>
            Line([point, point], $"stroke:{colour};stroke-width:{size};stroke-linecap:round");

        var picture = new XElement(
            Svg + "svg",
            new XAttribute("width", (int)(_widthKm * pixelsPerKm)),
            new XAttribute("height", mapHeight),
            _map.Outlines.Select(ring => Line(ring, "fill:#e6f2dc;stroke:#3b6b22;stroke-width:2")),
            _map.OtherRivers.Select(river => River(river, "#aaa")),
            _map.Streams.Select(stream => River(stream, "#1c6fc4")),
            Dot(_map.Intake, "#d22", size: 14),
            Dot(_map.Given, "#000", size: 6)
        );
        string[] caption =
        [
            $"{_map.AreaKm2:0.0} km² above the intake (red) at {_map.Intake}. Your point is black.",
            $"Other rivers are grey. North is up, and the map is {_widthKm:0.#} km across.",
            .. credit.Split(' ').Chunk(SvgWordsPerLine).Select(words => string.Join(' ', words)),
        ];
        var page = new XElement(
            Svg + "svg",
            new XAttribute("viewBox", $"0 0 {SvgSize} {mapHeight + (caption.Length + 1) * SvgLineHeight}"),
            new XAttribute("style", "background:#fff;font:12px sans-serif"),
            picture,
            caption.Select((text, index) => Caption(text, mapHeight + (index + 1) * SvgLineHeight))
        );
        return page.ToString();
    }

    private static XElement Caption(string text, int y) =>
        new(Svg + "text", new XAttribute("x", SvgLineHeight / 2), new XAttribute("y", y), text);

    /// <summary>The points of a line, at most one pixel apart.</summary>
    private static IEnumerable<Pixel> Along(List<Pixel> line)
    {
        yield return line[0];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var steps = Math.Ceiling(double.Hypot(to.X - from.X, to.Y - from.Y));
            for (var step = 1; step <= steps; step++)
            {
                yield return new Pixel(
                    double.Lerp(from.X, to.X, step / steps),
                    double.Lerp(from.Y, to.Y, step / steps)
                );
            }
        }
    }

    private Pixel ToPixel(GeoPoint point, double pixelsPerKm)
    {
        var offsetKm = point.OffsetFrom(_map.Intake);
        var eastKm = offsetKm.East - _northWestKm.East;
        var southKm = _northWestKm.North - offsetKm.North;
        return new Pixel(eastKm * pixelsPerKm, southKm * pixelsPerKm);
    }

    private readonly record struct Pixel(double X, double Y);
}
