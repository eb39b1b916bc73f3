using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.FirstUse;
using HydroStream.Forecasting.Formats;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Power;
using HydroStream.Hydrology.Records;

namespace HydroStream.Commands;

/// <summary>`hydrostream read` prints a weather, gauge or meter file as the service would read it.</summary>
internal static class ReadCommand
{
    private static readonly OptionSet<ReadOptions> Reading = new();

    public static Command Create() =>
        new(
            "read",
            "Prints what a file holds, as the service would read it.\nExample: hydrostream read gauge flows.xlsx"
        )
        {
            Weather(),
            Gauge(),
            Meter(),
        };

    private static Command Weather()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "GRIB, NetCDF, a raster, an Open-Meteo reply or a table.",
            Arity = ArgumentArity.OneOrMore,
        };
        var at = Cli.Option<string?>("--at", "LAT,LON; the nearest grid point is read. A table needs none.");
        var only = Cli.Option<Quantity?>("--variable", "precipitation, temperature or pet; a plain raster needs it.");
        var command = Cli.Command(
            "weather",
            "Prints precipitation and temperature at a point.",
            "read weather gfs.f006 gfs.f018 --at 45.3,4.6",
            [files, at, only, .. Reading.All]
        );
        command.SetAction(
            (parsed, cancellation) =>
            {
                var options = Reading.Read(parsed);
                var variable = parsed.GetValue(only);
                var grids = parsed.GetValue(at) is { } text
                    ? new GridFileReader(Footprint.OfPoint(ParsePoint(text)), variable, options)
                    {
                        CompanionFiles = parsed.GetRequiredValue(files),
                    }
                    : null;
                var fields = parsed
                    .GetRequiredValue(files)
                    .SelectMany(file => ReadWeather(file, grids, variable, options))
                    .ToList();
                if (fields.Count == 0 && parsed.GetRequiredValue(files).All(GridFileReader.CanRead))
                {
                    throw new InputException(
                        "The files only describe a grid. Add one of precipitation or temperature."
                    );
                }
                if (fields.Count > 0 && fields.TrueForAll(field => field.MemberName is not null))
                {
                    return TableWriter.ToStandardOutput(EveryRun(fields), cancellation);
                }
                var rows = fields
                    .GroupBy(field => (field.Variable, field.Member))
                    .OrderBy(series => series.Key)
                    .SelectMany(series => NewestRuns([.. series]));
                return TableWriter.ToStandardOutput(WeatherTable(rows), cancellation);
            }
        );
        return command;
    }

    private static Command Gauge()
    {
        var file = new Argument<string>("FILE") { Description = "A table, or a file saved from an agency." };
        var area = Cli.Option<double?>("--area-km2", "The catchment's area, for a flow in mm.");
        var command = Cli.Command(
            "gauge",
            "Prints a gauge's flows with their quality.",
            "read gauge flows.csv --unit l/s",
            [file, area, .. Reading.All]
        );
        command.SetAction(
            (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                var options = Reading.Read(parsed);
                var table = GaugeFile.Read(
                    path,
                    TextFile.ReadBytes(path),
                    new([Quantity.Flow], options, parsed.GetValue(area))
                );
                Cli.Warn(table.Notes);
                var chosen = options.Station is null ? table.Series : table.SeriesOfStation(path, options.Station);
                ReadingAccount.Print(table, chosen);
                var rows = chosen
                    .SelectMany(series =>
                        Screening.Flag(series.Readings).Select(reading => (series.Station, Reading: reading))
                    )
                    .OrderBy(row => row.Reading.Start);
                return TableWriter.ToStandardOutput(
                    Table
                        .Of(rows)
                        .Text("station", row => row.Station)
                        .Time("start", row => row.Reading.Start)
                        .Time("end", row => row.Reading.End)
                        .Exact("flow_m3s", row => double.Parse($"{row.Reading.Value:G12}"))
                        .Text("quality", row => row.Reading.Quality.ToSnakeCase()),
                    cancellation
                );
            }
        );
        return command;
    }

    private static Command Meter()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A table of power, of energy or of a counter's readings.",
        };
        var capacity = Cli.Option<double?>(
            "--capacity-kw",
            "The plant's capacity, by which the service judges the readings."
        );
        var command = Cli.Command(
            "meter",
            "Prints a plant's metered power with its quality.",
            "read meter export.csv --timezone Europe/Vienna",
            [file, capacity, .. Reading.All]
        );
        command.SetAction(
            (parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                var options = Reading.Read(parsed);
                var request = new TableRequest([Quantity.Power], options) { CapacityKw = parsed.GetValue(capacity) };
                if (request.CapacityKw is not (null or > 0))
                {
                    throw new InputException("--capacity-kw must be above 0.");
                }
                var table = GaugeFile.Read(path, TextFile.ReadBytes(path), request);
                var series = table.SeriesOfStation(path, options.Station);
                Cli.Warn(table.Notes);
                ReadingAccount.Print(table, series);
                var powersKw = series.SelectMany(one => one.Readings).ToList();
                var rows = MeterScreening.Flag(powersKw, request.CapacityKw ?? MeterRecord.LargestLikelyKw(powersKw));
                return TableWriter.ToStandardOutput(
                    Table
                        .Of(rows)
                        .Time("start", row => row.Start)
                        .Time("end", row => row.End)
                        .Exact("power_kw", row => double.Parse($"{row.Value:G9}"))
                        .Text("quality", row => row.Quality.ToSnakeCase()),
                    cancellation
                );
            }
        );
        return command;
    }

    private static GeoPoint ParsePoint(string text)
    {
        var (latitude, longitude) = Cli.ParsePair(text, "--at", "LAT,LON");
        var isOnGlobe = latitude is >= -90 and <= 90 && longitude is >= -180 and <= 360;
        if (!isOnGlobe)
        {
            throw new InputException($"--at {text} is not on the globe. Latitude comes first.");
        }
        return new GeoPoint(latitude, Math.IEEERemainder(longitude, 360));
    }

    private static List<WeatherField> ReadWeather(
        string file,
        GridFileReader? grids,
        Quantity? variable,
        ReadOptions options
    )
    {
        if (!GridFileReader.CanRead(file))
        {
            return ReadTable(file, variable, options);
        }
        var fields = grids?.Read(file)
            ?? throw new InputException($"{file} is a grid. Say where to read it with --at LAT,LON.");
        ReadingAccount.Print(file, fields);
        return fields;
    }

    private static List<WeatherField> ReadTable(string file, Quantity? variable, ReadOptions options)
    {
        var table = TimeSeriesTable.Read(
            file,
            TextFile.ReadBytes(file),
            new(variable is { } only ? [only] : WeatherField.Variables, options) { ReadsRuns = true }
        );
        var series = table.SeriesOfStation(file, options.Station);
        var notes = table.Notes.ToList();
        var timeInName = series is [{ Issued: null, Member: not null }, ..]
            ? new GridFileReader(Footprint.OfPoint(default), variable, options).TimeFromName(file)
            : null;
        var fields = series.Exists(one => one.IsPartOfRun)
            ? TableRuns.ToFields(file, series, timeInName, notes)
            : [.. series.SelectMany(one => one.ToFields(file))];
        Cli.Warn(notes);
        ReadingAccount.Print(table, series.Where(one => !one.IsPartOfRun));
        return fields;
    }

    private static Table<WeatherField> WeatherTable(IEnumerable<WeatherField> rows) =>
        Table
            .Of(rows)
            .Text("variable", field => field.Variable.ColumnName())
            .Time("start", field => field.Start)
            .Time("end", field => field.End)
            .Number("member", field => field.Member)
            .Number("value", field => field.Values[0]);

    /// <summary>A table's runs are all kept, so all are printed.</summary>
    private static Table<WeatherField> EveryRun(List<WeatherField> fields)
    {
        var runs = fields.GroupBy(field => field.Run).OrderBy(run => run.Key).Select(TableRuns.NumberMembers).ToList();
        var starts = runs.ConvertAll(run => Hour.Containing(run[0].Run.GetValueOrDefault()));
        var memberCounts = runs.ConvertAll(run => run.Max(field => field.Member) + 1);
        Console.Error.WriteLine($"{TableRuns.Describe(starts, memberCounts)}.");
        var rows = runs.SelectMany(run =>
            run.GroupBy(field => (field.Variable, field.Member))
                .OrderBy(series => series.Key)
                .SelectMany(HourlyWeather.Normalise)
        );
        return WeatherTable(rows).Time("issued", field => field.Run.GetValueOrDefault());
    }

    /// <summary>Returns each time once: from the newest run that has it, else as a gap.</summary>
    private static IEnumerable<WeatherField> NewestRuns(List<WeatherField> fields)
    {
        var taken = new List<WeatherField>();
        var gaps = fields
            .Where(field => field.IsGap && (field.End > field.Start || field.Variable == Quantity.Temperature))
            .OrderBy(field => field.End - field.Start)
            .Select(gap => new List<WeatherField> { gap });
        var runsNewestFirst = fields
            .GroupBy(field => field.Run)
            .OrderByDescending(run => run.Key)
            .Select(HourlyWeather.Normalise);
        foreach (var candidates in runsNewestFirst.Concat(gaps))
        {
            var uncovered = candidates.FindAll(field => !taken.Exists(other => Overlap(field, other)));
            taken.AddRange(uncovered);
        }
        return taken.OrderBy(field => field.Start);
    }

    private static bool Overlap(WeatherField field, WeatherField other) =>
        other.Start == field.Start || (other.Start < field.End && field.Start < other.End);
}
