using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Rebalances on demand: the scheduled review of a day, an extra one, or a supplied index's composition.</summary>
internal sealed class Rebalances(Services services)
{
    public static void CheckDate(IndexHistory history, DateOnly effective)
    {
        if (history.Definition.Derivation is { } derivation)
            throw new IndexException($"{history.Id} has no basket of its own. Rebalance {derivation.Index}, which it is derived from.");
        if (effective < history.Definition.BaseDate)
            throw new IndexException($"{history.Id} starts on {history.Definition.BaseDate.Iso()}. Choose that day or a later one.");
        if (effective < history.Head.Through)
            throw new IndexException(
                $"{history.Id} is published through {history.Head.Through.Value.Iso()}, and a rebalance cannot change its past. Choose that day or a later one."
            );
    }

    /// <summary>Records an extra review as a decision. A scheduled review or a composition is on record already.</summary>
    public async Task RecordAsync(RebalanceRequest request, CancellationToken cancellation)
    {
        var (store, decisions) = (services.Store, new Decisions(services));
        var (history, market) = (
            await IndexHistory.LoadAsync(store, request.Index, cancellation),
            await store.Market.CurrentAsync(cancellation)
        );
        var extra = market
            .Data.DecisionsFor(history.Id)
            .FirstOrDefault(decision => decision.Kind == DecisionKind.Rebalance && decision.Date == request.Effective);
        if (extra is null)
        {
            CheckDate(history, request.Effective);
            if (Extra(new Projection(history, market.Data), history, request) is not { } needed)
                return;
            extra = (await decisions.RecordAsync([needed], cancellation))[0];
        }

        // A run that pinned older data may be passing this day right now. Replacing the head stops it, or shows that it has.
        var version = (await store.Market.HeadAsync(cancellation)).Head.Version;
        var head = await store.Indices.UpdateAsync(
            history.Id,
            now => now.Through > request.Effective ? now : now with { Required = version },
            cancellation
        );
        if (
            head.Through > request.Effective
            && !store.Market.Open(head.Data).Data.DecisionsFor(history.Id).Any(decision => decision.Id == extra.Id)
        )
        {
            await decisions.WithdrawAsync(extra.Id, request.Author, "The index was published past this day first.", cancellation);
            CheckDate(history with { Head = head }, request.Effective);
        }
    }

    /// <summary>What the rebalance would do, on the data that has been taken in. It stores nothing.</summary>
    /// <returns>The sheets <c>rebalance</c>, <c>changes</c> and <c>warnings</c>.</returns>
    public async Task<Dossier> PreviewAsync(string index, DateOnly effective, CancellationToken cancellation)
    {
        var (history, market) = (
            await IndexHistory.LoadAsync(services.Store, index, cancellation),
            await services.Store.Market.CurrentAsync(cancellation)
        );
        CheckDate(history, effective);
        var projection = new Projection(history, market.Data);
        var extra = Extra(projection, history, new RebalanceRequest(index, effective, "preview", "preview"));
        if (extra is not null)
        {
            var draft = new MarketDraft(market);
            draft.Add(extra);
            projection = new Projection(history, new MarketData(draft));
        }

        var known = market.LastPriceDate
            ?? throw new IndexException("There are no prices yet. Drop vendor files, and take them in with: sindex run");
        var before = projection.CloseBy(effective < known ? effective : known);
        var calculator = new Calculator(projection.Index, projection.Market, projection, before);
        var review = projection.Index.Review is null ? null : projection.Review(projection.Scheduled(effective)!, known);
        var after = review is null ? calculator.ProForma(CompositionOn(projection, effective)) : calculator.ProForma(review);
        var kind =
            review is null ? "composition"
            : review.Dates.IsLaunch ? "launch"
            : (extra is null ? "" : "extra ") + review.Dates.Kind.ToString().ToLowerInvariant();
        return BasketChanges.Of(
            projection.Market,
            index,
            effective,
            kind,
            effective == projection.Index.BaseDate ? null : before,
            after,
            review?.Warnings ?? []
        );
    }

    private static Composition CompositionOn(Projection projection, DateOnly effective) =>
        new SuppliedBaskets(projection.Index.Id, projection.Market).Latest(effective.AddDays(-1), effective)?.Composition
        ?? throw new IndexException(
            $"The compositions feed has no basket for {projection.Index.Id} dated {effective.Iso()}. Drop a file that has one."
        );

    /// <summary>The decision that a rebalance needs, if it needs one.</summary>
    private static Decision? Extra(Projection projection, IndexHistory history, RebalanceRequest request)
    {
        var (index, effective) = (projection.Index, request.Effective);
        if (index.Review is null)
            _ = CompositionOn(projection, effective);
        if (index.Review is null || projection.Scheduled(effective) is not null)
            return null;
        if (!projection.Market.Calendars[index.Calendar.Exchange ?? ""].IsOpen(effective))
            throw new IndexException(
                $"{index.Id} is not calculated on {effective.Iso()}, so it has no close to rebalance at. Choose a business day."
            );
        if (history.Source is { } parent && new Projection(parent, projection.Market).Scheduled(effective) is null)
            throw new IndexException(
                ParentReviews.Missing(index, new ReviewDates(ReviewKind.Rebalance, effective, effective, effective, effective))
            );
        return new Decision(effective, DecisionKind.Rebalance, "", request.Author, request.Reason) { Index = index.Id };
    }
}
