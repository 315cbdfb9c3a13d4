using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using ServerlessIndex.Cli;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Levels;

namespace ServerlessIndex.Testing;

/// <summary>An index team's desk: an empty account on real Azurite, a clock that a test can move, and the things that users do.</summary>
internal sealed class Desk(string connection) : IOrchestrations, ILogger
{
    private readonly ConcurrentDictionary<string, RunInfo> runs = new();

    public string Connection => connection;

    /// <summary>Long after the days that tests use, unless a test sets it.</summary>
    public FakeTimeProvider Clock { get; set; } = new(new DateTimeOffset(2026, 1, 5, 12, 0, 0, TimeSpan.Zero));

    /// <summary>With empty caches, so that what it reads has really been stored. Each run gets one.</summary>
    public Services Services => new(new Store(Account.From(connection, Impatient)), Clock, this);

    /// <summary>How often a failed storage call is tried again.</summary>
    public int Retries { get; init; } = 10;

    public Store Store => Services.Store;

    public ConcurrentQueue<string> Logged { get; } = [];

    /// <summary>The name of every activity that has been run.</summary>
    public ConcurrentQueue<string> Activities { get; } = [];

    /// <summary>Is given each activity's name and the running of it, which it may repeat or surround.</summary>
    public Func<string, Func<Task<object?>>, Task<object?>> Around { get; set; } = (_, run) => run();

    public static async Task<Desk> OpenAsync()
    {
        var desk = new Desk(await TestStorage.NewAccountAsync());
        await desk.Store.ReadyAsync();
        return desk;
    }

    public static DateOnly Date(string iso) => DateOnly.Parse(iso, CultureInfo.InvariantCulture);

    /// <summary>Runs <c>sindex</c> in this process.</summary>
    public static async Task<(int Exit, string Out, string Errors)> CommandAsync(params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var errors = new StringWriter { NewLine = "\n" };
        using var terminal = new Terminal(output, errors);
        return (await App.RunAsync(args, terminal), output.ToString(), errors.ToString());
    }

    /// <summary>Runs <c>sindex</c> on this account, with the real task hub and the real clock.</summary>
    public Task<(int Exit, string Out, string Errors)> SindexAsync(params string[] args) =>
        CommandAsync([.. args, "--connection", connection]);

    /// <param name="definitions">Each is a definition's text or a built-in id.</param>
    public async Task DefineAsync(string[] definitions, string? baseDate = null, string? effective = null)
    {
        var store = Store;
        var definer = new Definer(store);
        var files = definitions.Index().ToDictionary(one => one.Item.Contains('\n') ? $"{one.Index}.yaml" : one.Item, one => one.Item);
        var loader = new DefinitionLoader(
            path => files.TryGetValue(path, out var text) ? Encoding.UTF8.GetBytes(text) : null,
            definer.StoredTexts(await store.Catalog.CurrentAsync(default))
        );
        await definer.DefineAsync(
            loader.Load(files.Keys, baseDate is null ? null : Date(baseDate)),
            effective is null ? null : Date(effective),
            default
        );
    }

    public Task DefineAsync(params string[] definitions) => DefineAsync(definitions, null);

    public Task DropAsync(string name, string text) => DropAsync((name, text));

    public Task DropAsync(params (string Name, string Text)[] files) =>
        Store.Vendor.DropAsync(
            [.. files.Select(file => new VendorFile(file.Name, () => new MemoryStream(Encoding.UTF8.GetBytes(file.Text))))],
            null,
            default
        );

    /// <summary>Puts a blob in the <c>vendor</c> container as a vendor's own tool would.</summary>
    public Task UploadAsync(string name, string text) =>
        Store.Account.Vendor.GetBlobClient(name).UploadAsync(new BinaryData(text), overwrite: true);

    public Task<RunReport> RunAsync(string? to = null) => RunAsync(new RunRequest(To: to is null ? null : Date(to)));

    public Task<RunReport> RunAsync(RunRequest request) => OrchestrateAsync(nameof(EndOfDay), new Runs(Services, this).NewId(), request);

    public async Task<RunReport> DropAndRunAsync(params (string Name, string Text)[] files)
    {
        await DropAsync(files);
        return await RunAsync();
    }

    public Task<RunReport> RebalanceAsync(string index, string effective) =>
        OrchestrateAsync(
            nameof(Rebalance),
            new Runs(Services, this).NewId(),
            new RebalanceRequest(index, Date(effective), "committee", "test")
        );

    public async Task<List<PublishedDay>> DaysAsync(string index) => await Store.Levels.ReadAsync(index, null, null, default).ToListAsync();

    /// <summary>One series' published levels, in order of date.</summary>
    public async Task<decimal[]> LevelsAsync(string index, string series = "PR_USD") =>
        [.. (await DaysAsync(index)).Select(day => day.Levels.Single(level => level.Series.ToString() == series).Value)];

    public async Task<int[]> RevisionsAsync(string index) => [.. (await DaysAsync(index)).Select(day => day.Revision)];

    public Task<IndexHistory> HistoryAsync(string index) => IndexHistory.LoadAsync(Store, index, default);

    public async Task<IndexHead> HeadAsync(string index) => (await HistoryAsync(index)).Head;

    /// <summary>Throws at the first difference.</summary>
    public Task<(int Days, int Reviews)> VerifyAsync(string index) => new Verifier(Store).VerifyAsync(index, default);

    /// <summary>Runs the orchestration to its end before it returns. One that waits for an approval is only noted.</summary>
    public async Task StartAsync(string name, string id, object input, CancellationToken cancellation)
    {
        var started = runs[id] = new RunInfo(id, name, "Running", false, Clock.GetUtcNow(), Clock.GetUtcNow(), null, null, null);
        if (name != nameof(Approval))
            runs[id] = started with { Status = "Completed", IsFinished = true, Report = await OrchestrateAsync(name, id, input) };
    }

    public Task<RunInfo?> GetAsync(string id, CancellationToken cancellation) => Task.FromResult(runs.GetValueOrDefault(id));

    public Task<IReadOnlyList<RunInfo>> ListAsync(string prefix, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<RunInfo>>([
            .. runs.Values.Where(run => run.Id.StartsWith(prefix, StringComparison.Ordinal)).OrderByDescending(run => run.StartedAt),
        ]);

    public async Task RaiseAsync(string id, string eventName, CancellationToken cancellation)
    {
        var approval = new PendingApproval(id["approval-".Length..^"-yyyy-mm-dd".Length], Date(id[^10..]));
        runs[id] = runs[id] with
        {
            Status = "Completed",
            IsFinished = true,
            Report = await OrchestrateAsync(nameof(Approval), id, approval),
        };
    }

    public Task<int> PurgeAsync(DateTimeOffset before, CancellationToken cancellation) =>
        Task.FromResult(runs.Values.Count(run => run.IsFinished && run.StartedAt < before && runs.TryRemove(run.Id, out _)));

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    ) => Logged.Enqueue(formatter(state, exception));

    private void Impatient(Azure.Core.ClientOptions options) =>
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.MaxDelay) = (
            Retries,
            TimeSpan.FromMilliseconds(5),
            TimeSpan.FromMilliseconds(5)
        );

    private Task<RunReport> OrchestrateAsync(string name, string id, object input)
    {
        var activities = Registry.Activities(Services);
        return new InlineContext(name, id, (activity, json) =>
        {
            Activities.Enqueue(activity);
            return Around(activity, () =>
                Task.Run(() =>
                    activities[activity]
                        .RunAsync(new Call(activity, id), JsonSerializer.Deserialize(json, activities[activity].InputType, Registry.Json))
                )
            );
        }).RunAsync<RunReport>(input);
    }

    private sealed class Call(string name, string id) : TaskActivityContext
    {
        public override TaskName Name => name;

        public override string InstanceId => id;
    }
}
