using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>
/// What the timer does: starts an end-of-day run if a file, a definition, a decision or the clock gives it something to do. It compares
/// with what the last whole run dealt with, so missed ticks need no making up.
/// </summary>
internal sealed class Ticker(Services services, IOrchestrations hub)
{
    private const string Name = "timer";

    // A run that has been claimed is unknown to the hub until the timer that claimed it has started it, or has died.
    private static readonly TimeSpan LongestStart = TimeSpan.FromSeconds(10);

    /// <summary>Records what a run of every index dealt with.</summary>
    public static Task SettleAsync(Services services, RunContext run, RunReport report, CancellationToken cancellation)
    {
        var midnight = new DateTimeOffset(services.Today.AddDays(1), TimeOnly.MinValue, TimeSpan.Zero);
        var settled = new Settled(
            run.Data,
            run.Catalog,
            report.NextCutoff < midnight ? report.NextCutoff.Value : midnight,
            report.Approvals
        );
        return services.Store.Documents.UpdateAsync<TimerState>(
            Name,
            state => Task.FromResult(new TimerState(state?.RunId, settled)),
            cancellation
        );
    }

    /// <summary>Returns the id of the run that it started, if any.</summary>
    public async Task<string?> TickAsync(CancellationToken cancellation)
    {
        var (store, runs) = (services.Store, new Runs(services, hub));
        await store.ReadyAsync(cancellation);
        await store.Vendor.SweepAsync(cancellation);
        var (state, tag) = await store.Documents.ReadAsync<TimerState>(Name, cancellation);
        if (state?.Settled is { Approvals.Count: > 0 } settled)
        {
            await runs.WatchAsync(settled.Approvals, cancellation);
            state = state with { Settled = settled with { Approvals = [] } };
            if ((tag = await store.Documents.TryWriteAsync(Name, state, tag, cancellation)) is null)
                return null;
        }

        // One run at a time from here, or a long catch-up would gather another at every tick.
        if (!await HasWorkAsync(state?.Settled, cancellation) || (state?.RunId is { } last && await IsUnderWayAsync(last, cancellation)))
            return null;
        var id = runs.NewId();
        if (await store.Documents.TryWriteAsync(Name, new TimerState(id, state?.Settled), tag, cancellation) is null)
            return null;
        await hub.StartAsync(nameof(EndOfDay), id, new RunRequest(Scan: false), cancellation);
        return id;
    }

    private async Task<bool> IsUnderWayAsync(string id, CancellationToken cancellation) =>
        await hub.GetAsync(id, cancellation) is { } run
            ? !run.IsFinished
            : (services.Clock.GetUtcNow() - Runs.TimeOf(id)).Duration() < LongestStart;

    private async Task<bool> HasWorkAsync(Settled? settled, CancellationToken cancellation)
    {
        var store = services.Store;
        return settled is null
            || settled.Until <= services.Clock.GetUtcNow()
            || (await store.Files.WaitingAsync(1, cancellation)).Count > 0
            || (await store.Market.HeadAsync(cancellation)).Head.Version != settled.Data
            || await store.Catalog.VersionAsync(cancellation) != settled.Catalog
            || await new DefinitionContainer(store).HasNewsAsync(store.Catalog.Open(settled.Catalog), cancellation);
    }

    /// <param name="RunId">The last run that the timer started.</param>
    private sealed record TimerState(string? RunId, Settled? Settled);

    /// <param name="Until">The next cut-off or midnight, when the same data may give a different outcome.</param>
    /// <param name="Approvals">Those that no orchestration may be waiting for yet.</param>
    private sealed record Settled(string? Data, string? Catalog, DateTimeOffset Until, IReadOnlyList<PendingApproval> Approvals);
}
