namespace HydroStream.Feeds.Weather;

/// <summary>One variable at one time, as a value for each of a basin's units or a single one for all of them.</summary>
/// <param name="Variable">
/// Precipitation or evaporation in mm over the interval, temperature in °C, or a model's orography in m.
/// </param>
/// <param name="Start">The interval's start.</param>
/// <param name="End">The interval's end, which is the same as its start for an instant.</param>
/// <param name="Values">The values, which are all NaN for a gap.</param>
internal sealed record WeatherField(Quantity Variable, DateTimeOffset Start, DateTimeOffset End, float[] Values)
{
    private const float MinTemperatureC = -95;
    private const float MaxTemperatureC = 65;

    // The limit on an amount grows with the root of its duration, and stays a little above the world records.
    private const double MaxOneHourMm = 450;
    private const double ShortestRecordHours = 0.25;

    public static IReadOnlyList<Quantity> Variables { get; } =
    [Quantity.Precipitation, Quantity.Temperature, Quantity.Pet];

    /// <summary>The ensemble member; 0 for the control or a single run.</summary>
    public int Member { get; init; }

    /// <summary>What a table calls its member. <see cref="TableRuns.NumberMembers"/> makes a number of it.</summary>
    public string? MemberName { get; init; }

    /// <summary>The start of the forecast run that made it, if the file gives one.</summary>
    public DateTimeOffset? Run { get; init; }

    public bool IsGap => float.IsNaN(Values[0]);

    public HourRange Hours => HourRange.Covering(Start, End);

    /// <summary>
    /// Returns this field, unless it holds a value that no weather gives. Such a value comes from a wrong unit or an
    /// undeclared code for no data.
    /// </summary>
    public WeatherField EnsurePlausible(string source)
    {
        var maxAmountMm = MaxOneHourMm * Math.Sqrt(Math.Max((End - Start).TotalHours, ShortestRecordHours));
        for (var unit = Values.Length - 1; unit >= 0; unit--)
        {
            var value = Values[unit];
            var isImpossible = Variable switch
            {
                Quantity.Temperature => value is < MinTemperatureC or > MaxTemperatureC,
                Quantity.Level => false,
                _ => value > maxAmountMm,
            };
            if (isImpossible)
            {
                throw new InputException(
                    $"{source}: {Variable.ColumnName()} is {value:0.#} at {Start.ToIso()}, which cannot be. "
                        + $"{LikelyCause(value)} Set `unit:` ({Units.Examples(Variable)}) or `scale:`, or "
                        + "mend the value."
                );
            }
        }
        return this;
    }

    private string LikelyCause(float value) =>
        (Variable, value) switch
        {
            (_, 999 or 999.9f or 9999 or 9999.9f or 99999 or 32767) => "It may be a code for a missing value.",
            (Quantity.Temperature, > 230 and < 330) => "It may be in kelvin, or in tenths of a degree.",
            (Quantity.Temperature, _) => "It may be in Fahrenheit, or in tenths of a degree.",
            _ => "It may be in tenths of a millimetre, or a running total.",
        };
}
