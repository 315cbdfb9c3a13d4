using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Selection;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>
/// Selects and weighs a due review. Each returns the index's outcome if the review fails, and otherwise null. Where another run has got
/// there first, or the review is no longer due, it does nothing: the next calculation step finds what is left.
/// </summary>
internal sealed class ReviewSteps(Services services)
{
    public Task<IndexOutcome?> SelectAsync(RunContext run, string id, ReviewStep step, CancellationToken cancellation) =>
        RunAsync(
            run,
            id,
            step,
            async (history, input, _, parent) =>
                history.ReviewOn(step.Effective) is not null
                    ? null
                    : new ReviewRef(input.Dates, await KeepAsync(Selector.Select(input), cancellation), step.Definition, history.Head.Data)
                    {
                        ParentSelected = parent?.Selected,
                    },
            cancellation
        );

    public Task<IndexOutcome?> WeighAsync(RunContext run, string id, ReviewStep step, CancellationToken cancellation) =>
        RunAsync(
            run,
            id,
            step,
            async (history, input, due, parent) =>
                history.ReviewOn(step.Effective) is not { Fixed: null } review
                || review.Definition != step.Definition
                || due.Level is not { } level
                || parent is { Fixed: null }
                || parent?.Selected != review.ParentSelected
                    ? null
                    : review with
                    {
                        Fixed = await KeepAsync(Weigher.Weigh(input, history.Open(review), level), cancellation),
                        ParentFixed = parent?.Fixed,
                        Data = history.Head.Data,
                    },
            cancellation
        );

    private Task<string> KeepAsync(Review review, CancellationToken cancellation) => services.Store.Objects.PutAsync(review, cancellation);

    private async Task<IndexOutcome?> RunAsync(
        RunContext run,
        string id,
        ReviewStep step,
        Func<IndexHistory, ReviewInput, DueReview, ReviewRef?, Task<ReviewRef?>> work,
        CancellationToken cancellation
    )
    {
        var history = await IndexHistory.LoadAsync(services.Store, run.Catalog, id, cancellation);
        var (head, reviews) = (history.Head, new PendingReviews(history, step.Definition));
        try
        {
            var builder = new SegmentBuilder(
                services.Store,
                step.Definition,
                head.Data!,
                [],
                new StoredInputs(history, reviews.FixedFor),
                history.Last?.End
            );
            if (reviews.Due(builder).FirstOrDefault(coming => coming.Dates.Effective == step.Effective) is not { } due)
                return null;
            DefinitionCheck.Against(builder.Index, builder.Market);
            var parent = reviews.ParentReview(due.Dates);
            if (parent is null && history.Source is not null)
                return null;
            var input = new ReviewInput(
                builder.Index,
                builder.Market,
                due.Dates,
                due.Members,
                parent is null ? null : history.Source!.Open(parent)
            );
            if (await work(history, input, due, parent) is { } done)
            {
                await history.TryCommitAsync(
                    head with
                    {
                        Reviews =
                        [
                            .. head
                                .Reviews.Where(review => review.Dates.Effective != step.Effective)
                                .Append(done)
                                .OrderBy(review => review.Dates.Effective),
                        ],
                    },
                    cancellation
                );
            }

            return null;
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            head = head with
            {
                Status = new IndexStatus(Standing.Failed, $"The review effective on {step.Effective.Iso()} failed. {error.Message}"),
            };
            return await history.TryCommitAsync(head, cancellation) is null ? null : CalculationStep.Outcome(id, head);
        }
    }
}
