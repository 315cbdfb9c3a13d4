using System.Security.Cryptography;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Records and revokes decisions. Each makes a new data version, so the next run treats it as it would a vendor's file.</summary>
internal sealed class Decisions(Services services)
{
    /// <summary>Oldest first, the revoked ones too.</summary>
    public async Task<List<Decision>> AllAsync(CancellationToken cancellation) =>
        [.. (await services.Store.Market.CurrentAsync(cancellation)).All<Decision>(Feed.Decisions).OrderBy(decision => decision.Source)];

    /// <summary>Checks decisions against the indices and the data, and records them all or none.</summary>
    public async Task<List<Decision>> DecideAsync(IReadOnlyList<Decision> decisions, CancellationToken cancellation)
    {
        var market = (await services.Store.Market.CurrentAsync(cancellation)).Data;
        var known = (await AllAsync(cancellation)).Select(decision => decision.Id).ToHashSet();
        var fresh = decisions.Where(decision => !known.Contains(decision.Id)).ToList();
        foreach (var decision in fresh)
        {
            await CheckTimelyAsync(decision, cancellation);

            // A file of decisions may come before the data, and its rows may build on each other.
            if (decisions.Count == 1 && decision.Id == "")
                await CheckSubjectAsync(decision, market, cancellation);
        }

        return await RecordAsync(fresh, cancellation);
    }

    /// <summary>A decision with no id gets one. One whose id is on record is left as it is there.</summary>
    public async Task<List<Decision>> RecordAsync(IReadOnlyList<Decision> decisions, CancellationToken cancellation)
    {
        var now = services.Clock.GetUtcNow();
        var dated = decisions
            .Select(decision =>
                DecisionFile.Check(decision) is { } problem
                    ? throw new IndexException(char.ToUpperInvariant(problem[0]) + problem[1..])
                    : decision with
                    {
                        Id = decision.Id == "" ? "d" + Token() : decision.Id,
                        RecordedAt = now,
                    }
            )
            .ToList();
        await services.Store.Market.AmendAsync(
            (current, draft) =>
            {
                var known = current.All<Decision>(Feed.Decisions).ToList();
                var source = known.Select(decision => decision.Source).Append(Stamps.Of(now)).Max();
                foreach (var decision in dated.ExceptBy(known.Select(decision => decision.Id), decision => decision.Id))
                    draft.Add(decision with { Source = ++source });
            },
            cancellation
        );
        return dated;
    }

    public async Task<Decision> RevokeAsync(string id, string author, string reason, CancellationToken cancellation)
    {
        var decision = (await AllAsync(cancellation)).Find(decision => decision.Id == id)
            ?? throw new NotFoundException($"There is no decision \"{Spelling.Short(id)}\". \"sindex decisions\" lists them.");
        CheckSigned(author, reason);
        if (decision.Revoked is null)
            await CheckTimelyAsync(decision, cancellation);
        await WithdrawAsync(id, author, reason, cancellation);
        return decision;
    }

    public Task WithdrawAsync(string id, string author, string reason, CancellationToken cancellation) =>
        services.Store.Market.AmendAsync(
            (current, draft) =>
            {
                foreach (
                    var decision in current.All<Decision>(Feed.Decisions).Where(decision => decision.Id == id && decision.Revoked is null)
                )
                    draft.Add(decision with { Revoked = new Revocation(author, reason, services.Clock.GetUtcNow()) });
            },
            cancellation
        );

    /// <summary>Lets through what the gate has found on a day: those very figures, and no others that are delivered later.</summary>
    /// <param name="date">Null means the day that the index is stuck on.</param>
    /// <param name="subject">Null means all that it found.</param>
    public async Task<List<Finding>> AcceptAsync(
        string index,
        DateOnly? date,
        string? subject,
        string author,
        string reason,
        CancellationToken cancellation
    )
    {
        var head = (await IndexHistory.LoadAsync(services.Store, index, cancellation)).Head;
        var open = head
            .Status.Findings.Where(finding => finding.Kind != FindingKind.Unapproved)
            .Concat(
                head.Corrections.Where(correction => correction.State == CorrectionState.Pending)
                    .SelectMany(correction => correction.Findings)
                    .Where(finding => finding.Kind == FindingKind.Implausible)
            )
            .ToList();
        var findings = open.FindAll(finding =>
            finding.Date == (date ?? head.Status.Date) && finding.Subject == (subject ?? finding.Subject)
        );
        if (findings.Count == 0)
        {
            throw new IndexException(
                open.Count == 0
                    ? $"{index} has nothing to accept: no day of it is held or lacks data."
                    : $"{index} has no such finding. Its first is about {open[0].Subject} on {open[0].Date.Iso()}."
            );
        }

        await RecordAsync(
            findings.ConvertAll(finding => new Decision(finding.Date, DecisionKind.Accept, "", author, reason)
            {
                Index = index,
                Security = Security.Of(finding.Subject),
                Price = finding.Value,
            }),
            cancellation
        );
        return findings;
    }

    /// <param name="effective">Null means the next review that needs it.</param>
    public async Task<PendingApproval> ApproveAsync(
        string index,
        DateOnly? effective,
        string author,
        string reason,
        CancellationToken cancellation
    )
    {
        var history = await IndexHistory.LoadAsync(services.Store, index, cancellation);
        var coming = history
            .Head.Reviews.Where(review =>
                !review.Applied && services.Store.Catalog.Definition(review.Definition).Publication.ReviewsNeedApproval
            )
            .ToList();
        var review = coming.Find(review => review.Dates.Effective == (effective ?? review.Dates.Effective))
            ?? throw new IndexException(
                coming.Count > 0 ? $"{index} has no such review to approve. The next is effective on {coming[0].Dates.Effective.Iso()}."
                : history.Definition.Publication.ReviewsNeedApproval
                    ? $"{index} has no review to approve. One can be approved once its selection day is published."
                : $"The definition of {index} does not ask for approvals."
            );
        var id = $"{Approvals.IdFor(history.Open(review))}-{Token()[..4]}";
        await RecordAsync([new Decision(review.Dates.Effective, DecisionKind.Approve, id, author, reason) { Index = index }], cancellation);
        return new PendingApproval(index, review.Dates.Effective);
    }

    public static void CheckSigned(string author, string reason)
    {
        if (string.IsNullOrWhiteSpace(author) || string.IsNullOrWhiteSpace(reason))
            throw new IndexException("A decision needs an author and a reason, for the record.");
    }

    private static string Token() => RandomNumberGenerator.GetHexString(9, lowercase: true);

    private static bool ShapesReview(Decision decision) =>
        decision.Kind is DecisionKind.Exclude or DecisionKind.Include or DecisionKind.Move or DecisionKind.Rebalance;

    private static bool IsTradedOn(string exchange, MarketData market) =>
        market.Source.LastPriceDate is { } last
        && market
            .Source.Prices(Month.Of(last))!
            .Securities.Any(security => market.Attributes["exchange"].On(security, last)?.Text == exchange);

    /// <summary>A review that has taken effect is never run again, so a decision about it would be on record and do nothing.</summary>
    private async Task CheckTimelyAsync(Decision decision, CancellationToken cancellation)
    {
        var catalog = await services.Store.Catalog.CurrentAsync(cancellation);
        if (decision.Index is { } named && !catalog.Indices.ContainsKey(named))
            throw IndexHistory.Unknown(catalog, named);
        var day = decision.To < decision.Date ? decision.To.Value : decision.Date;
        foreach (
            var id in !ShapesReview(decision) ? []
            : decision.Index is { } index ? [index]
            : catalog.Indices.Keys
        )
        {
            if (
                (await services.Store.Indices.HeadAsync(id, cancellation)).Head is { Through: { } through, Reviews: [var launch, ..] }
                && (day < through || day == launch.Dates.Effective)
            )
                throw new IndexException(
                    $"{id} is published through {through.Iso()}, so a review of {day.Iso()} has taken effect. Make the change with an extra rebalance."
                );
        }
    }

    /// <summary>A misspelt security or a wrong date would otherwise be on record and silently do nothing.</summary>
    private async Task CheckSubjectAsync(Decision decision, MarketData market, CancellationToken cancellation)
    {
        var history = decision.Index is null ? null : await IndexHistory.LoadAsync(services.Store, decision.Index, cancellation);
        if (
            decision.Security is { } security
            && market.Prices.LastClose(security, DateOnly.MaxValue) is null
            && market.Attributes["currency"].On(security, DateOnly.MaxValue) is null
        )
            throw new IndexException(
                $"No file that has been taken in has a security \"{Spelling.Short(security.Id)}\". Use its id, as in the prices feed."
            );
        if (
            decision.Kind == DecisionKind.Keep
            && !market.Actions.Of(decision.Security!).Any(action => action.Date == decision.Date && action.Type.Removes())
        )
            throw new IndexException(
                $"{decision.Security} has no merger, delisting, bankruptcy or conversion with an ex-date of {decision.Date.Iso()}. Give that action's ex-date."
            );
        if (decision.Exchange is { } exchange && exchange != "FX" && !Exchanges.IsKnown(exchange) && !IsTradedOn(exchange, market))
            throw new IndexException(
                $"\"{Spelling.Short(exchange)}\" is no exchange that is built in or that a security trades on. Give its MIC, such as XNYS."
            );
        if (!ShapesReview(decision))
            return;
        if (history?.Definition.Review is null)
            throw new IndexException("A decision about a review needs --index, and an index that has rules of its own.");
        if (decision.Kind != DecisionKind.Rebalance && new Projection(history, market).Scheduled(decision.Date) is null)
            throw new IndexException(
                $"{history.Id} has no review effective on {decision.Date.Iso()}. \"sindex schedule {history.Id}\" lists them."
            );
    }
}
