using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;

namespace HydroStream.Feeds.Weather;

/// <summary>Weather in NetCDF files that follow the CF conventions.</summary>
internal sealed class CfGrids(string path, NetCdf file, ReadOptions options, DateTimeOffset? namedTime)
{
    private static readonly TimeSpan OneHour = TimeSpan.FromHours(1);

    public static List<WeatherField> Read(
        string path,
        Footprint footprint,
        Quantity? only,
        ReadOptions options,
        DateTimeOffset? namedTime,
        bool required = true
    )
    {
        using var file = new NetCdf(path);
        var reader = new CfGrids(path, file, options, namedTime);
        var grids = file.Variables.FindAll(v =>
            v.Dimensions.Length >= 2 && !v.Unit.StartsWith("degrees_", StringComparison.Ordinal)
            || v.Dimensions.Length > 2
        );
        grids.RemoveAll(v =>
            v.Name.EndsWith("bnds", StringComparison.Ordinal) || v.Name.EndsWith("bounds", StringComparison.Ordinal)
        );
        var found = WeatherField
            .Variables.Where(variable => only is null || variable == only)
            .Select(variable => (Variable: variable, Data: reader.Pick(grids, variable, only is not null)))
            .ToList();
        found.Add((Quantity.Level, grids.Find(IsGround)));
        return found.Exists(pair => pair.Data is not null) || !required
            ? [.. found.SelectMany(pair => pair.Data is null ? [] : reader.Fields(pair.Variable, pair.Data, footprint))]
            : throw new InputException(
                $"{path}: none of {string.Join(", ", grids.Select(v => v.Name))} is known as {only?.Word() ?? "precipitation, temperature or evaporation"}. "
                    + $"Name it with `columns: {{ {(only ?? Quantity.Precipitation).Column()}: … }}`."
            );
    }

    private static bool IsGround(NetCdfVariable grid) =>
        (
            grid.Name is "orog" or "HSURF"
            || grid.Attribute("standard_name") == "surface_altitude"
            || (grid.Name == "z" && IsGeopotential(grid))
        ) && !HasLevels(grid);

    private static bool IsGeopotential(NetCdfVariable grid) => grid.Unit.Replace("*", "") == "m2 s-2";

    private static bool HasLevels(NetCdfVariable grid) =>
        grid.Dimensions.Any(d =>
            d.Name.Contains("lev", StringComparison.Ordinal) || d.Name.StartsWith("isobaric", StringComparison.Ordinal)
        );

    private NetCdfVariable? Pick(List<NetCdfVariable> grids, Quantity variable, bool named)
    {
        if (
            (
                options.Columns.GetValueOrDefault(variable.Column())
                ?? options.Columns.GetValueOrDefault(variable.Word())
            ) is
            { } chosen
        )
        {
            return file[chosen]
                ?? throw new InputException($"{path}: there is no variable '{chosen}'. Mend `columns:`.");
        }
        var fitting = grids
            .FindAll(grid => Rank(grid, variable) > 0)
            .GroupBy(grid => Rank(grid, variable))
            .MaxBy(group => group.Key)
            ?.ToList()
            ?? [];
        return fitting switch
        {
            [var one] => one,
            [] => named
            && grids is [var lone]
            && !new Heading(0, lone.Name).IsSecondary
            && WeatherField.Variables.All(other => Rank(lone, other) == 0)
                ? lone
                : null,
            _ => throw new InputException(
                $"{path}: {string.Join(" and ", fitting.Select(v => v.Name))} all look like {variable.Word()}. Choose with `columns: {{ {variable.Column()}: … }}`."
            ),
        };
    }

    /// <summary>2 for a well-known name, 1 for a fitting description, 0 for something else.</summary>
    private static int Rank(NetCdfVariable grid, Quantity variable)
    {
        var description = new Heading(0, $"{grid.Attribute("long_name")} {grid.Attribute("standard_name")}");
        var partial =
            description.HasAny([
                "dewpoint",
                "dew",
                "skin",
                "soil",
                "sea",
                "convective",
                "large",
                "maximum",
                "minimum",
                "snow",
                "type",
            ])
            || (
                variable == Quantity.Temperature
                && (
                    HasLevels(grid)
                    || grid.Attribute("GRIB_typeOfLevel").StartsWith("isobaric", StringComparison.Ordinal)
                    || description.Is("surface temperature")
                )
            )
            || grid.Name.EndsWith("max", StringComparison.Ordinal)
            || grid.Name.EndsWith("min", StringComparison.Ordinal)
            || grid.Attribute("cell_methods").Contains("time: m", StringComparison.Ordinal)
                && !grid.Attribute("cell_methods").Contains("time: mean", StringComparison.Ordinal)
            || (variable == Quantity.Pet && grid.Name is "e" or "pev");
        var name = new Heading(0, grid.Name);
        return partial || name.IsSecondary ? 0
            : name.Measures(variable) && grid.Name.Length > 1 ? 2
            : description.Measures(variable) ? 1
            : 0;
    }

    private List<WeatherField> Fields(Quantity variable, NetCdfVariable data, Footprint footprint)
    {
        var plane = CfPlane.Of(path, file, data, footprint);
        var unit =
            variable == Quantity.Level
                ? new(IsGeopotential(data) ? 1 / Ground.Gravity : 1)
                : Units.Chosen(variable, options) ?? Units.Find(variable, data.Unit);
        if (unit is null && data.Unit.Length > 0)
        {
            throw new InputException(
                $"{path}: '{data.Unit}' is not a known unit of {variable.Word()}. Set `unit:` to {Units.Examples(variable)}."
            );
        }

        // A file of one forecast may keep its steps under any dimension, with their times in valid_time.
        var clock = file
            .Variables.Where(v =>
                CfTime.IsTime(v)
                && v.Dimensions.Length <= 1
                && v.Dimensions.All(data.Dimensions.Contains)
                && !IsRunTime(v)
            )
            .OrderByDescending(v => v.Dimensions.Length)
            .FirstOrDefault();
        var timeAt = clock?.Dimensions is [var dimension] ? Array.IndexOf(data.Dimensions, dimension) : -1;
        var others = Enumerable
            .Range(0, data.Dimensions.Length)
            .Where(i => i != timeAt && i != plane.X && i != plane.Y && data.Dimensions[i].Size > 1)
            .ToList();
        var otherName = others.Count > 0 ? data.Dimensions[others[0]].Name : "";
        if (
            others.Count > 1
            || otherName is not ("" or "number" or "member" or "realization" or "ensemble" or "ens" or "expver")
        )
        {
            throw new InputException(
                $"{path}: {data.Name} also varies by {otherName}. Keep only the level or the run that you want."
            );
        }

        var window = plane.Weights.Window;
        var start = new long[data.Dimensions.Length];
        var count = Array.ConvertAll(data.Dimensions, d => (nint)d.Size);
        (start[plane.X], count[plane.X], start[plane.Y], count[plane.Y]) = (
            window.Column,
            window.Width,
            window.Row,
            window.Height
        );
        int Stride(int at) =>
            at < 0 ? 0 : (int)count.Skip(at + 1).Aggregate((nint)1, (product, size) => product * size);
        var (values, timeStride, memberStride) = (
            data.Read(start, count),
            Stride(timeAt),
            Stride(others.Count > 0 ? others[0] : -1)
        );

        var run = file.Variables.Find(v => IsRunTime(v) && v.Dimensions.All(d => d.Size == 1)) is { } reference
            ? CfTime.Decode(path, reference, reference.Read())[0]
            : (DateTimeOffset?)null;
        var isEra5 = data.Name == "tp" && data.Unit == "m" && options.Stamp is null;
        if (
            variable == Quantity.Precipitation
            && data.Attribute("GRIB_stepType").StartsWith("avga", StringComparison.Ordinal)
        )
        {
            throw new InputException(
                $"{path}: {data.Name} holds monthly means, which cannot drive an hourly model. Order the hourly product."
            );
        }
        var mayRun =
            variable == Quantity.Precipitation
            && (
                data.Attribute("GRIB_stepType") == "accum"
                || $"{data.Name} {data.Attribute("long_name")}".Contains("acc", StringComparison.OrdinalIgnoreCase)
            );
        var endsAtStamp = isEra5 || (mayRun && options.Stamp is null);
        var intervals = variable == Quantity.Level ? [default] : Intervals(variable, data, clock, isEra5, endsAtStamp);
        List<WeatherField> fields =
        [
            .. from member in Enumerable.Range(0, others.Count > 0 ? data.Dimensions[others[0]].Size : 1)
            from step in Enumerable.Range(0, intervals.Length)
            let convert = AreaWeights.Converter(
                variable,
                unit,
                variable == Quantity.Level ? null : options.Scale,
                intervals[step].End - intervals[step].Start
            )
            let reduced = plane.Weights.Reduce<double>(
                values.AsSpan(step * timeStride + member * memberStride),
                Stride(plane.X),
                Stride(plane.Y),
                convert
            )
            // ERA5 keeps final and preliminary data under two versions, each empty where the other has values.
            select new WeatherField(variable, intervals[step].Start, intervals[step].End, reduced)
            {
                Member = otherName == "expver" ? 0 : member,
                Run = run,
            },
        ];

        var total =
            variable != Quantity.Precipitation
                ? RunningTotal.Step
                : options.Accumulation
                    ?? (
                        run is not null && (isEra5 || (mayRun && NeverFalls(fields))) ? RunningTotal.Run
                        : isEra5 && Era5.IsDailySum(fields, plane.SpacingDeg) ? RunningTotal.Day
                        : !isEra5 && mayRun && fields.Count > 2 && fields[^1].Values[0] > 0 && NeverFalls(fields)
                            ? throw new InputException(
                                $"{path}: {data.Name} never falls, so it may be a running total. Set `accumulation:` to run or step."
                            )
                        : RunningTotal.Step
                    );
        return total == RunningTotal.Step
            ? fields
            : fields.ConvertAll(field =>
                field with
                {
                    Start = total == RunningTotal.Day ? Era5.DayOf(field.End) : run ?? fields[0].Start,
                }
            );
    }

    private static bool NeverFalls(List<WeatherField> fields) =>
        !fields
            .Zip(fields.Skip(1))
            .Any(pair => pair.First.Member == pair.Second.Member && pair.Second.Values[0] < pair.First.Values[0] - 0.1);

    private static bool IsRunTime(NetCdfVariable v) =>
        CfTime.IsTime(v)
        && (
            v.Name is "forecast_reference_time" or "reftime"
            || v.Attribute("standard_name") == "forecast_reference_time"
        );

    private (DateTimeOffset Start, DateTimeOffset End)[] Intervals(
        Quantity variable,
        NetCdfVariable data,
        NetCdfVariable? clock,
        bool isEra5,
        bool endsAtStamp
    )
    {
        DateTimeOffset[] stamps = clock is not null
            ? CfTime.Decode(path, clock, clock.Read(), options.Timezone)
            : [namedTime ?? throw new InputException($"{path}: {data.Name} has no time. Set `time_from_name:`.")];
        if (stamps.Zip(stamps.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw new InputException($"{path}: its times do not rise; the file is damaged or still being written.");
        }
        var unsaid = options.Interval is null && options.Stamp is null;
        if (
            options.Stamp is null
            && clock is not null
            && file[clock.Attribute("bounds")] is { } bounds
            && bounds.Read() is var ends
            && ends.Length == 2 * stamps.Length
        )
        {
            return
            [
                .. CfTime.Decode(path, clock, ends, options.Timezone).Chunk(2).Select(pair => (pair.Min(), pair.Max())),
            ];
        }
        // ERA5's amount is that of the hour before its stamp, however few of the hours were ordered.
        if (
            isEra5
            || (variable == Quantity.Precipitation && options.Accumulation is RunningTotal.Day or RunningTotal.Run)
        )
        {
            return [.. stamps.Select(stamp => (stamp - (options.Interval ?? OneHour), stamp))];
        }
        var daily =
            stamps.Length == 1
            && options.Interval is null
            && (
                clock?.Unit.StartsWith("day", StringComparison.Ordinal) ?? !options.TimeFromName?.Contains('H') ?? false
            );
        var intervals = Timeline.Intervals(
            stamps,
            daily,
            NodaTime.DateTimeZone.Utc,
            endsAtStamp ? options with { Stamp = StampMarks.End } : options
        );
        var instants =
            variable == Quantity.Temperature
            && unsaid
            && !data.Attribute("cell_methods").Contains("time: mean", StringComparison.Ordinal)
            && (
                data.Attribute("GRIB_stepType") == "instant"
                || intervals.All(interval =>
                    interval.End - interval.Start <= HourlyWeather.LongestInterpolation * OneHour
                )
            );
        return instants
            ? [.. stamps.Select(stamp => (stamp, stamp))]
            : [.. intervals.Select(interval => (interval.Start, interval.End))];
    }
}
