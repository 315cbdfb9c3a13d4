using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.DailyFiles;

namespace ServerlessIndex.Cli.Commands;

/// <summary>Makes the daily files of any published days, in a folder laid out like the <c>published</c> container.</summary>
internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var (index, output) = (Options.Index(), Options.Text("--out", "DIR", "The folder to write", required: true));
        var date = Options.Date("--date", "One day. By default, the latest published day");
        var (from, to) = (Options.Date("--from", "The first day of a range"), Options.Date("--to", "The last day of a range"));
        var format = Options.Text("--format", "csv|parquet", "By default, csv").AcceptOnlyFromAmong("csv", "parquet");
        var command = new Command("export", "Write the daily files of a day or a range of days") { index, output, date, from, to, format };
        command.Validators.Add(call =>
        {
            if (call.GetResult(date) is not null && (call.GetResult(from) ?? call.GetResult(to)) is not null)
                call.AddError("Give either --date, or --from and --to.");
        });
        return Session.Bind(command, terminal, async (call, session, cancellation) =>
        {
            var history = await session.HistoryAsync(call.GetValue(index)!, cancellation);
            var through = history.Head.Through
                ?? throw new IndexException($"{history.Id} has no published day yet. {history.Head.Status.Message}");
            var last = call.GetValue(date) ?? call.GetValue(to) ?? through;
            var first = call.GetValue(from) ?? (call.GetValue(to) is null ? last : DateOnly.MinValue);
            var (maker, files, days) = (new FileMaker(history), 0, 0);
            foreach (var (key, sheet) in maker.Make(first, last))
            {
                cancellation.ThrowIfCancellationRequested();
                terminal.Progress($"Writing {key.Name}", routine: true);
                await WriteAsync(
                    sheet,
                    Path.Combine(call.GetValue(output)!, key.PathIn(history.Id)),
                    call.GetValue(format) == "parquet",
                    cancellation
                );
                (files, days) = (files + 1, days + (key.Kind == FileKind.Levels ? 1 : 0));
            }

            if (days == 0)
                throw new IndexException(
                    $"{history.Id} has no level on the days asked for. It is published from {history.Definition.BaseDate.Iso()} through {through.Iso()}."
                );
            terminal.Line($"Wrote {files} file(s) for {days} day(s) to {call.GetValue(output)}.");
            maker.Problems.ForEach(terminal.Error);
            return maker.Problems.Count == 0 ? Exit.Success : Exit.Fault;
        });
    }

    /// <summary>A file appears under its name only once it is whole.</summary>
    private static async Task WriteAsync(Sheet sheet, string path, bool parquet, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var partial = path + BacktestFiles.Unfinished;
        await using (var stream = File.Create(partial))
            await (
                parquet
                    ? sheet.WriteParquetAsync(stream, DailySheets.TypeOf, cancellation)
                    : stream.WriteAsync(sheet.ToCsv(), cancellation).AsTask()
            );
        File.Move(partial, parquet ? Path.ChangeExtension(path, ".parquet") : path, overwrite: true);
    }
}
