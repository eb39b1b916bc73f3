using HydroStream.Feeds.Gdal;
using HydroStream.Feeds.Tables;
using NodaTime;

namespace HydroStream.Feeds.Weather;

/// <summary>Reads one variable of a CF NetCDF file as a field for each ensemble member and time step.</summary>
internal sealed class CfVariableReader(
    string path,
    NetCdf file,
    NetCdfVariable data,
    Quantity quantity,
    ReadOptions options
)
{
    private const int NoDimension = CfHorizontalGrid.NoDimension;

    /// <summary>ERA5 keeps final and preliminary data along this dimension; each has gaps for the other.</summary>
    private const string Era5VersionDimension = "expver";

    /// <summary>A running total may dip by this much through packing alone.</summary>
    private const double PackingToleranceMm = 0.1;

    private static readonly TimeSpan OneHour = TimeSpan.FromHours(1);

    private bool IsEra5Precipitation => data.Name == "tp" && data.Unit == "m" && options.Stamp is null;

    private string GribStepType => data.Attribute("GRIB_stepType");

    /// <summary>Whether the file calls it accumulated, which may mean over one step or since the run began.</summary>
    private bool IsLabelledAccumulated
    {
        get
        {
            var names = $"{data.Name} {data.Attribute("long_name")}";
            var hasLabel = GribStepType == "accum" || names.Contains("acc", StringComparison.OrdinalIgnoreCase);
            return quantity == Quantity.Precipitation && hasLabel;
        }
    }

    public List<WeatherField> Read(Footprint footprint, DateTimeOffset? timeFromName)
    {
        var grid = CfHorizontalGrid.Find(path, file, data, footprint);
        var unit = FindUnit();
        var timeAxis = FindTimeAxis();
        var timeDimension = timeAxis?.Dimensions is [var dimension]
            ? Array.IndexOf(data.Dimensions, dimension)
            : NoDimension;
        var memberDimension = FindMemberDimension(grid, timeDimension);
        var box = ReadOverBasin(grid);
        var run = ReadRunStart();
        RefuseMonthlyMeans();

        // Orography has no time, and the user's scale is meant for the weather.
        var isOrography = quantity == Quantity.Level;
        TimeStep[] steps = isOrography ? [default] : ReadSteps(timeAxis, timeFromName);
        var scale = isOrography ? null : options.Scale;

        var members = memberDimension == NoDimension ? null : data.Dimensions[memberDimension];
        var memberCount = members?.Size ?? 1;
        var membersAreVersions = members?.Name == Era5VersionDimension;
        var columnStride = box.Stride(grid.XDimension);
        var rowStride = box.Stride(grid.YDimension);
        var fields = new List<WeatherField>();
        for (var member = 0; member < memberCount; member++)
        {
            foreach (var (index, step) in steps.Index())
            {
                var offset = index * box.Stride(timeDimension) + member * box.Stride(memberDimension);
                var converter = new GridValueConverter(quantity, unit, scale, step.Duration);
                var means = grid.Weights.UnitMeans<double>(
                    box.Values.AsSpan(offset),
                    columnStride,
                    rowStride,
                    converter.Convert
                );
                fields.Add(
                    new WeatherField(quantity, step.Start, step.End, means)
                    {
                        Member = membersAreVersions ? 0 : member,
                        Run = run,
                    }
                );
            }
        }
        return quantity == Quantity.Precipitation ? WithAccumulationStarts(fields, run, grid.SpacingDeg) : fields;
    }

    /// <summary>Returns null if neither the user nor the file states a unit.</summary>
    private Unit? FindUnit()
    {
        if (quantity == Quantity.Level)
        {
            return CfVariables.IsGeopotential(data) ? Orography.GeopotentialUnit : Unit.Standard;
        }
        var unit = Units.FromOptions(quantity, options) ?? Units.Find(quantity, data.Unit);
        if (unit is null && data.Unit.Length > 0)
        {
            throw new InputException(
                $"{path}: '{data.Unit}' is not a known unit of {quantity.DisplayName()}. "
                    + $"Set `unit:` to {Units.Examples(quantity)}."
            );
        }
        return unit;
    }

    /// <summary>
    /// Finds the times by their unit rather than by name, because a file of one forecast may keep its steps under any
    /// dimension, with their times in valid_time. An axis is preferred to a single time.
    /// </summary>
    private NetCdfVariable? FindTimeAxis() =>
        file
            .Variables.Where(variable => CfTime.IsTime(variable) && !CfTime.IsReferenceTime(variable))
            .Where(time => time.Dimensions.Length <= 1 && time.Dimensions.All(data.Dimensions.Contains))
            .MaxBy(time => time.Dimensions.Length);

    /// <summary>Besides time and the two horizontal dimensions, the data may vary only by ensemble member.</summary>
    private int FindMemberDimension(CfHorizontalGrid grid, int timeDimension)
    {
        var others = Enumerable
            .Range(0, data.Dimensions.Length)
            .Except([timeDimension, grid.XDimension, grid.YDimension])
            .Where(index => data.Dimensions[index].Size > 1)
            .ToList();
        if (others.Count == 0)
        {
            return NoDimension;
        }
        var name = data.Dimensions[others[0]].Name;
        var isMember =
            name is "" or "number" or "member" or "realization" or "ensemble" or "ens" or Era5VersionDimension;
        if (others.Count > 1 || !isMember)
        {
            throw new InputException(
                $"{path}: {data.Name} also varies by {name}. Keep only the level or the run that you want."
            );
        }
        return others[0];
    }

    private ValueBox ReadOverBasin(CfHorizontalGrid grid)
    {
        var window = grid.Weights.Window;
        var start = new long[data.Dimensions.Length];
        var sizes = Array.ConvertAll(data.Dimensions, dimension => (nint)dimension.Size);
        if (grid.XDimension != NoDimension)
        {
            start[grid.XDimension] = window.Column;
            sizes[grid.XDimension] = window.Width;
        }

        if (grid.YDimension != NoDimension)
        {
            start[grid.YDimension] = window.Row;
            sizes[grid.YDimension] = window.Height;
        }

        return new ValueBox(data.Read(start, sizes), sizes);
    }

    /// <summary>Returns null unless the file holds a single forecast run and says when it began.</summary>
    private DateTimeOffset? ReadRunStart()
    {
        var reference = file.Variables.Find(variable =>
            CfTime.IsReferenceTime(variable) && variable.Dimensions.All(dimension => dimension.Size == 1)
        );
        return reference is null ? null : CfTime.Decode(path, reference, reference.Read())[0];
    }

    private void RefuseMonthlyMeans()
    {
        if (quantity == Quantity.Precipitation && GribStepType.StartsWith("avga", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{path}: {data.Name} holds monthly means, which cannot drive an hourly model. "
                    + "Order the hourly product."
            );
        }
    }

    private TimeStep[] ReadSteps(NetCdfVariable? timeAxis, DateTimeOffset? timeFromName)
    {
        var stamps = ReadStamps(timeAxis, timeFromName);
        if (options.Stamp is null && timeAxis is not null && ReadBounds(timeAxis, stamps.Length) is { } bounds)
        {
            return bounds;
        }

        // ERA5's amount is that of the hour before its stamp, however few of the hours were ordered.
        var isRunningTotal =
            quantity == Quantity.Precipitation
            && options.Accumulation is AccumulationPeriod.Day or AccumulationPeriod.Run;
        if (IsEra5Precipitation || isRunningTotal)
        {
            var duration = options.Interval ?? OneHour;
            return Array.ConvertAll(stamps, stamp => new TimeStep(stamp - duration, stamp));
        }

        var steps = InferSteps(stamps, timeAxis);
        return AreInstants(steps) ? Array.ConvertAll(stamps, stamp => new TimeStep(stamp, stamp)) : steps;
    }

    private DateTimeOffset[] ReadStamps(NetCdfVariable? timeAxis, DateTimeOffset? timeFromName)
    {
        if (timeAxis is null)
        {
            return
            [
                timeFromName ?? throw new InputException($"{path}: {data.Name} has no time. Set `time_from_name:`."),
            ];
        }
        var stamps = CfTime.Decode(path, timeAxis, timeAxis.Read(), options.Timezone);
        if (stamps.Zip(stamps.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw new InputException($"{path}: its times do not rise; the file is damaged or still being written.");
        }
        return stamps;
    }

    /// <summary>Returns null unless the file gives both ends of every step.</summary>
    private TimeStep[]? ReadBounds(NetCdfVariable timeAxis, int stepCount)
    {
        var bounds = file[timeAxis.Attribute("bounds")]?.Read();
        if (bounds is null || bounds.Length != 2 * stepCount)
        {
            return null;
        }
        var times = CfTime.Decode(path, timeAxis, bounds, options.Timezone);
        return [.. times.Chunk(2).Select(ends => new TimeStep(ends.Min(), ends.Max()))];
    }

    /// <summary>Works out the steps from the spacing of the stamps, as for a table.</summary>
    private TimeStep[] InferSteps(DateTimeOffset[] stamps, NetCdfVariable? timeAxis)
    {
        var isSingleDay = stamps.Length == 1 && options.Interval is null && IsTimedInDays(timeAxis);
        var endsAtStamp = IsLabelledAccumulated && options.Stamp is null;
        var stampOptions = endsAtStamp ? options with { Stamp = IntervalEdge.End } : options;
        var intervals = SeriesIntervals.Infer(stamps, isSingleDay, DateTimeZone.Utc, stampOptions);
        return [.. intervals.Select(interval => new TimeStep(interval.Start, interval.End))];
    }

    private bool IsTimedInDays(NetCdfVariable? timeAxis)
    {
        if (timeAxis is not null)
        {
            return timeAxis.Unit.StartsWith("day", StringComparison.Ordinal);
        }
        return options.TimeFromName is not null && !options.TimeFromName.Contains('H');
    }

    /// <summary>Temperatures a few hours apart are instants, unless the user or the file says otherwise.</summary>
    private bool AreInstants(TimeStep[] steps)
    {
        var userGaveSteps = options.Interval is not null || options.Stamp is not null;
        if (quantity != Quantity.Temperature || userGaveSteps || CfVariables.IsTimeMean(data))
        {
            return false;
        }
        return GribStepType == "instant"
            || steps.All(step => step.Duration <= HourlyWeather.MaxInterpolationHours * OneHour);
    }

    /// <summary>Moves the start of each running total back to when its accumulation began.</summary>
    private List<WeatherField> WithAccumulationStarts(List<WeatherField> fields, DateTimeOffset? run, double spacingDeg)
    {
        var accumulation = options.Accumulation
            ?? InferAccumulation(fields, isForecastRun: run is not null, spacingDeg);
        return accumulation switch
        {
            AccumulationPeriod.Step => fields,
            AccumulationPeriod.Day => fields.ConvertAll(field =>
                field with
                {
                    Start = Era5.AccumulationStart(field.End),
                }
            ),
            _ => fields.ConvertAll(field => field with { Start = run ?? fields[0].Start }),
        };
    }

    private AccumulationPeriod InferAccumulation(List<WeatherField> fields, bool isForecastRun, double spacingDeg)
    {
        if (IsEra5Precipitation)
        {
            if (isForecastRun)
            {
                return AccumulationPeriod.Run;
            }
            return Era5.IsAccumulatedDaily(fields, spacingDeg) ? AccumulationPeriod.Day : AccumulationPeriod.Step;
        }
        if (!IsLabelledAccumulated || EverFalls(fields))
        {
            return AccumulationPeriod.Step;
        }
        if (isForecastRun)
        {
            return AccumulationPeriod.Run;
        }
        var isAmbiguous = fields.Count > 2 && fields[^1].Values[0] > 0;
        if (isAmbiguous)
        {
            throw new InputException(
                $"{path}: {data.Name} never falls, so it may be a running total. Set `accumulation:` to run or step."
            );
        }
        return AccumulationPeriod.Step;
    }

    private static bool EverFalls(List<WeatherField> fields)
    {
        foreach (var (earlier, later) in fields.Zip(fields.Skip(1)))
        {
            if (earlier.Member == later.Member && later.Values[0] < earlier.Values[0] - PackingToleranceMm)
            {
                return true;
            }
        }
        return false;
    }

    private readonly record struct TimeStep(DateTimeOffset Start, DateTimeOffset End)
    {
        public TimeSpan Duration => End - Start;
    }

    /// <summary>Values of several dimensions in one array, with the last dimension running fastest.</summary>
    private sealed record ValueBox(double[] Values, nint[] Sizes)
    {
        /// <summary>The distance in the array between neighbours along a dimension.</summary>
        public int Stride(int dimension)
        {
            if (dimension == NoDimension)
            {
                return 0;
            }
            var stride = 1;
            for (var later = dimension + 1; later < Sizes.Length; later++)
            {
                stride *= (int)Sizes[later];
            }
            return stride;
        }
    }
}
