using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Web.Reports;

namespace ServerlessIndex.Cli.Commands;

internal static class BacktestCommand
{
    // Notes are routine in a long history. Whatever would have stopped a day is always shown.
    private const int NotesShown = 10;

    public static Command Create(Terminal terminal)
    {
        var data = Options.Text("--data", "DIR", "A folder of vendor files, searched recursively", required: true);
        var indices = Options.Many(
            "--index",
            "ID_OR_FILE",
            "A built-in index or a definition file. Repeat it for more; parents are pulled in",
            required: true
        );
        var baseDate = Options.Date("--base-date", "Relaunch every index on this day");
        var to = Options.Date("--to", "The last day to calculate. By default, the last with prices");
        var output = Options.Text(
            "--out",
            "DIR",
            "Where to write levels.csv, reviews.csv, adjustments.csv and report.html",
            required: true
        );
        var strict = Options.Flag("--strict", "Fail on data that the daily run would wait for or hold");
        var command = new Command("backtest", "Calculate indices from a folder of files, with no storage")
        {
            data,
            indices,
            baseDate,
            to,
            output,
            strict,
        };
        command.SetAction(
            (call, cancellation) =>
                Task.FromResult(
                    Run(
                        new Request(
                            call.GetValue(data)!,
                            call.GetValue(indices)!,
                            call.GetValue(baseDate),
                            call.GetValue(to),
                            call.GetValue(output)!,
                            call.GetValue(strict)
                        ),
                        terminal,
                        cancellation
                    )
                )
        );
        return command;
    }

    private static int Run(Request request, Terminal terminal, CancellationToken cancellation)
    {
        var reading = Task.Run(() => LocalFiles.Market(request.Data, terminal, request.Out), cancellation);
        var definitions = LocalFiles.Definitions(request.Indices, request.BaseDate).Select(loaded => loaded.Definition).ToList();
        terminal.Progress($"Reading {request.Data}");
        var market = reading.WaitAsync(cancellation).GetAwaiter().GetResult();
        using var files = new BacktestFiles(request.Out);
        var summary = new Sheet("index", "first_date", "last_date", "series", "level");
        var (errors, report) = (new List<string>(), new BacktestReport(definitions));
        foreach (
            var (at, outcome) in Backtester
                .Run(
                    definitions,
                    market,
                    request.To ?? DateOnly.MaxValue,
                    run => Outcome.Of(run, report),
                    DefinitionCheck.Against,
                    cancellation
                )
                .Index()
        )
        {
            files.Append(outcome.Files);
            report.Append(outcome.Entry);
            Report(outcome, request.Strict, terminal, errors);
            if (outcome.Summary is not null)
                summary.Add(outcome.Summary);
            if (definitions.Count > 1 && (at + 1) * 10 / definitions.Count > at * 10 / definitions.Count)
                terminal.Progress($"Calculated {at + 1} of {definitions.Count} indices");
        }

        files.Finish();
        report.Save(request.Out);
        terminal.Show(summary);
        errors.ForEach(terminal.Error);
        return errors.Count == 0 ? Exit.Success : Exit.Fault;
    }

    private static void Report(Outcome outcome, bool strict, Terminal terminal, List<string> errors)
    {
        var notes = 0;
        foreach (var finding in outcome.Findings)
        {
            if (finding.Kind != FindingKind.Note && strict)
                errors.Add($"{outcome.Index}, {finding}");
            else if (finding.Kind != FindingKind.Note || ++notes <= NotesShown)
                terminal.Warn($"{outcome.Index}, {finding}");
        }

        if (notes > NotesShown)
            terminal.Warn($"{outcome.Index}: {notes - NotesShown} more notes like these, none of which would stop a day.");
        if (outcome.Error is not null)
            errors.Add($"{outcome.Index}: {outcome.Error}");
    }

    private sealed record Request(string Data, string[] Indices, DateOnly? BaseDate, DateOnly? To, string Out, bool Strict);

    /// <summary>What is kept of a run, so that a thousand of them fit in memory.</summary>
    private sealed record Outcome(
        string Index,
        CsvBuffer[] Files,
        BacktestReport.Entry Entry,
        List<Finding> Findings,
        object?[]? Summary,
        string? Error
    )
    {
        // A back-test has nobody to approve its reviews.
        public static Outcome Of(IndexRun run, BacktestReport report) =>
            new(
                run.Definition.Id,
                BacktestFiles.Render(run),
                report.Render(run),
                [.. run.Days.SelectMany(day => day.Findings).Where(finding => finding.Kind != FindingKind.Unapproved)],
                run.Days is [.., var last]
                    ?
                    [
                        run.Definition.Id,
                        run.Days[0].Date,
                        last.Date,
                        last.Levels[0].Series.ToString(),
                        new FixedNumber(last.Levels[0].Level, last.Decimals),
                    ]
                    : null,
                run.Failure
            );
    }
}
