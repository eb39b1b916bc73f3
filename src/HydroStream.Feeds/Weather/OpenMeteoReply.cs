using System.Text.Json;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Reads Open-Meteo's JSON, whether just downloaded or saved in a file.</summary>
internal sealed class OpenMeteoReply
{
    /// <summary>A point of a saved reply stands for no part of the basin that is farther away than this.</summary>
    private const double MaxDistanceKm = 60;

    private const int MaxUtcOffsetSeconds = 18 * Hour.Seconds;

    private readonly string _source;
    private readonly List<JsonElement> _locations;
    private readonly AreaWeights _weights;
    private readonly List<DateTimeOffset> _stamps;

    private OpenMeteoReply(string source, JsonElement root, Footprint footprint, GeoPoint[]? requested)
    {
        _source = source;
        _locations = [.. root.Items()];
        var hasHours =
            _locations.Count > 0 && _locations.TrueForAll(location => location.Property("hourly").Has("time"));
        var answersRequest = requested is null || requested.Length == _locations.Count;
        if (!hasHours || !answersRequest)
        {
            throw new InputException($"{source}: this is not an Open-Meteo reply with hourly values for each point.");
        }

        // The points are treated as a grid of one row.
        var points = requested ?? [.. _locations.Select(PositionOf)];
        _weights = footprint.WeightsOn(source, gridKey: string.Join(';', points), samples =>
            Array.ConvertAll(samples, sample => FindNearest(points, sample, mustBeClose: requested is null))
        );
        _stamps = ReadStamps(_locations[0]);
    }

    /// <summary>Each part of the basin takes the weather of the nearest of the reply's points.</summary>
    /// <param name="source">The file or address, for messages.</param>
    /// <param name="reply">The JSON.</param>
    /// <param name="footprint">The basin.</param>
    /// <param name="requested">The points asked for; null for a saved reply, which must lie near the basin.</param>
    /// <param name="models">The models asked for. Of several, each hour is taken from the first that has it.</param>
    public static List<WeatherField> Parse(
        string source,
        byte[] reply,
        Footprint footprint,
        GeoPoint[]? requested = null,
        IReadOnlyList<string>? models = null
    ) =>
        ProviderJson.Read(source, reply, root =>
            new OpenMeteoReply(source, root, footprint, requested).ReadFields(models ?? [])
        );

    private static GeoPoint PositionOf(JsonElement location) =>
        new(location.Number("latitude"), location.Number("longitude"));

    private static CellIndex? FindNearest(GeoPoint[] points, GeoPoint sample, bool mustBeClose)
    {
        var (index, nearest) = points.Index().MinBy(point => sample.DistanceKm(point.Item));
        var isUsable = !mustBeClose || sample.DistanceKm(nearest) < MaxDistanceKm;
        return isUsable ? new CellIndex(index, Row: 0) : null;
    }

    /// <summary>One offset holds for the whole reply, whatever the zone's clocks do.</summary>
    private List<DateTimeOffset> ReadStamps(JsonElement location)
    {
        var statedSeconds = location.Number("utc_offset_seconds");
        var replyOffsetSeconds = Math.Abs(statedSeconds) <= MaxUtcOffsetSeconds ? statedSeconds : 0;
        var stamps = new List<DateTimeOffset>();
        foreach (var time in location.Property("hourly").Property("time").Items())
        {
            var stamp = Timestamp.Parse(time.Text() ?? "", numbersToo: true);
            if (stamp?.Local(DateOrder.DayFirst) is not { } clockTime)
            {
                throw new InputException($"{_source}: '{Sheet.Excerpt($"{time}")}' is not a time.");
            }
            var offsetSeconds = stamp?.Offset?.Seconds ?? replyOffsetSeconds;
            stamps.Add(clockTime.InUtc().ToDateTimeOffset().AddSeconds(-offsetSeconds));
        }
        return stamps;
    }

    private List<WeatherField> ReadFields(IReadOnlyList<string> models)
    {
        var heightsM = UnitMeans(_locations.Select(location => location.Number("elevation")), heightM => heightM);
        var orography = new WeatherField(Quantity.Level, Start: default, End: default, heightsM);
        var keys = _locations[0].Property("hourly").EnumerateObject().Select(series => series.Name).ToList();
        var weather = keys.SelectMany(key => ReadSeries(key, SeriesKey.Parse(key))).ToList();

        // In a reply with several models, each key ends with the name of its model.
        foreach (var suffix in models.Count > 1 ? models.Select(model => $"_{model}") : [])
        {
            var ofModel = keys.Where(key => key.EndsWith(suffix, StringComparison.Ordinal))
                .SelectMany(key => ReadSeries(key, SeriesKey.Parse(key[..^suffix.Length])));
            weather = WeatherGaps.Fill(weather, ofModel);
        }
        if (weather.Count == 0)
        {
            throw new InputException($"{_source}: the reply has no hours of precipitation or temperature_2m.");
        }
        return [orography, .. weather];
    }

    /// <summary>Gives a field for each hour, or none if the series is of a variable that we do not use.</summary>
    private List<WeatherField> ReadSeries(string key, SeriesKey parts)
    {
        var (name, member) = parts;
        if (name is not ("precipitation" or "temperature_2m"))
        {
            return [];
        }
        var variable = name == "precipitation" ? Quantity.Precipitation : Quantity.Temperature;
        var units = _locations[0].Property("hourly_units");
        var unit = Units.Find(variable, units.Text(key) ?? units.Text(name) ?? "")
            ?? throw new InputException($"{_source}: the unit of {key} is missing or unknown.");
        var valuesByLocation = _locations.ConvertAll(location =>
            location.Property("hourly").Property(key).Items().Select(ProviderJson.Number).ToArray()
        );
        if (valuesByLocation.Exists(values => values.Length != _stamps.Count))
        {
            throw new InputException($"{_source}: {key} does not have one value for each time.");
        }

        Func<double, double> convert = new GridValueConverter(
            variable,
            unit,
            scale: null,
            TimeSpan.FromHours(1)
        ).Convert;
        var fields = new List<WeatherField>();
        foreach (var (i, stamp) in _stamps.Index())
        {
            // Precipitation is the sum of the hour before its stamp, and temperature is an instant.
            var start = variable == Quantity.Precipitation ? stamp.AddHours(-1) : stamp;
            var means = UnitMeans(valuesByLocation.Select(values => values[i]), convert);
            fields.Add(new WeatherField(variable, start, stamp, means) { Member = member });
        }
        return fields;
    }

    private float[] UnitMeans(IEnumerable<double> valuesByLocation, Func<double, double> convert)
    {
        var fromWindowOn = valuesByLocation.Skip(_weights.Window.Column).ToArray();
        return _weights.UnitMeans<double>(fromWindowOn, columnStride: 1, rowStride: 0, convert);
    }

    /// <summary>The parts of a key such as precipitation_member07. A key with no member is that of member 0.</summary>
    private readonly record struct SeriesKey(string Name, int Member)
    {
        public static SeriesKey Parse(string key)
        {
            var parts = key.Split("_member");
            if (parts.Length == 2 && int.TryParse(parts[1], out var member))
            {
                return new SeriesKey(parts[0], member);
            }
            return new SeriesKey(key, Member: 0);
        }
    }
}
