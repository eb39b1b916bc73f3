using System.CommandLine;
using HydroStream.Configuration;
using HydroStream.Feeds;
using HydroStream.Feeds.Gauges;
using HydroStream.Feeds.Tables;
using HydroStream.Feeds.Weather;
using HydroStream.Forecasting.Tables;
using HydroStream.Hydrology.Records;
using HydroStream.Reports.Formats;

namespace HydroStream.Commands;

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
                var (options, variable) = (Reading.Read(parsed), parsed.GetValue(only));
                var grids = parsed.GetValue(at) is { } text
                    ? new GridFileReader(Footprint.OfPoint(Point(text)), variable, options)
                    : null;
                var fields = parsed
                    .GetRequiredValue(files)
                    .SelectMany(file =>
                        !GridFileReader.CanRead(file)
                            ? ReadTable(file, variable, options)
                            : grids?.Read(file)
                                ?? throw new InputException(
                                    $"{file} is a grid. Say where to read it with --at LAT,LON."
                                )
                    )
                    .ToList();
                var rows = fields
                    .GroupBy(field => (field.Variable, field.Member))
                    .OrderBy(series => series.Key)
                    .SelectMany(series => NewestRuns([.. series]));
                return TableWriter.ToStandardOutput(
                    Table
                        .Of(rows)
                        .Text("variable", f => f.Variable.ColumnName())
                        .Time("start", f => f.Start)
                        .Time("end", f => f.End)
                        .Number("member", f => f.Member)
                        .Number("value", f => f.Values[0]),
                    cancellation
                );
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
                var (path, options) = (parsed.GetRequiredValue(file), Reading.Read(parsed));
                var table = GaugeFile.Read(
                    path,
                    TextFile.ReadBytes(path),
                    new([Quantity.Flow], options, parsed.GetValue(area))
                );
                Cli.Warn(table.Notes);
                var rows = (options.Station is null ? table.Series : table.SeriesOfStation(path, options.Station))
                    .SelectMany(series =>
                        Screening.Flag(series.Readings).Select(reading => (series.Station, Reading: reading))
                    )
                    .OrderBy(row => row.Reading.Start);
                return TableWriter.ToStandardOutput(
                    Table
                        .Of(rows)
                        .Text("station", r => r.Station)
                        .Time("start", r => r.Reading.Start)
                        .Time("end", r => r.Reading.End)
                        .Exact("flow_m3s", r => double.Parse($"{r.Reading.Value:G12}"))
                        .Text("quality", r => r.Reading.Quality.Snake()),
                    cancellation
                );
            }
        );
        return command;
    }

    private static GeoPoint Point(string text) =>
        Cli.Pair(text, "--at", "LAT,LON") is (>= -90 and <= 90 and var lat, >= -180 and <= 360 and var lon)
            ? new(lat, Math.IEEERemainder(lon, 360))
            : throw new InputException($"--at {text} is not on the globe. Latitude comes first.");

    private static List<WeatherField> ReadTable(string file, Quantity? variable, ReadOptions options)
    {
        var table = TimeSeriesTable.Read(
            file,
            TextFile.ReadBytes(file),
            new(variable is { } only ? [only] : WeatherField.Variables, options)
        );
        Cli.Warn(table.Notes);
        return [.. table.SeriesOfStation(file, options.Station).SelectMany(series => series.ToFields(file))];
    }

    /// <summary>Each time once: from the newest run that has it, else as a gap.</summary>
    private static IEnumerable<WeatherField> NewestRuns(List<WeatherField> fields)
    {
        var taken = new List<WeatherField>();
        var gaps = fields
            .Where(field => field.IsGap && (field.End > field.Start || field.Variable == Quantity.Temperature))
            .OrderBy(field => field.End - field.Start)
            .Select(gap => new List<WeatherField> { gap });
        foreach (
            var candidates in fields
                .GroupBy(field => field.Run)
                .OrderByDescending(run => run.Key)
                .Select(HourlyWeather.Normalise)
                .Concat(gaps)
        )
        {
            taken.AddRange(
                candidates.FindAll(field =>
                    !taken.Exists(other =>
                        other.Start == field.Start || (other.Start < field.End && field.Start < other.End)
                    )
                )
            );
        }
        return taken.OrderBy(field => field.Start);
    }
}
