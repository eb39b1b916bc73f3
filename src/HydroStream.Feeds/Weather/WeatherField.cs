namespace HydroStream.Feeds.Weather;

/// <summary>One variable at one time, reduced to a value for each unit, or to a single one for the whole basin.</summary>
/// <param name="Variable">Precipitation or evaporation in mm over the interval, temperature in °C, or a model's ground level in m.</param>
/// <param name="Start">The interval's start.</param>
/// <param name="End">The interval's end; the same as the start for an instant.</param>
/// <param name="Values">All NaN for a gap.</param>
internal sealed record WeatherField(Quantity Variable, DateTimeOffset Start, DateTimeOffset End, float[] Values)
{
    public static IReadOnlyList<Quantity> Variables { get; } =
    [Quantity.Precipitation, Quantity.Temperature, Quantity.Pet];

    /// <summary>The ensemble member; 0 for the control or a single run.</summary>
    public int Member { get; init; }

    /// <summary>The start of the forecast run that made it, where the file tells.</summary>
    public DateTimeOffset? Run { get; init; }

    public bool IsGap => float.IsNaN(Values[0]);

    public HourRange Hours => HourRange.Covering(Start, End);

    /// <summary>Refuses values that no weather gives, which are a wrong unit or an undeclared code for no data.</summary>
    public WeatherField Checked(string source)
    {
        // A little above the world records for each duration.
        var mostMm = 450 * Math.Sqrt(Math.Max((End - Start).TotalHours, 0.25));
        var wrong = Values.Length - 1;
        while (
            wrong >= 0
            && !(
                Variable == Quantity.Temperature
                    ? Values[wrong] is < -95 or > 65
                    : Variable != Quantity.Level && Values[wrong] > mostMm
            )
        )
        {
            wrong--;
        }
        return wrong < 0
            ? this
            : throw new InputException(
                $"{source}: {Variable.Column()} is {Values[wrong]:0.#} at {Start.ToIso()}, which cannot be. "
                    + $"Set `unit:` ({Units.Examples(Variable)}) or `scale:`, or mend the value."
            );
    }
}
