using System.Buffers;
using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Grib;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Reads precipitation, 2 m temperature and orography from GRIB 1 and 2, averaged over a basin.</summary>
internal static class GribReader
{
    private const long MaxCells = 60_000_000;
    private const long MaxStepMinutes = 366 * TimeSpan.MinutesPerDay;
    private const int MaxNamesInMessage = 8;

    /// <summary>Reads a file's fields. A file of a triangular grid's coordinates alone has none.</summary>
    /// <param name="source">The file's name, for messages.</param>
    /// <param name="file">Its contents.</param>
    /// <param name="footprint">The basin.</param>
    /// <param name="findCells">Finds the cells of a triangular grid that is new to the basin, or returns null.</param>
    public static List<WeatherField> Read(
        string source,
        ReadOnlyMemory<byte> file,
        Footprint footprint,
        Func<TriangularGrid, ScatteredGrid?>? findCells = null
    ) => ReadForAll(source, file, footprint, others: [], findCells)[footprint];

    /// <summary>
    /// Decodes each field once, for a basin and some others. One of those others that the file does not suit is left
    /// out.
    /// </summary>
    public static Dictionary<Footprint, List<WeatherField>> ReadForAll(
        string source,
        ReadOnlyMemory<byte> file,
        Footprint footprint,
        IEnumerable<Footprint> others,
        Func<TriangularGrid, ScatteredGrid?>? findCells
    )
    {
        var fieldsByBasin = others.Prepend(footprint).ToDictionary(basin => basin, _ => new List<WeatherField>());
        var unusedNames = new SortedSet<string>();
        foreach (var bytes in GribFraming.Split(source, file))
        {
            using var exclusive = EcCodes.Lock.EnterScope();
            using var message = new GribMessage(source, bytes);
            if (GribParameter.Identify(message) is { } parameter)
            {
                var size = ReadGridSize(source, message);
                var blank = ReadBlankField(message, parameter);
                var weightsOf = WeightsFinder(source, message, size, findCells);
                var weightsByBasin = new Dictionary<Footprint, AreaWeights>();
                foreach (var basin in fieldsByBasin.Keys.ToList())
                {
                    try
                    {
                        weightsByBasin[basin] = weightsOf(basin);
                    }
                    catch (InputException) when (basin != footprint)
                    {
                        // That basin meets the same error when it reads the file itself.
                        fieldsByBasin.Remove(basin);
                    }
                }
                var meansByBasin = DecodeUnitMeans(message, size, parameter, weightsByBasin);
                foreach (var (basin, fields) in fieldsByBasin)
                {
                    fields.Add(blank with { Values = meansByBasin[basin] });
                }
            }
            else if (!CellCoordinates.AreIn(message))
            {
                unusedNames.Add(Describe(message));
            }
        }
        if (fieldsByBasin[footprint].Count == 0 && unusedNames.Count > 0)
        {
            var names = string.Join("; ", unusedNames.Take(MaxNamesInMessage));
            throw new InputException(
                $"{source}: it holds neither total precipitation nor 2 m temperature, only {names}."
            );
        }
        return fieldsByBasin;
    }

    public static void CheckCellCount(string source, long cellCount) =>
        InputLimits.Check(source, "the number of cells", cellCount, MaxCells, "Crop the grid.");

    private static string Describe(GribMessage message) =>
        $"{message.GetString("shortName")} ({message.GetString("name")}, {message.GetString("typeOfLevel")})";

    private static Func<Footprint, AreaWeights> WeightsFinder(
        string source,
        GribMessage message,
        GridSize size,
        Func<TriangularGrid, ScatteredGrid?>? findCells
    )
    {
        if (TriangularGrid.Of(message) is { } grid)
        {
            var cells = new Lazy<ScatteredGrid?>(() => findCells?.Invoke(grid));
            return footprint => WeightsOnTriangles(source, grid, footprint, _ => cells.Value);
        }
        if (IsPlainLatLonGrid(message, size))
        {
            var layout = ReadLayout(message, size);
            return footprint => footprint.WeightsOn(source, layout);
        }
        return footprint => WeightsByCellPositions(source, message, size, footprint);
    }

    /// <summary>What a message says of its field, without the values.</summary>
    private static WeatherField ReadBlankField(GribMessage message, GribParameter parameter)
    {
        var (run, start, end) = ReadTimes(message);

        // ECMWF's GRIB 1 labels the total since the start of the run as an instant.
        if (parameter.Variable == Quantity.Precipitation && start == end)
        {
            start = run;
        }
        var member = message.FindInteger("perturbationNumber") ?? message.FindInteger("number") ?? 0;
        return new WeatherField(parameter.Variable, start, end, [])
        {
            Run = run,
            Member = int.CreateSaturating(member),
        };
    }

    private static GridSize ReadGridSize(string source, GribMessage message)
    {
        if (message.GetString("gridType") == "sh")
        {
            throw new InputException(
                $"{source}: it holds spherical harmonics, not a grid. Use the provider's latitude-longitude product."
            );
        }
        var cellCount = message.GetInteger("numberOfDataPoints");
        CheckCellCount(source, cellCount);
        if (cellCount < 1 || message.GetInteger("numberOfValues") > cellCount)
        {
            throw message.DamagedError("size");
        }
        if (IsReduced(message) || TriangularGrid.Of(message) is not null)
        {
            return new GridSize(Width: (int)cellCount, (int)cellCount);
        }
        if (cellCount != message.GetInteger("Ni") * message.GetInteger("Nj"))
        {
            throw message.DamagedError("size");
        }
        var width = message.GetInteger(message.HasFlag("jPointsAreConsecutive") ? "Nj" : "Ni");
        return new GridSize((int)width, (int)cellCount);
    }

    /// <summary>A reduced grid has fewer cells in the rows that are nearer to the poles.</summary>
    private static bool IsReduced(GribMessage message) =>
        message.GetString("gridType").StartsWith("reduced", StringComparison.Ordinal);

    private static FieldTimes ReadTimes(GribMessage message)
    {
        var startMinutes = message.GetInteger("startStep");
        var endMinutes = message.GetInteger("endStep");
        var runText = $"{message.GetInteger("dataDate")}{message.GetInteger("dataTime"):0000}";
        var runTime = Timestamp.Parse(runText)?.Local(DateOrder.DayFirst);
        var areStepsPossible =
            startMinutes >= -MaxStepMinutes && startMinutes <= endMinutes && endMinutes <= MaxStepMinutes;
        if (runTime is null || !areStepsPossible)
        {
            throw message.DamagedError("time");
        }
        var run = runTime.Value.InUtc().ToDateTimeOffset();
        return new FieldTimes(run, run.AddMinutes(startMinutes), run.AddMinutes(endMinutes));
    }

    /// <summary>Whether the cells are evenly spaced and stored row by row from west to east, as in a raster.</summary>
    private static bool IsPlainLatLonGrid(GribMessage message, GridSize size) =>
        message.GetString("gridType") == "regular_ll"
        && !message.HasFlag("jPointsAreConsecutive")
        && !message.HasFlag("iScansNegatively")
        && !message.HasFlag("alternativeRowScanning")
        && size.Width > 1
        && size.Height > 1;

    private static RasterLayout ReadLayout(GribMessage message, GridSize size)
    {
        // A grid whose last column repeats its first spans a whole turn, which this margin keeps from becoming zero.
        const double MarginDeg = 1e-9;
        var firstLat = message.GetDouble("latitudeOfFirstGridPointInDegrees");
        var firstLon = message.GetDouble("longitudeOfFirstGridPointInDegrees");
        var lastLat = message.GetDouble("latitudeOfLastGridPointInDegrees");
        var lastLon = Footprint.WrapEastOf(
            firstLon + MarginDeg,
            message.GetDouble("longitudeOfLastGridPointInDegrees")
        );
        var dx = (lastLon - firstLon) / (size.Width - 1);
        var dy = (lastLat - firstLat) / (size.Height - 1);
        return new RasterLayout(size.Width, size.Height, firstLon - dx / 2, dx, firstLat - dy / 2, dy, Crs.Wgs84);
    }

    private static AreaWeights WeightsOnTriangles(
        string source,
        TriangularGrid grid,
        Footprint footprint,
        Func<TriangularGrid, ScatteredGrid?>? findCells
    )
    {
        return footprint.WeightsOn(source, gridKey: grid, points => FindCells().Locate(points));

        ScatteredGrid FindCells() =>
            findCells?.Invoke(grid)
            ?? throw new MissingCoordinatesException(
                $"{source}: its grid is triangular (icosahedral), and no coordinates were found for it "
                    + $"(uuidOfHGrid {grid.Uuid}). Put the model's CLAT and CLON files for that grid beside it, "
                    + "with those words in their names."
            );
    }

    private static AreaWeights WeightsByCellPositions(
        string source,
        GribMessage message,
        GridSize size,
        Footprint footprint
    )
    {
        return footprint.WeightsOn(source, gridKey: message.GetString("md5GridSection"), Locate);

        CellIndex?[] Locate(GeoPoint[] points)
        {
            var latsDeg = new double[size.CellCount];
            var lonsDeg = new double[size.CellCount];
            message.Decode("latitudes", latsDeg);
            message.Decode("longitudes", lonsDeg);
            return IsReduced(message)
                ? new ScatteredGrid(latsDeg, lonsDeg).Locate(points)
                : new CurvilinearGrid(latsDeg, lonsDeg, size.Width).Locate(points);
        }
    }

    private static Dictionary<Footprint, float[]> DecodeUnitMeans(
        GribMessage message,
        GridSize size,
        GribParameter parameter,
        Dictionary<Footprint, AreaWeights> weightsByBasin
    )
    {
        var (_, start, end) = ReadTimes(message);
        var converter = new GridValueConverter(parameter.Variable, parameter.Unit, scale: null, end - start);
        var buffer = ArrayPool<double>.Shared.Rent(size.CellCount);
        try
        {
            message.Decode("values", buffer.AsSpan(0, size.CellCount));
            return weightsByBasin.ToDictionary(entry => entry.Key, entry => UnitMeans(entry.Value));
        }
        finally
        {
            ArrayPool<double>.Shared.Return(buffer);
        }

        float[] UnitMeans(AreaWeights weights)
        {
            var windowStart = weights.Window.Row * size.Width + weights.Window.Column;
            return weights.UnitMeans<double>(
                buffer.AsSpan(windowStart),
                columnStride: 1,
                rowStride: size.Width,
                Convert
            );
        }

        double Convert(double raw) => raw == GribMessage.MissingValue ? double.NaN : converter.Convert(raw);
    }

    /// <summary>The width counts cells along whichever axis is stored consecutively.</summary>
    private readonly record struct GridSize(int Width, int CellCount)
    {
        public int Height => CellCount / Width;
    }

    private readonly record struct FieldTimes(DateTimeOffset Run, DateTimeOffset Start, DateTimeOffset End);
}
