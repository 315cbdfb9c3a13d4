using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Matches an index's stored reviews with those that are due, and finds what is still to be selected or weighed.</summary>
/// <param name="definition">The hash of the version in force. A review made under another is run again.</param>
internal sealed class PendingReviews(IndexHistory history, string definition)
{
    /// <summary>The hash of the fixed review for a due one, if it is stored and still good.</summary>
    public string? FixedFor(DueReview due) =>
        history.Head.Reviews.FirstOrDefault(review => review.Dates == due.Dates && IsCurrent(review))?.Fixed;

    public IReadOnlyList<DueReview> Due(SegmentBuilder builder) =>
        builder.Index.Review is null
            ? []
            : new Calculator(builder.Index, builder.Market, new StoredInputs(history, FixedFor), builder.End).DueReviews();

    /// <summary>The reviews to keep: those that have taken effect, and those that are due and still good.</summary>
    /// <param name="due">Null if that is not known.</param>
    public IReadOnlyList<ReviewRef> Standing(IReadOnlyList<DueReview>? due, Segment? added) =>
        [
            .. history
                .Head.Reviews.Select(review =>
                    added?.Reviews.ContainsKey(review.Dates.Effective) == true ? review with { Applied = true } : review
                )
                .Where(review => review.Applied || (IsCurrent(review) && due?.Any(coming => coming.Dates == review.Dates) != false)),
        ];

    /// <summary>The earliest work that can be done, or else why some cannot.</summary>
    public (ReviewStep? Step, string? WaitsFor) NextStep(
        SegmentBuilder builder,
        IReadOnlyList<DueReview> due,
        IReadOnlyList<ReviewRef> stored
    )
    {
        foreach (var coming in due)
        {
            var review = stored.FirstOrDefault(review => review.Dates == coming.Dates);
            var step = new ReviewStep(
                coming.Dates.Effective,
                definition,
                Select: review is null,
                Weigh: coming.Level is not null && review?.Fixed is null
            );
            if (!step.Select && !step.Weigh)
                continue;
            if (history.Source is not { } parent || (ParentReview(coming.Dates) is { } theirs && (!step.Weigh || theirs.Fixed is not null)))
                return (step, null);
            var schedule = new ReviewSchedule(parent.Definition, builder.Market.For(parent.Definition));
            return
                parent.Definition.BaseDate == step.Effective
                || parent.ReviewOn(step.Effective) is not null
                || schedule.Between(step.Effective.AddDays(-1), step.Effective).Any()
                ? (
                    null,
                    $"Its parent, {parent.Id}, has not run the review effective on {step.Effective.Iso()}. {parent.Head.Status.Message}".TrimEnd()
                )
                : throw new IndexException(ParentReviews.Missing(builder.Index, coming.Dates));
        }

        return default;
    }

    /// <summary>The parent's review of the same day, unless the parent has yet to look at data that this index has seen.</summary>
    public ReviewRef? ParentReview(ReviewDates dates) =>
        history.Source?.ReviewOn(dates.Effective) is { } review
        && (
            review.Applied
            || history.Source.Head.Data == history.Head.Data
            || history.Store.Market.Open(history.Source.Head.Data).Manifest.Number
                > history.Store.Market.Open(history.Head.Data).Manifest.Number
        )
            ? review
            : null;

    /// <summary>The engine knows only that a review was approved, and not whether it has changed since.</summary>
    public IEnumerable<Finding> StaleApprovals(SegmentBuilder builder, Day day) =>
        from applied in day.Evening.Rebalancings
        where builder.Index.Publication.ReviewsNeedApproval && !day.Findings.Any(finding => finding.Kind == FindingKind.Unapproved)
        let review = history.ReviewOn(applied.Effective)
        where review is not null && Approvals.AreMissing(builder.Index, builder.Market, history.Open(review))
        select new Finding(
            day.Date,
            FindingKind.Unapproved,
            applied.Effective.Iso(),
            $"The review effective on {applied.Effective.Iso()} has changed since it was approved."
        );

    /// <summary>Why a day must wait for another index's approval, if it must.</summary>
    public IndexStatus? AwaitsParent(SegmentBuilder builder, Day day) =>
        (
            from applied in day.Evening.Rebalancings
            let parent = Approvals.MissingAbove(history, builder.Market, applied.Effective)
            where parent is not null
            select new IndexStatus(
                Storage.Indices.Standing.Waiting,
                $"Its review is made from that of {parent}, which waits for: sindex approve {parent} --effective {applied.Effective.Iso()}"
            )
            {
                Date = day.Date,
                Late = true,
            }
        ).FirstOrDefault();

    private bool IsCurrent(ReviewRef review) =>
        review.Definition == definition
        && (
            history.Source is null
            || (
                history.Source.ReviewOn(review.Dates.Effective) is { } parents
                && parents.Selected == review.ParentSelected
                && (review.Fixed is null || parents.Fixed == review.ParentFixed)
            )
        );
}
