using System.Globalization;
using Microsoft.Extensions.Logging;

namespace ServerlessIndex.Cli.Output;

/// <summary>Shows the pipeline's log: as progress while a command waits, or line by line from a server.</summary>
internal sealed class TerminalLog(Terminal terminal) : ILogger
{
    /// <summary>Whether every message gets a line, with its time. A command reports warnings and errors itself, at its end.</summary>
    public bool Lines { get; set; }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (Lines && IsEnabled(logLevel))
            terminal.Note($"{DateTime.UtcNow.ToString("s", CultureInfo.InvariantCulture)}Z {formatter(state, exception)}");
        else if (logLevel == LogLevel.Information)
            terminal.Progress(formatter(state, exception), routine: true);
    }
}
