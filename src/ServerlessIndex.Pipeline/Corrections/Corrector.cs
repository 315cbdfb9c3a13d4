using System.Globalization;
using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>Corrected data would put a doubtful level in place of a published one.</summary>
internal sealed class DoubtfulCorrectionException(IReadOnlyList<Finding> findings) : IndexException(findings[0].Message)
{
    public IReadOnlyList<Finding> Findings => findings;
}

/// <summary>
/// Brings an index's published days up to a data version. Recent errors are restated. One that would change a day before the
/// restatement window is withheld, and listed with its impact.
/// </summary>
internal sealed class Corrector(Services services, IndexHistory history, string data, string runId)
{
    // With more files than this, an old error is listed once for all of them, since each takes a recalculation to assess.
    private const int MostFilesApart = 16;
    private const int RestatementsKept = 50;
    private readonly List<Correction> withheld =
    [
        .. history.Head.Corrections.Where(correction => correction.State != CorrectionState.ToRestate),
    ];

    private IndexHead Head => history.Head;

    private DateOnly Through => Head.Through!.Value;

    private MarketData Market => services.Store.Market.Open(data).Data;

    /// <summary>Whether its levels rest on another index's days, and not only on its reviews.</summary>
    private bool Follows =>
        history.Source is not null && (history.Definition.Derivation is not null || history.Definition.Actions.AcquirerFromParentReplaces);

    /// <summary>Returns the head to commit. It has an outbox if days were replaced.</summary>
    public async Task<IndexHead> ApplyAsync(CancellationToken cancellation)
    {
        var followed = Follows ? history.Source!.Head.Sequence : 0;
        if (Head.Through is null)
            return Head with { Data = data, UnderlyingSequence = followed, Reviews = Head.Data == data ? Head.Reviews : [] };
        var changes = Head.Data == data ? [] : MarketChanges.Between(services.Store.Market, Head.Data, data).For(history.Id, Through);
        var moving = changes.FindAll(change => change.MovesLevels && change.Date <= Through);
        var causes = Asked().Concat(Followed()).ToList();
        if (moving.Count > 0)
            await TriageAsync(moving, causes, cancellation);

        var tonight = changes.Count + causes.Count > 0 ? ReviewImpact.Tonight(history, changes, Market) : null;
        var next = Head with
        {
            Data = data,
            UnderlyingSequence = followed,
            Reviews = ReviewImpact.After(history, changes, Market, tonight),
        };
        if (causes.Count > 0)
            next = await RestateAsync(next, causes, tonight, cancellation);
        if (next.Outbox is not null || moving.Exists(change => withheld.Exists(correction => change.Date <= correction.Through)))
            Assess(history with { Head = next });
        return next with { Corrections = withheld };
    }

    private LateDividends LateDividendsOf(IndexHistory current) => new(current, data, withheld, Market.DecisionsFor(history.Id));

    private IEnumerable<Cause> Asked() =>
        from correction in Head.Corrections
        where correction.State == CorrectionState.ToRestate
        select new Cause(
            correction.Earliest,
            $"{correction.Cause} (restated by {correction.Ruling?.Author}: {correction.Ruling?.Reason})",
            correction.Files
        );

    /// <summary>A derived series is restated with its underlying, however far back that goes. So is a child that it gives an acquirer.</summary>
    private IEnumerable<Cause> Followed()
    {
        if (!Follows)
            yield break;
        var all = history.Source!.Head.Restatements;
        foreach (var restatement in all.Where(restatement => restatement.Sequence > Head.UnderlyingSequence))
        {
            var notice = services.Store.Objects.Get<Notice>(restatement.Notice);
            var from = all.Count == RestatementsKept && restatement == all[0] ? DateOnly.MinValue : restatement.From;
            if (from <= Through && (history.Definition.Derivation is not null || GainsAcquirer(from)))
                yield return new Cause(from, $"{history.Source.Id} was restated: {notice.Cause}", notice.Files);
        }
    }

    /// <summary>A child that met a merger before its parent did was told that the parent did not hold the acquirer.</summary>
    private bool GainsAcquirer(DateOnly from)
    {
        var known = history.Segments(from).SelectMany(segment => segment.ParentHeld).ToList();
        return history.Source!.Days(from).SelectMany(day => day.Evening.Acquirers).Except(known).Any()
            && new Recalculation(history, Head.Data!, Head.Corrections, from, Through, runId)
                .Segments.SelectMany(segment => segment.ParentHeld)
                .Except(known)
                .Any();
    }

    /// <summary>Withholds each file's changes that would alter a day before the window. All others are a cause to recalculate it.</summary>
    private async Task TriageAsync(List<Change> changes, List<Cause> causes, CancellationToken cancellation)
    {
        var window = history.DaysBack().Take(history.Definition.Publication.RestateWithin + 1).Last().Date;

        // A derived series that is following its underlying cannot be compared with what it published from that day on.
        var comparable = causes.Count > 0 && history.Definition.Derivation is not null ? causes.Min(cause => cause.From) : window;
        var old = changes.FindAll(change => change.Date < window);
        var files = old.GroupBy(change => (long?)change.Source).OrderBy(file => file.Key).ToList();
        var groups = files.Count > MostFilesApart ? [.. old.GroupBy(_ => (long?)null)] : files;
        var late = LateDividendsOf(history);
        if (old.Count > 0 && (old.Exists(late.MayUndo) || AltersBefore(old.Min(change => change.Date), withheld)))
        {
            var suspects = groups.ConvertAll(group => new Correction(
                IdOf(group.Key),
                new ChangeSet(Head.Data, data, window, group.Key),
                group.Min(change => change.Date),
                Through,
                "",
                []
            ));
            foreach (var (suspect, group) in suspects.Zip(groups).ToList())
            {
                if (
                    groups.Count > 1
                    && !group.Any(late.MayUndo)
                    && !AltersBefore(
                        suspect.Earliest,
                        [.. withheld, .. suspects.Where(other => other != suspect && !withheld.Exists(known => known.Id == other.Id))]
                    )
                )
                {
                    suspects.Remove(suspect);
                    continue;
                }

                var cause = await DescribeAsync([.. group], cancellation);
                withheld.Add(suspect with { Cause = cause.Text, Files = cause.Files });
                changes = [.. changes.Except(group)];
            }
        }

        if (changes.Count > 0 && await DescribeAsync(changes, cancellation) is var rest)
        {
            // The window starts from a published close, which will not do if an old change gives that close other shares.
            var reshapes = changes
                .Where(change => change is FactChange { New: CorporateAction or Composition or Decision })
                .Min(change => (DateOnly?)change.Date);
            causes.Add(
                rest with
                {
                    From =
                        reshapes is { } from && Before(from, withheld)?.ChangesBasket == true ? from
                        : rest.From < window ? window
                        : rest.From,
                }
            );
        }

        bool AltersBefore(DateOnly from, IReadOnlyList<Correction> without)
        {
            try
            {
                return Before(from, without)?.ChangesDays == true;
            }
            catch (Exception error) when (error is IndexException or OverflowException)
            {
                return true;
            }
        }

        Recalculation? Before(DateOnly from, IReadOnlyList<Correction> without)
        {
            var limit = comparable < window ? comparable : window;
            return from >= limit || !history.DaysBack().Any(day => day.Date < limit)
                ? null
                : new Recalculation(
                    history,
                    data,
                    [.. Head.Corrections, .. without.Where(correction => !Head.Corrections.Any(known => known.Id == correction.Id))],
                    from,
                    limit.AddDays(-1),
                    runId
                );
        }
    }

    private string IdOf(long? source) =>
        "c" + ObjectStore.HashOf(Encoding.UTF8.GetBytes(source?.ToString(CultureInfo.InvariantCulture) + data))[..7];

    private async Task<Cause> DescribeAsync(List<Change> changes, CancellationToken cancellation)
    {
        const int MostFilesNamed = 10;
        var delivered = changes
            .Where(change => change is not FactChange { New: Decision })
            .Select(change => change.Source)
            .Distinct()
            .Take(MostFilesNamed);
        var files = await services.Store.Files.OfSourcesAsync(delivered, cancellation);
        HashSet<Security> held = [.. history.Last!.End.Holdings.Select(holding => holding.Security)];
        return new Cause(changes.Min(change => change.Date), ChangeText.Of(changes, held), [.. files.Select(file => file.Name).Distinct()]);
    }

    private async Task<IndexHead> RestateAsync(IndexHead head, List<Cause> causes, ReviewRef? tonight, CancellationToken cancellation)
    {
        var redone = new Recalculation(history, data, withheld, causes.Min(cause => cause.From), Through, runId);
        if (!redone.ChangesDays && !redone.ChangesEnd)
            return head;
        if (redone.Doubts.Count > 0)
            throw new DoubtfulCorrectionException(redone.Doubts);
        var notice = await services.Store.Objects.PutAsync(
            new Notice(
                string.Join("; ", causes.Select(cause => cause.Text)),
                [.. causes.SelectMany(cause => cause.Files).Distinct()],
                redone.Restated(),
                services.Clock.GetUtcNow()
            ),
            cancellation
        );
        head = await services.Store.Indices.SpliceAsync(
            head,
            redone.KeepThrough,
            redone.Kept is { } kept ? [kept, .. redone.Segments] : redone.Segments,
            cancellation
        );
        var used = redone.Segments.SelectMany(segment => segment.Reviews.Values).ToHashSet();
        return head with
        {
            Sequence = head.Sequence + 1,
            Outbox = new Outbox(redone.From, runId, Through, notice),
            Restatements = [.. head.Restatements.TakeLast(RestatementsKept - 1), new Restatement(head.Sequence + 1, redone.From, notice)],

            // A review that is still to come was made from members and levels that may now differ.
            Reviews =
            [
                .. Head
                    .Reviews.Select(review => head.Reviews.FirstOrDefault(assessed => assessed.Dates == review.Dates) ?? review)
                    .Concat(redone.NewReviews)
                    .OrderBy(review => review.Dates.Effective)
                    .Select(review =>
                        (
                            Review: review,
                            Applied: used.Contains(review.Fixed ?? "")
                                || (review.Applied && (review.Dates.IsLaunch || review.Dates.Effective < head.Through))
                        )
                    )
                    .Where(one =>
                        one.Applied
                        || (one.Review.Dates.Effective == head.Through && (one.Review.Applied || one.Review.Dates == tonight?.Dates))
                    )
                    .Select(one => one.Review with { Applied = one.Applied }),
            ],
        };
    }

    /// <summary>Works out what restating each open correction would do now. One that later data has undone is forgotten.</summary>
    private void Assess(IndexHistory current)
    {
        foreach (var correction in withheld.Where(correction => correction.State != CorrectionState.Stands).ToList())
        {
            var at = withheld.IndexOf(correction);
            if (CorrectionImpact.Assess(current, data, withheld, correction, LateDividendsOf(current)) is { } assessed)
                withheld[at] = assessed;
            else
                withheld.RemoveAt(at);
        }
    }

    /// <param name="From">The first day to calculate again.</param>
    private sealed record Cause(DateOnly From, string Text, IReadOnlyList<string> Files);
}
