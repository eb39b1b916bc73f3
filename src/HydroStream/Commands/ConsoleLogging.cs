using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace HydroStream.Commands;

/// <summary>The forms of the log. Both go to standard error.</summary>
internal static class ConsoleLogging
{
    public static void AddPlain(ILoggingBuilder logging) => AddFilters(logging).AddProvider(new PlainLogger());

    /// <summary>Writes one JSON object to a line, with the ids of its trace.</summary>
    public static void AddJson(ILoggingBuilder logging) =>
        AddFilters(logging)
            .AddJsonConsole(json =>
            {
                json.IncludeScopes = true;
                json.UseUtcTimestamp = true;
                json.TimestampFormat = "O";
            })
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .Configure(options =>
                options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId
            );

    private static ILoggingBuilder AddFilters(ILoggingBuilder logging)
    {
        logging.Services.AddSingleton<LoggerFactory>().AddSingleton<ILoggerFactory, StoreRefusalLogger.Factory>();
        return logging
            .ClearProviders()
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(nameof(HydroStream), LogLevel.Information)
            // A failure to start reaches the user as an error of its own.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
    }
}
