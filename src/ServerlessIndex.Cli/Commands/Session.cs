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
using ServerlessIndex.Storage;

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
}
