using System.CommandLine;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Samples;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that work on a synthetic market.</summary>
internal static class DemoCommands
{
    private const int Seed = 1;
    private const string Folder = "sample";
    private const string Supplied = "sample-30.yaml";

    // Risk control starts once its underlying has enough history to measure.
    private const string RiskControl =
        "id: sp-global-oil-risk-control-10\nname: S&P Global Oil, total return, 10% risk control\n"
        + "extends: sp-global-oil-risk-control-10\nbase: { date: 2024-10-01, value: 1000 }\n";

    // No built-in index has a review under way when the sample ends. This one's is priced on the last day.
    private const string Capped =
        "id: sample-capped\nname: Sixty made-up US companies, capped\nextends: capped-5-10-40\nschedule:\n  months: [Jan, Apr, Jul, Oct]\n"
        + "  selection: last Friday of the previous month\n  pricing: last business day of the previous month\n";

    public static Command Sample(Terminal terminal)
    {
        var output = Options.Text("--out", "DIR", "The folder to write", required: true);
        var seed = new Option<int>("--seed") { Description = "Another seed gives another market", DefaultValueFactory = _ => Seed };
        var command = new Command("sample", "Write the demo's synthetic vendor files, to copy their formats from") { output, seed };
        command.SetAction(call =>
        {
            var folder = call.GetValue(output)!;
            if (
                Directory.Exists(folder)
                && Directory.EnumerateFileSystemEntries(folder).Any()
                && !File.Exists(Path.Combine(folder, Supplied))
            )
                throw new IndexException($"{folder} already has files in it, which the sample might overwrite. Give --out a new folder.");
            SampleMarket.Write(folder, call.GetValue(seed));
            File.WriteAllText(Path.Combine(folder, Supplied), SampleMarket.SuppliedDefinition);
            terminal.Line($"Wrote a synthetic market to {folder}. Try:");
            terminal.Line(
                $"  sindex backtest --data {folder} --index sp-global-oil --base-date {SampleMarket.BaseDate.Iso()} --out results"
            );
        });
        return command;
    }

    public static Command Demo(Terminal terminal) =>
        Session.Bind(
            new Command("demo", "Run every built-in index on a synthetic market, from dropped files to published levels"),
            terminal,
            async (_, session, cancellation) =>
            {
                if (await MayUseAsync(session.Store, cancellation))
                {
                    var exit = await PlayAsync(session, terminal, cancellation);
                    terminal.Note(
                        $"To see them in the console, run \"sindex serve\" (in a checkout, the same command with serve for demo) and open http://127.0.0.1:{ServeCommand.UsualPort}/"
                    );
                    return exit;
                }

                terminal.Note(
                    "Your storage has files or indices of your own, so the demo uses a temporary one. "
                        + "To keep it for the console, set SINDEX_HOME and SINDEX_PORT."
                );
                await using var azurite = await LocalAzurite.StartPrivateAsync(
                    message => terminal.Progress(message),
                    cancellation: cancellation
                );
                await using var apart = await Session.OpenAsync(terminal, azurite.ConnectionString, cancellation);
                return await PlayAsync(apart, terminal, cancellation);
            }
        );

    /// <summary>
    /// Whether storage is empty, or holds only the files of an earlier demo. Anywhere else synthetic prices would be corrections to real
    /// ones, and the demo's definitions would replace the user's.
    /// </summary>
    public static async Task<bool> MayUseAsync(Store store, CancellationToken cancellation)
    {
        var defined = (await store.Catalog.CurrentAsync(cancellation)).Indices;
        var known = (await store.Files.HistoryAsync(1000, cancellation)).Concat(await store.Files.WaitingAsync(1000, cancellation));
        var names = store
            .Account.Vendor.GetBlobsAsync(cancellationToken: cancellation)
            .Select(blob => blob.Name)
            .Concat(known.Select(file => file.Name).ToAsyncEnumerable());
        return defined.ContainsKey(SampleMarket.SuppliedId)
            ? await names.AllAsync(name => name.StartsWith($"{Folder}/", StringComparison.Ordinal), cancellation)
            : defined.Count == 0 && !await names.AnyAsync(cancellation);
    }

    private static async Task<int> PlayAsync(Session session, Terminal terminal, CancellationToken cancellation)
    {
        var scratch = Directory.CreateTempSubdirectory("sindex-demo-");
        try
        {
            var folder = Path.Combine(scratch.FullName, Folder);
            terminal.Progress("Generating a synthetic market");
            SampleMarket.Write(folder, Seed);
            var (supplied, capped) = (Saved(Supplied, SampleMarket.SuppliedDefinition), Saved("capped.yaml", Capped));
            await InputCommands.DefineAsync(
                session,
                [.. BuiltIns.Ids, "sp-global-oil-cny-hedged", supplied, capped],
                SampleMarket.BaseDate,
                null,
                cancellation
            );
            await InputCommands.DefineAsync(session, [Saved("risk.yaml", RiskControl)], null, null, cancellation);
            await InputCommands.DropAsync(session, terminal, [folder], cancellation);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        var report = await session.WorkAsync(runs => runs.StartAsync(new RunRequest(), cancellation), cancellation);
        terminal.Show(await LatestAsync(session, report, cancellation));
        var exit = terminal.Report(report, table: false);
        terminal.Note(
            "These levels were read back from the table. The data is synthetic, and they are not the providers' official levels."
        );
        return exit;

        string Saved(string name, string definition)
        {
            var path = Path.Combine(scratch.FullName, name);
            File.WriteAllText(path, definition);
            return path;
        }
    }

    private static async Task<Sheet> LatestAsync(Session session, RunReport report, CancellationToken cancellation)
    {
        var sheet = new Sheet("index", "date", "series", "level");
        foreach (
            var outcome in report
                .Indices.Where(outcome => outcome.Through is not null)
                .OrderBy(outcome => outcome.Index, StringComparer.Ordinal)
        )
        {
            await foreach (var day in session.Store.Levels.ReadAsync(outcome.Index, outcome.Through, outcome.Through, cancellation))
                sheet.Add(day.Index, day.Date, day.Levels[0].Series.ToString(), new FixedNumber(day.Levels[0].Value, 2));
        }

        return sheet;
    }
}
