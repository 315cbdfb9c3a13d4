using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Orchestrations;

internal sealed record IntakeRequest(string RunId, bool First, bool Scan);

/// <param name="More">Whether files still wait.</param>
internal sealed record Intake(
    int Taken,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> RefusedDefinitions,
    bool More,
    string? Error = null
);

internal sealed record PlanRequest(string RunId, IReadOnlyList<string>? Indices, DateOnly? To);

internal sealed record Planned(Plan? Plan, string? Error);

/// <param name="Whole">What the run pinned, if it covered every index and day.</param>
internal sealed record Conclusion(string RunId, RunReport Report, RunContext? Whole);

internal sealed class Ingest(Services services) : Activity<IntakeRequest, Intake>(services)
{
    private const int Listed = 10;

    public override async Task<Intake> RunAsync(IntakeRequest input, CancellationToken cancellation)
    {
        var store = Services.Store;
        try
        {
            await store.ReadyAsync(cancellation);
            var definitions = input.First ? await new DefinitionContainer(store).SyncAsync(cancellation) : [];
            using var spare = new SpareCopy();
            if (input is { First: true, Scan: true })
                await store.Vendor.ScanAsync(spare, cancellation);
            var files = await new Ingestion(Services, input.RunId, spare).TakeAsync(cancellation);
            var taken = files.Where(file => file.State == FileState.Taken).ToList();
            return new Intake(
                taken.Count,
                [.. taken.SelectMany(file => file.Message?.Split('\n') ?? []).Take(Listed).Select(RunReport.Short)],
                [.. definitions.Take(Listed).Select(RunReport.Short)],
                More: files.Count > 0 && (await store.Files.WaitingAsync(1, cancellation)).Count > 0
            );
        }
        catch (IndexException error)
        {
            return new Intake(0, [], [], More: false, error.Message);
        }
    }
}

internal sealed class PlanRun(Services services) : Activity<PlanRequest, Planned>(services)
{
    public override async Task<Planned> RunAsync(PlanRequest input, CancellationToken cancellation)
    {
        try
        {
            return new Planned(await new Planner(Services.Store).PlanAsync(input.RunId, input.Indices, input.To, cancellation), null);
        }
        catch (IndexException error)
        {
            return new Planned(null, error.Message);
        }
    }
}

internal sealed class Calculate(Services services) : Activity<IndexTask, Progress>(services)
{
    public override Task<Progress> RunAsync(IndexTask input, CancellationToken cancellation) =>
        ForIndexAsync(input, id => new CalculationStep(Services).RunAsync(input.Run, id, cancellation), outcome => new Progress(outcome));
}

internal sealed class Select(Services services) : Activity<ReviewTask, IndexOutcome?>(services)
{
    public override Task<IndexOutcome?> RunAsync(ReviewTask input, CancellationToken cancellation) =>
        ForIndexAsync(
            input.Index,
            id => new ReviewSteps(Services).SelectAsync(input.Index.Run, id, input.Step, cancellation),
            outcome => outcome,
            input.Step.Effective
        );
}

internal sealed class Weigh(Services services) : Activity<ReviewTask, IndexOutcome?>(services)
{
    public override Task<IndexOutcome?> RunAsync(ReviewTask input, CancellationToken cancellation) =>
        ForIndexAsync(
            input.Index,
            id => new ReviewSteps(Services).WeighAsync(input.Index.Run, id, input.Step, cancellation),
            outcome => outcome,
            input.Step.Effective
        );
}

/// <summary>Logs what failed, and tells the timer what has been dealt with.</summary>
internal sealed class Conclude(Services services) : Activity<Conclusion, bool>(services)
{
    public override async Task<bool> RunAsync(Conclusion input, CancellationToken cancellation)
    {
        // The deployment's alert matches the first two words.
        var (runId, report, whole) = input;
        foreach (var reason in report.Refusals.Prepend(report.Error).OfType<string>())
            Services.Log.LogError("Run failed: {RunId}. {Reason}", runId, reason);
        foreach (var failed in report.Indices.Where(outcome => outcome.Standing == Standing.Failed))
            Services.Log.LogError(
                "Run failed: {Index} after {Date} in run {RunId}. {Reason}",
                failed.Index,
                failed.Through?.Iso(),
                runId,
                failed.Message
            );
        if (whole is not null && !report.Interrupted)
            await Ticker.SettleAsync(Services, whole, report, cancellation);
        return report.Succeeded;
    }
}

/// <summary>Returns why the rebalance is refused, or null.</summary>
internal sealed class RecordRebalance(Services services) : Activity<RebalanceRequest, string?>(services)
{
    public override async Task<string?> RunAsync(RebalanceRequest input, CancellationToken cancellation)
    {
        try
        {
            await new Rebalances(Services).RecordAsync(input, cancellation);
            return null;
        }
        catch (IndexException error)
        {
            return error.Message;
        }
    }
}

/// <summary>Returns whether the review is still to come and still lacks its approval.</summary>
internal sealed class CheckApproval(Services services) : Activity<PendingApproval, bool>(services)
{
    public override async Task<bool> RunAsync(PendingApproval input, CancellationToken cancellation)
    {
        var history = await IndexHistory.LoadAsync(Services.Store, input.Index, cancellation);
        var market = await Services.Store.Market.CurrentAsync(cancellation);
        return history.ReviewOn(input.Effective) is { Applied: false } review
            && Approvals.AreMissing(Services.Store.Catalog.Definition(review.Definition), market.Data, history.Open(review));
    }
}
