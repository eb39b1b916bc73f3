namespace HydroStream.Forecasting;

/// <summary>Reads a clock in whole hours.</summary>
internal static class TimeProviderExtensions
{
    /// <summary>The hour under way: history ends before it, and forecasts begin with it.</summary>
    public static Hour CurrentHour(this TimeProvider clock) => Hour.Containing(clock.GetUtcNow());
}
