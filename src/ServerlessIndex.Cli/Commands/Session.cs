using System.CommandLine;
using Microsoft.DurableTask.Converters;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Cli.Commands;

/// <summary>One command's use of storage and of the task hub.</summary>
internal sealed class Session : IAsyncDisposable
{
    private readonly Terminal terminal;
    private readonly LocalAzurite? azurite;

    private Session(Terminal terminal, string connection, LocalAzurite? azurite, TimeProvider clock)
    {
        (this.terminal, this.azurite, Log) = (terminal, azurite, new TerminalLog(terminal));
        var account = AccountEndpoints.Of(connection) is { } endpoints
            ? Account.From(endpoints.Blobs, endpoints.Tables, AccountEndpoints.Credential)
            : Account.From(connection);
        Services = new Services(new Store(account), clock, Log);
        Hub = new LocalTaskHub(
            connection,
            NullLoggerFactory.Instance,
            new JsonDataConverter(Registry.Json),
            Registry.Orchestrators,
            Registry.Activities(Services)
        );
        Orchestrations = new LocalOrchestrations(Hub);
    }

    public Services Services { get; }

    public Store Store => Services.Store;

    public TerminalLog Log { get; }

    public LocalTaskHub Hub { get; }

    public IOrchestrations Orchestrations { get; }

    public Runs Runs => new(Services, Orchestrations);

    public static Option<string> ConnectionOption() =>
        Options.Text(
            "--connection",
            "STRING",
            "A storage connection string, or an account's https endpoint to sign in to. By default SINDEX_STORAGE, or else a local Azurite"
        );

    /// <summary>Gives a command the <c>--connection</c> option and an action that has storage.</summary>
    public static Command Bind(Command command, Terminal terminal, Func<ParseResult, Session, CancellationToken, Task<int>> action)
    {
        var connection = ConnectionOption();
        command.Add(connection);
        command.SetAction(
            async (call, cancellation) =>
            {
                await using var session = await OpenAsync(terminal, call.GetValue(connection), cancellation);
                return await action(call, session, cancellation);
            }
        );
        return command;
    }

    /// <inheritdoc cref="Bind(Command, Terminal, Func{ParseResult, Session, CancellationToken, Task{int}})"/>
    public static Command Show(Command command, Terminal terminal, Func<ParseResult, Session, CancellationToken, Task<Sheet>> read) =>
        Formatted(command, terminal, async (call, session, format, cancellation) =>
            terminal.Show(await read(call, session, cancellation), format)
        );

    /// <inheritdoc cref="Bind(Command, Terminal, Func{ParseResult, Session, CancellationToken, Task{int}})"/>
    public static Command Show(Command command, Terminal terminal, Func<ParseResult, Session, CancellationToken, Task<Dossier>> read) =>
        Formatted(command, terminal, async (call, session, format, cancellation) =>
            terminal.Show(await read(call, session, cancellation), format)
        );

    public static async Task<Session> OpenAsync(
        Terminal terminal,
        string? connection,
        CancellationToken cancellation,
        TimeProvider? clock = null
    )
    {
        connection ??= Environment.GetEnvironmentVariable("SINDEX_STORAGE") is { Length: > 0 } set ? set : null;
        var azurite = connection is null ? await LocalAzurite.ConnectAsync(message => terminal.Progress(message), cancellation) : null;
        try
        {
            var session = new Session(terminal, connection ?? azurite!.ConnectionString, azurite, clock ?? TimeProvider.System);
            await session.Store.ReadyAsync(cancellation);
            return session;
        }
        catch when (azurite is not null)
        {
            await azurite.DisposeAsync();
            throw;
        }
    }

    public Task<IndexHistory> HistoryAsync(string index, CancellationToken cancellation) =>
        IndexHistory.LoadAsync(Store, index, cancellation);

    /// <summary>Starts an orchestration and serves as a worker until it has finished.</summary>
    public async Task<RunReport> WorkAsync(Func<Runs, Task<string>> start, CancellationToken cancellation)
    {
        var id = await start(Runs);
        await Hub.StartWorkerAsync(cancellation);
        var run = LocalOrchestrations.Describe(
            await Hub.WaitAsync(id, running => terminal.Progress(running.ReadCustomStatus<string>() ?? "Starting"), cancellation)
        );
        var report = run.Report ?? throw new IndexException($"The run {id} failed: {run.Failure}");
        await Runs.WatchAsync(report.Approvals, cancellation);
        return report;
    }

    /// <summary>Prints a run's report, and returns its exit code.</summary>
    public int Report(RunReport report, bool table = true)
    {
        var sheet = new Sheet("index", "status", "published_through", "new_days", "restated_days");
        foreach (var one in report.Indices.OrderBy(outcome => outcome.Index, StringComparer.Ordinal))
            sheet.Add(one.Index, StatusViews.Word(one.Standing), one.Through, one.DaysPublished, one.DaysRestated);
        if (table && sheet.Rows.Count > 0)
            terminal.Show(sheet);
        if (report.Error is null)
            terminal.Note(Summary(report));
        foreach (var warning in report.Warnings.Concat(report.Indices.SelectMany(Warnings)))
            terminal.Warn(warning);
        var stuck = report
            .Indices.Where(one => one.Standing is Standing.Held or Standing.Failed)
            .Select(one => $"{one.Index} {(one.Standing == Standing.Held ? "is held" : "failed")}. {one.Message}");
        foreach (var error in report.Refusals.Concat(stuck).Append(report.Error).OfType<string>())
            terminal.Error(error);
        return report.Succeeded ? Exit.Success : Exit.Fault;
    }

    public async ValueTask DisposeAsync()
    {
        await Hub.DisposeAsync();
        if (azurite is not null)
            await azurite.DisposeAsync();
    }

    private static Command Formatted(Command command, Terminal terminal, Func<ParseResult, Session, Format?, CancellationToken, Task> show)
    {
        var format = Options.Format();
        command.Add(format);
        return Bind(command, terminal, async (call, session, cancellation) =>
        {
            await show(call, session, call.GetValue(format), cancellation);
            return Exit.Success;
        });
    }

    private static string Summary(RunReport report)
    {
        var all = report.Published + report.Waiting + report.Held + report.Failed;
        return $"Files: {report.FilesTaken} taken in, {report.FilesRefused} refused. "
            + (
                all == 0
                    ? "No index is defined: add one with \"sindex define\"."
                    : $"Indices: {report.Published} published, {report.Waiting} waiting, {report.Held} held, {report.Failed} failed."
                        + (all > report.Indices.Count ? " \"sindex status\" lists them all." : "")
            );
    }

    private static IEnumerable<string> Warnings(IndexOutcome outcome)
    {
        if (outcome.Standing == Standing.Waiting)
            yield return $"{outcome.Index} is waiting. {outcome.Message}";
        else if (outcome.AwaitsApproval is { } effective)
            yield return $"{outcome.Index}: the review effective on {effective.Iso()} waits for: sindex approve {outcome.Index}";
        if (outcome.FilesMissing is { } problem)
            yield return $"{outcome.Index} is missing daily files. {problem}";
        if (outcome.PendingCorrections > 0)
            yield return $"{outcome.Index} has {outcome.PendingCorrections} correction(s) too old to restate unasked, waiting for a decision. \"sindex status\" gives the impact.";
        if (outcome.ReviewsInDoubt > 0)
            yield return $"{outcome.Index} has {outcome.ReviewsInDoubt} review(s) that would have differed on corrected data. \"sindex status\" says how.";
    }
}
