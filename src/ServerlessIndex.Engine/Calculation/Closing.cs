using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Brings an opening basket to a day's closing prices, and notes those that are hard to believe.</summary>
internal sealed class Closing(IndexDefinition index, MarketData market)
{
    private readonly List<int> others = [];

    // A little inside the limit, so that a close exactly on it is judged in decimals.
    private readonly double ordinary = (double)index.Publication.MoveLimit * 1.000001;

    /// <summary>Returns whether any holding has no close dated that day.</summary>
    public bool Mark(Overnight night, DateOnly previous, DateOnly day)
    {
        var (basket, carried) = (night.Basket, false);
        var watched = Watched(night);
        others.Clear();
        basket.Mark(market.Source.Prices(Month.Of(day)), day, ordinary, others);
        foreach (var at in others)
        {
            var before = basket[at];
            if (LatestClose(before, previous, day) is { } close)
            {
                basket[at] = before with { Price = close.Price, CloseDate = close.CloseDate, PriceBeforeSplit = null };
                if (watched?.Exists(holding => holding.Security == before.Security) != true)
                    Judge(night, before, day);
            }

            carried |= basket.CloseDateAt(at) != day;
        }

        watched?.ForEach(before => Judge(night, before, day));
        return carried;
    }

    /// <summary>The opening holdings whose close is in doubt even if it has hardly moved, because they have paid something out.</summary>
    private static List<Holding>? Watched(Overnight night) =>
        night.Paid.Count + night.Unpriced.Count == 0
            ? null
            : [.. night.Paid.Keys.Union(night.Unpriced.Select(action => action.Security)).Select(security => night.Basket[night.Basket.PlaceOf(security)])];

    private void Judge(Overnight night, Holding before, DateOnly day)
    {
        var now = night.Basket[night.Basket.PlaceOf(before.Security)];

        // A dividend that is not less than the price has a finding already.
        var paid = night.Paid.GetValueOrDefault(before.Security);
        if (paid >= before.Price && paid > 0m)
            return;
        foreach (var action in night.Unpriced.Where(action => action.Security == before.Security))
        {
            var child = night.Basket[night.Basket.PlaceOf(action.Other!)];
            if (now.CloseDate < action.Date || child.Price == 0m)
            {
                night.Findings.Add(Plausibility.Unpriced(action, day, child.Price == 0m ? child.Security : now.Security));
                return;
            }

            paid += child.Price * market.Fx.Rate(child.Listing.Unit, now.Listing.Unit, day) * action.New!.Value / (action.Old ?? 1m);
        }

        if (now.CloseDate != before.CloseDate && Plausibility.Move(before, paid, now.Price, day, index.Publication.MoveLimit) is { } finding)
            night.Findings.Add(finding);
    }

    /// <summary>A close newer than the holding's. It may be from a day on which the index was not calculated.</summary>
    private Quote? LatestClose(Holding holding, DateOnly previous, DateOnly day)
    {
        var (security, unit) = (holding.Security, holding.Listing.Unit);
        for (var date = day; date > holding.CloseDate && date > previous; date = date.AddDays(-1))
        {
            if (market.Source.Prices(Month.Of(date))?.Get(date.Day, security) is not { Close: not 0 } cell)
                continue;
            var quotedIn = cell.Currency ?? (date == day ? unit : market.Prices.ListedUnit(security, date) ?? unit);
            return market.Prices.Carry(security, new Quote(Ticks.ToPrice(cell.Close) * market.Fx.Rate(quotedIn, unit, date), unit, date), day);
        }

        return null;
    }
}
