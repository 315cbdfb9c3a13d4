using System.Diagnostics;
using System.Text;
using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Cli.Output;

internal enum Format
{
    Table,
    Csv,
    Json,
}

/// <summary>Results go to standard output; progress, warnings and errors to standard error.</summary>
/// <param name="width">The terminal's columns, or null when results go to a pipe or a file.</param>
internal sealed class Terminal(TextWriter output, TextWriter errors, Func<int>? width = null, bool liveProgress = false) : IDisposable
{
    private readonly Lock turn = new();
    private string? progress;
    private long progressAt;

    public TextWriter Out => output;

    public static Terminal OfProcess() =>
        new(
            new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16)
            {
                NewLine = "\n",
                AutoFlush = !Console.IsOutputRedirected,
            },
            Console.Error,
            Console.IsOutputRedirected ? null : () => Console.WindowWidth,
            liveProgress: !Console.IsErrorRedirected
        );

    /// <summary>Text from a file must not move the cursor or recolour the screen.</summary>
    public static string Printable(string text) =>
        text.Any(IsUnprintable) ? string.Concat(text.Select(letter => IsUnprintable(letter) ? '\uFFFD' : letter)) : text;

    /// <summary>Says what is going on. On a terminal each message replaces the last.</summary>
    /// <param name="routine">One of many, of which a log file needs only a few.</param>
    public void Progress(string message, bool routine = false)
    {
        lock (turn)
        {
            if (message == progress || (routine && !liveProgress && Stopwatch.GetElapsedTime(progressAt) < TimeSpan.FromSeconds(3)))
                return;
            if (liveProgress)
                errors.Write($"\r\e[K\e[?7l{Printable(message)}\e[?7h");
            else
                errors.WriteLine(Printable(message));
            (progress, progressAt) = (message, Stopwatch.GetTimestamp());
        }
    }

    public void Note(string message) => Write(errors, message);

    public void Warn(string message) => Note($"warning: {message}");

    public void Error(string message) => Note($"error: {message}");

    public void Line(string text) => Write(output, text);

    /// <param name="format">Null gives a table on a terminal and CSV in a pipe.</param>
    public void Show(Sheet sheet, Format? format = null)
    {
        EndProgress();
        switch (format ?? (width is null ? Format.Csv : Format.Table))
        {
            case Format.Csv:
                sheet.WriteCsv(output);
                break;
            case Format.Json:
                output.WriteLine(sheet.ToJson());
                break;
            default:
                SheetTable.Write(sheet, output, width?.Invoke());
                break;
        }

        output.Flush();
    }

    /// <summary>Several sheets: each under its name and without the empty ones, or as one JSON object.</summary>
    public void Show(Dossier dossier, Format? format = null)
    {
        if (format == Format.Json)
        {
            Line(dossier.ToJson());
            return;
        }

        foreach (var (at, (name, sheet)) in dossier.Where(part => part.Sheet.Rows.Count > 0).Index())
        {
            Line($"{(at == 0 ? "" : "\n")}# {name}");
            Show(sheet, format);
        }
    }

    public void Dispose()
    {
        EndProgress();
        output.Flush();
    }

    private static bool IsUnprintable(char letter) => char.IsControl(letter) && letter is not ('\n' or '\t');

    private void Write(TextWriter writer, string text)
    {
        lock (turn)
        {
            EndProgress();
            writer.WriteLine(Printable(text));
            writer.Flush();
        }
    }

    private void EndProgress()
    {
        if (liveProgress && Interlocked.Exchange(ref progress, null) is not null)
            errors.Write("\r\e[K");
    }
}
