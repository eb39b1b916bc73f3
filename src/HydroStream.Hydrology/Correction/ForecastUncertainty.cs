using System.Numerics.Tensors;

namespace HydroStream.Hydrology.Correction;

/// <summary>
/// The uncertainty of a station's flow forecast. It blends the errors of the nearest gauge with those of an ungauged
/// river, according to how close that gauge is.
/// </summary>
/// <param name="Errors">The gauge's error model.</param>
/// <param name="Closeness">The gauge's weight: 1 at the gauge itself, and 0 without a gauge.</param>
/// <param name="FlowScale">The gauge's flow for each m³/s of the station's.</param>
/// <param name="LastReading">The end of the gauge's last observation.</param>
internal sealed record ForecastUncertainty(ErrorModel Errors, double Closeness, double FlowScale, Hour LastReading)
{
    public static ForecastUncertainty Ungauged { get; } =
        new(ErrorModel.Ungauged, Closeness: 0, FlowScale: 1, Hour.Earliest);

    /// <summary>The number of traces that some members give: the least multiple that has every level.</summary>
    public static int TraceCount(int memberCount) =>
        memberCount * ((ErrorModel.Levels + memberCount - 1) / memberCount);

    /// <summary>
    /// Makes equally likely traces, one to a column. Each is a weather member with one level of error, which it keeps
    /// throughout. Members are reused until there are at least as many traces as levels.
    /// </summary>
    public HourlySeries MakeTraces(IReadOnlyList<HourlySeries> membersM3s)
    {
        var memberCount = membersM3s.Count;
        var traceCount = TraceCount(memberCount);

        // Members come in no particular order, so pairing them with the levels in turn does not correlate the two.
        var levels = new int[traceCount];
        var flowsM3s = new float[traceCount][];
        for (var trace = 0; trace < traceCount; trace++)
        {
            levels[trace] = (2 * trace + 1) * ErrorModel.Levels / (2 * traceCount);
            flowsM3s[trace] = membersM3s[trace % memberCount].Values;
        }

        var hours = membersM3s[0].Range;
        var traces = new HourlySeries(hours, traceCount);
        var ungaugedErrors = ErrorModel.Ungauged.AtAge(0);
        var factors = new float[traceCount];
        for (var i = 0; i < hours.Length; i++)
        {
            var hour = hours.Start + i;
            var rowM3s = traces.Row(hour);
            var gaugeErrors = Errors.AtAge(hour + 1 - LastReading);
            for (var trace = 0; trace < traceCount; trace++)
            {
                var flowM3s = flowsM3s[trace][i];
                var gaugeError = Errors.LogError(gaugeErrors, levels[trace], flowM3s * FlowScale);
                var logFactor = Closeness * gaugeError + (1 - Closeness) * ungaugedErrors[levels[trace]];
                rowM3s[trace] = flowM3s;
                factors[trace] = (float)logFactor;
            }

            TensorPrimitives.Exp(factors, factors);
            TensorPrimitives.Multiply(rowM3s, factors, rowM3s);
        }
        return traces;
    }
}
