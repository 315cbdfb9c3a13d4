using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Turns a fixed review or a supplied composition into a basket at one day's close.</summary>
/// <param name="held">The basket that it replaces. A name that stays keeps the price that it had in the level.</param>
internal sealed class Rebalancer(IndexDefinition index, MarketData market, Listings listings, DateOnly day, DayRates rates, Basket? held)
{
    public (Basket Basket, Rebalancing Record) From(Review review)
    {
        var removed = market
            .DecisionsFor(index.Id)
            .Where(decision => decision.Kind == DecisionKind.Remove && decision.Date >= review.Dates.Selection && decision.Date <= day)
            .Select(decision => decision.Security)
            .ToHashSet();
        var lines = new List<(Holding, decimal?)>(review.Lines!.Count);
        foreach (var line in review.Lines)
        {
            if ((removed.Count > 0 && removed.Contains(line.Security)) || market.IsGone(line.Security, day))
                continue;
            lines.Add((Priced(line.Security, Followed(line.Security, line.IndexShares, review.Dates.Pricing)), line.TargetWeight));
        }

        return Build(review.Dates.Effective, lines);
    }

    /// <param name="worth">What a basket given by weights is to be worth.</param>
    public (Basket Basket, Rebalancing Record) From(Composition composition, decimal worth)
    {
        var lines = composition
            .Lines.Where(line => line.Amount > 0m)
            .Select(line => (Holding: Priced(line.Security), line.Amount))
            .Where(line => !WasRemoved(line.Holding))
            .ToList();
        var total = lines.Sum(line => line.Amount);
        return Build(
            day,
            lines.ConvertAll<(Holding, decimal?)>(line =>
                composition.ByWeight
                    ? (line.Holding with { Shares = worth * (line.Amount / total) / UnitValue(line.Holding) }, line.Amount / total)
                    : (line.Holding with { Shares = Followed(line.Holding.Security, line.Amount, composition.Date) }, null)
            )
        );
    }

    /// <summary>Index shares that were fixed on an earlier day, taken through the share-changing actions since.</summary>
    private decimal Followed(Security security, decimal shares, DateOnly fixedOn) =>
        fixedOn >= day || !market.Actions.HasEvent(security, fixedOn, day)
            ? shares
            : market
                .Prices.ShareChanges(security, fixedOn, day, index.Actions.RightsAtAnyPrice)
                .Aggregate(shares, (count, change) => index.Follow(count, change.Close, change.Adjustment));

    private decimal UnitValue(Holding holding) =>
        holding.Price > 0m
            ? holding.Price * rates[holding.Listing.Unit]
            : throw new MissingDataException($"{holding.Security} has a weight on {day.Iso()} but no price yet. Deliver its close.");

    /// <summary>A sponsor's basket stands, unless it names a security that has not traded since it was removed.</summary>
    private bool WasRemoved(Holding holding) =>
        (held is null || held.PlaceOf(holding.Security) < 0)
        && market.Actions.Between(holding.CloseDate, day).Any(action => action.Security == holding.Security && action.Type.Removes());

    private Holding Priced(Security security, decimal shares = 0m) =>
        held?.PlaceOf(security) is >= 0 and var at
            ? held.Resized(at, shares)
            : listings.Enter(security, day, rates) with
            {
                Shares = shares.Rounded(ExactValue.ShareDecimals),
            };

    private (Basket, Rebalancing) Build(DateOnly effective, List<(Holding Holding, decimal? Target)> targets)
    {
        var basket = new Basket(targets.Select(line => line.Holding));
        var value = basket.Value(rates);
        if (value <= 0m)
            throw new IndexException($"The basket effective on {effective.Iso()} is empty. Check its composition or its review.");
        var (heldValue, bought) = (held?.Value(rates) ?? 0m, 0m);
        var growth = (double)value / (double)heldValue;
        var lines = new RebalancedLine[targets.Count];
        for (var at = 0; at < lines.Length; at++)
        {
            var (holding, target) = targets[at];
            var shares = basket.SharesAt(basket.PlaceOf(holding.Security));
            var price = holding.Price * rates[holding.Listing.Unit];
            var weight = shares * price / value;
            var before = held?.PlaceOf(holding.Security) is >= 0 and var was ? held.SharesAt(was) : (decimal?)null;

            // Doubles tell most of the names that are sold, which spares them a division.
            if (!((double)before.GetValueOrDefault() * growth > (double)shares * 1.000001 && weight > 1e-15m))
                bought += Math.Max(0m, weight - (before * price / heldValue ?? 0m));
            lines[at] = new RebalancedLine(holding.Security, target ?? weight, weight, shares);
        }

        return (basket, new Rebalancing(effective, lines) { Turnover = held is null ? 0m : bought });
    }
}

internal static class IndexShares
{
    /// <summary>What a share-changing action makes of index shares, whether they are held or only fixed.</summary>
    public static decimal Follow(this IndexDefinition index, decimal shares, decimal close, Adjustment adjustment) =>
        index.Actions.PriceWeighted || adjustment.ShareFactor == 1m ? shares
        : adjustment.Paid && index.Actions.RightsKeepWeight ? (shares * close / adjustment.Price).Rounded(index.Precision.Actions)
        : adjustment.Apply(shares).Rounded(index.Precision.Actions);
}
