using Microsoft.DurableTask;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <summary>
/// Waits for a review to be approved, and then runs its index. It is apart from the end-of-day run, which must not keep other indices
/// waiting. The recorded decision is what counts: the event only wakes this, and a daily check stands in for one that is lost.
/// </summary>
internal sealed class Approval : TaskOrchestrator<PendingApproval, RunReport>
{
    public const string Event = "Approved";

    public static string IdOf(PendingApproval approval) => $"approval-{approval.Index}-{approval.Effective.Iso()}";

    public override async Task<RunReport> RunAsync(TaskOrchestrationContext context, PendingApproval input)
    {
        if (!await context.RetryAsync<bool>(nameof(CheckApproval), input))
        {
            var request = new RunRequest([input.Index], Scan: false);
            return await EndOfDay.ReportAsync(context, request, () => EndOfDay.CatchUpAsync(context, request, new RunReport()));
        }

        context.SetCustomStatus("Waiting for approval");
        try
        {
            await context.WaitForExternalEvent<string>(Event, TimeSpan.FromDays(1));
        }
        catch (TaskCanceledException)
        {
            context.SetCustomStatus("Checking for an approval");
        }

        context.ContinueAsNew(input);
        return new RunReport();
    }
}
