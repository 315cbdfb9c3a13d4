using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Brings an opening basket to a day's closing prices, and notes those that are hard to believe.</summary>
internal sealed class Closing(IndexDefinition index, MarketData market)
{
    private readonly List<int> others = [];
    private readonly List<Holding> watched = [];

    // A little inside the limit, so that a close exactly on it is judged in decimals.
    private readonly double ordinary = (double)index.Publication.MoveLimit * 1.000001;

    /// <summary>Returns whether any holding has no close dated that day.</summary>
    public bool Mark(Overnight night, DateOnly previous, DateOnly day)
    {
        var (basket, carried) = (night.Basket, false);
        Watch(night);
        others.Clear();
        basket.Mark(market.Source.Prices(Month.Of(day)), day, ordinary, others);
        foreach (var at in others)
        {
            var before = basket[at];
            if (LatestClose(before, previous, day) is { } close)
            {
                basket[at] = before with { Price = close.Price, CloseDate = close.CloseDate, PriceBeforeSplit = null };
                if (!IsWatched(before.Security))
                    Judge(night, before, day);
            }

            carried |= basket.CloseDateAt(at) != day;
        }

        foreach (var before in watched)
            Judge(night, before, day);
        return carried;
    }

    /// <summary>Notes the opening holdings whose close is in doubt even if it has hardly moved, because they have paid something out.</summary>
    private void Watch(Overnight night)
    {
        watched.Clear();
        foreach (var payer in night.Paid.Keys)
            watched.Add(night.Basket[night.Basket.PlaceOf(payer)]);
        foreach (var action in night.Unpriced)
        {
            if (!IsWatched(action.Security))
                watched.Add(night.Basket[night.Basket.PlaceOf(action.Security)]);
        }
    }

    private bool IsWatched(Security security) => watched.Exists(holding => holding.Security == security);

    private void Judge(Overnight night, Holding before, DateOnly day)
    {
        var (basket, now) = (night.Basket, night.Basket.PlaceOf(before.Security));

        // A dividend that is not less than the price has a finding already.
        var paid = night.Paid.GetValueOrDefault(before.Security);
        if (paid >= before.Price && paid > 0m)
            return;
        foreach (var action in night.Unpriced)
        {
            if (action.Security != before.Security)
                continue;
            var child = basket[basket.PlaceOf(action.Other!)];
            if (basket.CloseDateAt(now) < action.Date || child.Price == 0m)
            {
                night.Findings.Add(Plausibility.Unpriced(action, day, child.Price == 0m ? child.Security : before.Security));
                return;
            }

            paid +=
                child.Price * market.Fx.Rate(child.Listing.Unit, basket.ListingAt(now).Unit, day) * action.New!.Value / (action.Old ?? 1m);
        }

        if (
            basket.CloseDateAt(now) != before.CloseDate
            && Plausibility.Move(before, paid, basket.PriceAt(now), day, index.Publication.MoveLimit) is { } finding
        )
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
            return market.Prices.Carry(
                security,
                new Quote(Ticks.ToPrice(cell.Close) * market.Fx.Rate(quotedIn, unit, date), unit, date),
                day
            );
        }

        return null;
    }
}
