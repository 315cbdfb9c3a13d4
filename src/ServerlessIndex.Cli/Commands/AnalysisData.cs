using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Cli.Commands;

/// <summary>What an analysis works on: a folder of files if it is given <c>--data</c>, and otherwise storage.</summary>
/// <param name="session">Null for a folder.</param>
internal sealed class AnalysisData(
    Terminal terminal,
    Session? session,
    MarketData market,
    DateOnly? baseDate,
    CancellationToken cancellation
)
{
    public MarketData Market => market;

    /// <summary>Gives a command its choice of data, and shows what it finds.</summary>
    /// <param name="alwaysBacktests">Whether <c>--base-date</c> means something with storage too.</param>
    /// <param name="failed">Tells from the sheets whether to exit with a fault.</param>
    public static Command Bind(
        Command command,
        Terminal terminal,
        Func<ParseResult, AnalysisData, Task<Dossier>> analyse,
        bool alwaysBacktests = false,
        Func<Dossier, bool>? failed = null
    )
    {
        var folder = Options.Text("--data", "DIR", "Back-test on this folder of vendor files, with no storage");
        var relaunch = Options.Date(
            "--base-date",
            alwaysBacktests ? "Relaunch both on this day" : "With --data, relaunch the index on this day"
        );
        var (connection, format) = (Session.ConnectionOption(), Options.Format());
        foreach (var option in new Option[] { folder, relaunch, connection, format })
            command.Add(option);
        command.Validators.Add(result =>
        {
            if (result.GetResult(folder) is not null && result.GetResult(connection) is not null)
                result.AddError("--data works with no storage. Leave out --connection, or --data.");
            if (result.GetResult(folder) is null && result.GetResult(relaunch) is not null && !alwaysBacktests)
                result.AddError("--base-date needs --data, since published levels keep their base date.");
        });
        command.SetAction(
            async (call, cancellation) =>
            {
                var path = call.GetValue(folder);
                await using var session = path is null ? await Session.OpenAsync(terminal, call.GetValue(connection), cancellation) : null;
                var market = session is null
                    ? LocalFiles.Market(path!, terminal)
                    : (await session.Store.Market.CurrentAsync(cancellation)).Data;
                var dossier = await analyse(call, new AnalysisData(terminal, session, market, call.GetValue(relaunch), cancellation));
                terminal.Show(dossier, call.GetValue(format));
                return failed?.Invoke(dossier) == true ? Exit.Fault : Exit.Success;
            }
        );
        return command;
    }

    /// <summary>The published days, or a back-test of the folder. A ticker names a series as well as an index.</summary>
    public async Task<(TrackRecord Record, string? Series)> RecordAsync(string index, DateOnly? through)
    {
        if (session is null)
            return (await BacktestAsync(index, through), null);
        var (definition, series) = await new LevelViews(session.Store).ResolveAsync(index, cancellation);
        return (TrackRecords.Published(await session.HistoryAsync(definition.Id, cancellation)), series?.ToString());
    }

    public async Task<TrackRecord> BacktestAsync(string idOrFile, DateOnly? through)
    {
        var stored = session is null
            ? null
            : new Definer(session.Store).StoredTexts(await session.Store.Catalog.CurrentAsync(cancellation));
        var definitions = LocalFiles.Definitions([idOrFile], baseDate, stored).Select(loaded => loaded.Definition).ToList();
        terminal.Progress($"Calculating {definitions[^1].Id}");
        return TrackRecords.Backtested(definitions, market, through, terminal.Warn, cancellation);
    }
}
