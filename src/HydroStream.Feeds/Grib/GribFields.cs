using System.Buffers;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Weather;

namespace HydroStream.Feeds.Grib;

/// <summary>Precipitation, 2 m temperature and the model's ground height, from GRIB 1 and 2.</summary>
internal static class GribFields
{
    private const long MostCells = 60_000_000;

    public static List<WeatherField> Read(string source, ReadOnlyMemory<byte> file, Footprint footprint)
    {
        var (fields, others) = (new List<WeatherField>(), new SortedSet<string>());
        foreach (var bytes in GribFraming.Split(source, file))
        {
            using var turn = EcCodes.Turn.EnterScope();
            using var message = new GribMessage(source, bytes);
            if (Identify(message) is var (variable, unit))
            {
                fields.Add(Reduce(source, message, variable, unit, footprint));
            }
            else
            {
                others.Add($"{message.Text("shortName")} ({message.Text("name")}, {message.Text("typeOfLevel")})");
            }
        }
        return fields.Count > 0
            ? fields
            : throw new InputException(
                $"{source}: it holds neither total precipitation nor 2 m temperature, only {string.Join("; ", others.Take(8))}."
            );
    }

    /// <summary>By the numbers of the standard's tables where there are any, since centres' local names differ.</summary>
    private static (Quantity, Unit)? Identify(GribMessage message)
    {
        var (name, level, step) = (message.Text("shortName"), message.Text("typeOfLevel"), message.Text("stepType"));
        var code = (message.Whole("discipline"), message.Whole("parameterCategory"), message.Whole("parameterNumber"));
        // Spreads and probabilities carry the same parameter as the values that they describe.
        if (
            message.Whole("derivedForecast") is not (null or 0 or 1)
            || message.Whole("probabilityType") is not null
            || message.Whole("percentileValue") is not null
        )
        {
            return null;
        }
        var ecmwfTotal = code is (0, 1, 193) && message.Whole("centre") == 98;
        if (
            (name is "tp" or "TOT_PREC" || code is (0, 1, 8) or (0, 1, 52) || ecmwfTotal)
            && (step == "accum" || message.Whole("edition") == 1)
        )
        {
            return (Quantity.Precipitation, new(ecmwfTotal || message.Text("units") == "m" ? 1000 : 1));
        }
        if (
            step is "instant" or "avg"
            && (
                name is "2t" or "T_2M"
                || ((name == "t" || code is (0, 0, 0)) && level == "heightAboveGround" && message.Whole("level") == 2)
            )
        )
        {
            return (Quantity.Temperature, new(1, Offset: -273.15));
        }
        return level != "surface" ? null
            : name == "z" ? (Quantity.Level, new(1 / Ground.Gravity))
            : name is "orog" or "HSURF" || code is (0, 3, 5) or (0, 3, 6) ? (Quantity.Level, Unit.Ours)
            : null;
    }

    private static WeatherField Reduce(
        string source,
        GribMessage message,
        Quantity variable,
        Unit unit,
        Footprint footprint
    )
    {
        var type = message.Text("gridType");
        if (type is "unstructured_grid" or "sh" || type.StartsWith("reduced", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{source}: its grid is {(type == "unstructured_grid" ? "icosahedral (unstructured)" : type)}, with no rows and columns. Use the provider's regular latitude-longitude product."
            );
        }
        var (count, width) = (
            message.Required("numberOfDataPoints"),
            message.Required(message.Whole("jPointsAreConsecutive") == 1 ? "Nj" : "Ni")
        );
        Limits.Check(source, "the number of cells", count, MostCells, "Crop the grid.");
        if (
            count < 1
            || count != message.Required("Ni") * message.Required("Nj")
            || message.Required("numberOfValues") > count
        )
        {
            throw message.Damaged("size");
        }

        var (run, start, end) = Times(message);
        var weights = Weights(source, message, footprint, (int)width, (int)count);
        var values = ArrayPool<double>.Shared.Rent((int)count);
        try
        {
            message.Decode("values", values.AsSpan(0, (int)count));
            var convert = AreaWeights.Converter(variable, unit, null, end - start);
            var first = weights.Window.Row * (int)width + weights.Window.Column;
            var reduced = weights.Reduce<double>(values.AsSpan(first), 1, (int)width, raw =>
                raw == GribMessage.Missing ? double.NaN : convert(raw)
            );
            // ECMWF's first edition labels a run's total as an instant.
            return new(variable, variable == Quantity.Precipitation && start == end ? run : start, end, reduced)
            {
                Run = run,
                Member = int.CreateSaturating(message.Whole("perturbationNumber") ?? message.Whole("number") ?? 0),
            };
        }
        finally
        {
            ArrayPool<double>.Shared.Return(values);
        }
    }

    private static (DateTimeOffset Run, DateTimeOffset Start, DateTimeOffset End) Times(GribMessage message)
    {
        const long MinutesInAYear = 527_040;
        var (first, last) = (message.Required("startStep"), message.Required("endStep"));
        return
            Tables
                .Stamp.Parse($"{message.Required("dataDate")}{message.Required("dataTime"):0000}")
                ?.Local(DateOrder.DayFirst)
                is { } local
            && local.InUtc().ToDateTimeOffset() is var run
            && first >= -MinutesInAYear
            && first <= last
            && last <= MinutesInAYear
            ? (run, run.AddMinutes(first), run.AddMinutes(last))
            : throw message.Damaged("time");
    }

    private static AreaWeights Weights(string source, GribMessage message, Footprint footprint, int width, int count)
    {
        var height = count / width;
        if (
            message.Text("gridType") == "regular_ll"
            && message.Whole("jPointsAreConsecutive") != 1
            && message.Whole("iScansNegatively") != 1
            && message.Whole("alternativeRowScanning") != 1
            && width > 1
            && height > 1
        )
        {
            var (lat, lon) = (
                message.Number("latitudeOfFirstGridPointInDegrees"),
                message.Number("longitudeOfFirstGridPointInDegrees")
            );
            var dy = (message.Number("latitudeOfLastGridPointInDegrees") - lat) / (height - 1);
            var dx =
                (Footprint.EastOf(lon + 1e-9, message.Number("longitudeOfLastGridPointInDegrees")) - lon) / (width - 1);
            return footprint.On(source, new RasterLayout(width, height, lon - dx / 2, dx, lat - dy / 2, dy, Crs.Wgs84));
        }
        return footprint.On(source, message.Text("md5GridSection"), points =>
        {
            var (latsDeg, lonsDeg) = (new double[count], new double[count]);
            message.Decode("latitudes", latsDeg);
            message.Decode("longitudes", lonsDeg);
            return NearestCells.Find(latsDeg, lonsDeg, width, points);
        });
    }
}
