using Microsoft.Extensions.Logging;

namespace HydroStream.Commands;

/// <summary>Writes each entry to standard error at once, so that it keeps its place among error messages.</summary>
internal sealed class PlainLogger : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        var level = logLevel switch
        {
            LogLevel.Warning => "warning: ",
            >= LogLevel.Error => "error: ",
            _ => "",
        };
        var stackTrace = exception is null ? "" : $"\n{exception}";
        Console.Error.WriteLine($"{level}{formatter(state, exception)}{stackTrace}");
    }

    public void Dispose() { }
}
