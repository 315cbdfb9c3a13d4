using System.CommandLine;
using System.Globalization;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that only read.</summary>
internal static class ReadCommands
{
    private const int FilesListed = 100;

    public static Command Levels(Terminal terminal)
    {
        var index = Options.One("ID", "The index's id, or the ticker of one of its series");
        var (from, to) = (Options.Date("--from", "The first day"), Options.Date("--to", "The last day"));
        var asOf = new Option<DateTimeOffset?>("--as-of")
        {
            Description = "Show what a reader saw at this time. It is UTC unless it has an offset",
            HelpName = "TIMESTAMP",
            CustomParser = result =>
            {
                if (
                    result.Tokens[0].Value is [_, _, _, _, '-', ..] text
                    && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                )
                    return time;
                result.AddError($"--as-of: \"{result.Tokens[0].Value}\" is not a time. Write it as 2024-03-15T22:30:00Z.");
                return null;
            },
        };
        var command = new Command("levels", "Read published levels") { index, from, to, asOf };
        command.Validators.Add(result =>
        {
            if (
                result.GetResult(from)?.Tokens is [var first]
                && result.GetResult(to)?.Tokens is [var last]
                && string.CompareOrdinal(first.Value, last.Value) > 0
            )
                result.AddError("--from is after --to.");
        });
        return Session.Show(command, terminal, (call, session, cancellation) =>
            new LevelViews(session.Store).LevelsAsync(
                call.GetValue(index)!,
                call.GetValue(from),
                call.GetValue(to),
                call.GetValue(asOf),
                cancellation
            )
        );
    }

    public static Command Status(Terminal terminal)
    {
        var index = Options.Optional("ID", "Only this index");
        var all = Options.Flag("--all-files", $"List every file ever dropped, not the latest {FilesListed} and those refused");
        return Session.Show(
            new Command("status", "Show where each file and index stands, and what waits for a decision") { index, all },
            terminal,
            (call, session, cancellation) =>
                new StatusViews(session.Services).StatusAsync(
                    call.GetValue(index),
                    call.GetValue(all) ? int.MaxValue : FilesListed,
                    cancellation
                )
        );
    }

    public static Command Indices(Terminal terminal) =>
        Session.Show(new Command("indices", "List the defined and the built-in indices"), terminal, (_, session, cancellation) =>
            new StatusViews(session.Services).IndicesAsync(cancellation)
        );

    public static Command Schedule(Terminal terminal)
    {
        var index = Options.One("ID", "A defined or built-in index, or a definition file");
        var year = new Option<int?>("--year") { Description = "By default, this year", HelpName = "YYYY" };
        year.Validators.Add(result =>
        {
            if (
                result.Tokens is [var token]
                && int.TryParse(token.Value, CultureInfo.InvariantCulture, out var asked)
                && asked is < 1900 or > 2200
            )
                result.AddError("--year: give a year from 1900 to 2200.");
        });
        return Session.Show(
            new Command("schedule", "List an index's review dates") { index, year },
            terminal,
            async (call, session, cancellation) =>
            {
                var id = call.GetValue(index)!;
                var history = (await session.Store.Catalog.CurrentAsync(cancellation)).Indices.ContainsKey(id)
                    ? await session.HistoryAsync(id, cancellation)
                    : null;
                var market = await session.Store.Market.CurrentAsync(cancellation);
                return ReviewViews.Schedule(
                    history?.Definition ?? LocalFiles.Definitions([id], null)[^1].Definition,
                    market.Data,
                    history,
                    call.GetValue(year) ?? session.Services.Today.Year
                );
            }
        );
    }

    public static Command Constituents(Terminal terminal)
    {
        var (index, date) = (Options.Index(), Options.Date("--date", "By default, the latest published day"));
        return Session.Show(
            new Command("constituents", "List the basket in a day's closing level") { index, date },
            terminal,
            async (call, session, cancellation) =>
                IndexViews.Basket(await session.HistoryAsync(call.GetValue(index)!, cancellation), call.GetValue(date))["constituents"]
        );
    }

    public static Command Explain(Terminal terminal)
    {
        var (index, security) = (Options.Index(), Options.One("SECURITY", "Its id or ticker"));
        var date = Options.Date("--date", "The review effective on this day, or else the last selected by it. By default, the latest");
        return Session.Show(
            new Command("explain", "Show why a review took a security or left it out, and how it was weighed") { index, security, date },
            terminal,
            async (call, session, cancellation) =>
                ReviewViews.Explain(
                    ReviewViews.Find(await session.HistoryAsync(call.GetValue(index)!, cancellation), call.GetValue(date)),
                    (await session.Store.Market.CurrentAsync(cancellation)).Data,
                    call.GetValue(security)!
                )
        );
    }
}
