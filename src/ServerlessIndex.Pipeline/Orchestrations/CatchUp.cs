using Microsoft.DurableTask;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <param name="SoFar">What earlier rounds did.</param>
internal sealed record CatchUpState(IndexTask Task, IndexOutcome? SoFar = null);

/// <summary>Takes one index as far as it can go: calculate a stretch, select and weigh the review that ends it, and again.</summary>
internal sealed class CatchUp : TaskOrchestrator<CatchUpState, RunReport>
{
    // After this many stretches the orchestration starts afresh, so that its history does not grow with the days.
    private const int StretchesInARound = 20;

    public override async Task<RunReport> RunAsync(TaskOrchestrationContext context, CatchUpState input)
    {
        var (task, outcome) = input;
        try
        {
            for (var stretch = 0; stretch < StretchesInARound; stretch++)
            {
                var progress = await context.RetryAsync<Progress>(nameof(Calculate), task);
                outcome = After(outcome, progress.Outcome);
                if (progress.Review is { } step && await ReviewAsync(context, new ReviewTask(task, step)) is { } failure)
                    return RunReport.Of(After(outcome, failure));
                if (progress is { Review: null, More: false })
                    return RunReport.Of(outcome);
            }
        }
        catch (TaskFailedException error)
        {
            // The failure of one index is its outcome, and no other's.
            return RunReport.Of(Interrupted(outcome, task, error.FailureDetails.ErrorMessage));
        }

        if (outcome!.Through == input.SoFar?.Through && input.SoFar is not null)
            return RunReport.Of(Interrupted(outcome, task, "Other runs keep changing it. Run it again once they have finished."));
        context.ContinueAsNew(new CatchUpState(task, outcome), preserveUnprocessedEvents: false);
        return new RunReport();
    }

    private static async Task<IndexOutcome?> ReviewAsync(TaskOrchestrationContext context, ReviewTask task) =>
        (task.Step.Select ? await context.RetryAsync<IndexOutcome?>(nameof(Select), task) : null)
        ?? (task.Step.Weigh ? await context.RetryAsync<IndexOutcome?>(nameof(Weigh), task) : null);

    private static IndexOutcome After(IndexOutcome? earlier, IndexOutcome later) =>
        earlier is null
            ? later
            : later with
            {
                DaysPublished = later.DaysPublished + earlier.DaysPublished,
                DaysRestated = later.DaysRestated + earlier.DaysRestated,
                ReviewsInDoubt = later.ReviewsInDoubt + earlier.ReviewsInDoubt,
            };

    private static IndexOutcome Interrupted(IndexOutcome? outcome, IndexTask task, string message) =>
        (
            outcome ?? new IndexOutcome(StepFailedException.IndexIn(message) ?? $"index {task.Place + 1} of the run", Standing.Failed, null)
        ) with
        {
            Standing = Standing.Failed,
            Message = message,
            Interrupted = true,
        };
}
