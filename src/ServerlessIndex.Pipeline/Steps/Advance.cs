using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Calculates an index's next days, up to whatever stops it: the data's end, the gate, or a review that has to be run.</summary>
internal sealed class Advance(Services services, IndexHistory history, RunContext run)
{
    private readonly DateTimeOffset now = services.Clock.GetUtcNow();

    public IndexStatus Status { get; private set; } = new(Standing.Published);

    public ReviewStep? Step { get; private set; }

    public bool More { get; private set; }

    public int Days { get; private set; }

    public DateTimeOffset? NextCutoff { get; private set; }

    public DateOnly? AwaitsApproval { get; private set; }

    private IndexHead Head => history.Head;

    /// <summary>Returns the head to commit. It has an outbox if there are new days.</summary>
    public async Task<IndexHead> RunAsync(CancellationToken cancellation)
    {
        if (history.Last is { } last && !history.Entry.Versions.Any(version => version.Hash == last.Definition))
            throw new IndexException(
                $"Its definition was replaced while a run was publishing under the old one. Define it again, with --effective after {last.End.Date.Iso()}."
            );
        var versions = history.Entry.Versions.SkipWhile(version => version != history.NextVersion).ToList();
        for (var at = 0; ; at++)
        {
            var reviews = new PendingReviews(history, versions[at].Hash);
            var builder = new SegmentBuilder(
                services.Store,
                versions[at].Hash,
                Head.Data!,
                [],
                new StoredInputs(history, reviews.FixedFor),
                history.Last?.End
            );
            var admission = new Admission(
                builder.Index,
                builder.Index.Derivation is null ? builder.Market.Source.LastPriceDate : history.Source!.Head.Through,
                now
            );
            var limit = admission.Limit(Head.Through is not null, run.To);
            var ends = at + 1 < versions.Count && versions[at + 1].From <= limit;
            var stop = Calculate(builder, reviews, admission, ends ? versions[at + 1].From.AddDays(-1) : limit);
            if (stop is null && ends && builder.IsEmpty)
                continue;
            (More, NextCutoff) = (stop is null && (ends || builder.IsFull), admission.NextCutoff);
            return await ConcludeAsync(builder, reviews, stop, limit, cancellation);
        }
    }

    private static IndexStatus? Calculate(SegmentBuilder builder, PendingReviews reviews, Admission admission, DateOnly through)
    {
        try
        {
            while (builder.Next(through) is { } calculated)
            {
                var day = calculated with { Findings = [.. calculated.Findings, .. reviews.StaleApprovals(builder, calculated)] };
                if ((admission.Refuse(day) ?? reviews.AwaitsParent(builder, day)) is { } refusal)
                    return refusal;
                builder.Keep(Admission.Admit(day));
            }

            return null;
        }
        catch (IndexException error)
        {
            // Past the end of the data, whatever else is missing may be on its way too.
            var waits =
                error is ReviewNeededException or ParentBehindException
                || (builder.Index.Derivation is null && builder.End?.Date >= builder.Market.Source.LastPriceDate);
            return new IndexStatus(waits ? Standing.Waiting : Standing.Failed, error.Message);
        }
        catch (OverflowException)
        {
            return new IndexStatus(Standing.Failed, "A figure is too large to calculate with. Check the shares, prices and rates.");
        }
    }

    private async Task<IndexHead> ConcludeAsync(
        SegmentBuilder builder,
        PendingReviews reviews,
        IndexStatus? stop,
        DateOnly limit,
        CancellationToken cancellation
    )
    {
        var (head, segment) = (Head, builder.Build(run.RunId));
        Status = stop ?? Resting(builder);
        try
        {
            var due = builder.End is not null || builder.Index.BaseDate <= limit ? reviews.Due(builder) : [];
            head = head with { Reviews = reviews.Standing(due, segment) };
            (Step, var waitsFor) = reviews.NextStep(builder, due, head.Reviews);
            if (waitsFor is not null && stop is { Standing: Standing.Waiting, Findings: [] })
                Status = stop with { Message = waitsFor };
            AwaitsApproval = head
                .Reviews.FirstOrDefault(review =>
                    !review.Applied && Approvals.AreMissing(builder.Index, builder.Market, history.Open(review))
                )
                ?.Dates.Effective;
        }
        catch (IndexException error)
        {
            (Status, head) = (new IndexStatus(Standing.Failed, error.Message), head with { Reviews = reviews.Standing(null, segment) });
        }

        if (segment is null)
            return head with { Status = Status };
        Days = segment.Days.Count;
        var first = segment.Days[0].Date;
        return await services.Store.Indices.SpliceAsync(head, head.Through, [segment], cancellation) with
        {
            Sequence = head.Sequence + 1,
            Status = Status,
            Outbox = new Outbox(first, run.RunId, first <= head.Furthest ? segment.End.Date : null),
            Furthest = head.Furthest > segment.End.Date ? head.Furthest : segment.End.Date,
        };
    }

    /// <summary>The status of an index that has run out of days to calculate.</summary>
    private IndexStatus Resting(SegmentBuilder builder) =>
        builder.Index.Derivation is not null && history.Source!.Head.Status.Standing != Standing.Published
            ? new IndexStatus(
                Standing.Waiting,
                $"Its underlying, {history.Source.Id}, is {history.Source.Head.Status.Standing.ToString().ToLowerInvariant()}."
            )
        : builder.End is not null ? new IndexStatus(Standing.Published)
        : new IndexStatus(
            Standing.Waiting,
            run.To < builder.Index.BaseDate
                ? $"Its base date, {builder.Index.BaseDate.Iso()}, is after the last day of the run."
                : $"The data has not reached its base date, {builder.Index.BaseDate.Iso()}. Drop the files for that day."
        );
}
