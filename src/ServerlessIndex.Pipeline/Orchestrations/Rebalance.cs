using Microsoft.DurableTask;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Orchestrations;

internal sealed record RebalanceRequest(string Index, DateOnly Effective, string Author, string Reason);

/// <summary>
/// Takes in new files, records the rebalance so that every replay has it, and takes the index up to that day's close, after which the
/// new basket applies.
/// </summary>
internal sealed class Rebalance : TaskOrchestrator<RebalanceRequest, RunReport>
{
    public override Task<RunReport> RunAsync(TaskOrchestrationContext context, RebalanceRequest input)
    {
        var request = new RunRequest([input.Index], input.Effective);
        return EndOfDay.ReportAsync(context, request, async () =>
        {
            var report = await EndOfDay.IngestAsync(context, scan: true);
            report = report with { Error = report.Error ?? await context.RetryAsync<string?>(nameof(RecordRebalance), input) };
            return await EndOfDay.CatchUpAsync(context, request, report);
        });
    }
}
