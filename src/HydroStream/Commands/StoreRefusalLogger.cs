using HydroStream.Storage;
using Microsoft.Extensions.Logging;

namespace HydroStream.Commands;

/// <summary>Keeps stack traces out of the log when the store is full or read-only, which is no fault of code.</summary>
internal sealed class StoreRefusalLogger(ILogger inner, string category) : ILogger
{
    public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => inner.BeginScope(state);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (exception is null || !Store.IsUnwritable(exception))
        {
            inner.Log(logLevel, eventId, state, exception, formatter);
            return;
        }

        // Quartz tries again every few seconds, and StoreRecovery already logs the cause and the cure.
        if (!category.StartsWith(nameof(Quartz), StringComparison.Ordinal))
        {
            var text = $"{formatter(state, exception)}: {exception.Message}";
            inner.Log(logLevel, eventId, state, exception: null, (_, _) => text);
        }
    }

    /// <summary>Wraps every logger of the process.</summary>
    internal sealed class Factory(LoggerFactory inner) : ILoggerFactory
    {
        public ILogger CreateLogger(string categoryName) =>
            new StoreRefusalLogger(inner.CreateLogger(categoryName), categoryName);

        public void AddProvider(ILoggerProvider provider) => inner.AddProvider(provider);

        public void Dispose() => inner.Dispose();
    }
}
