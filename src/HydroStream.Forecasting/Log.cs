using Microsoft.Extensions.Logging;

namespace HydroStream.Forecasting;

/// <summary>This project's log messages.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "{Basin}: {Text}")]
    public static partial void Progress(this ILogger logger, string basin, string text);

    [LoggerMessage(LogLevel.Warning, "{Basin}: {Text}")]
    public static partial void Warning(this ILogger logger, string basin, string text);

    [LoggerMessage(LogLevel.Error, "{Basin}: {Text}")]
    public static partial void Problem(this ILogger logger, string basin, string text);

    [LoggerMessage(LogLevel.Error, "{Basin}: {Part} failed")]
    public static partial void Failure(this ILogger logger, string basin, string part, Exception error);
}
