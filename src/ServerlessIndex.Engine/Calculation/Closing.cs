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
        others.Clear();
        basket.Mark(market.Source.Prices(Month.Of(day)), day, ordinary, others);
        foreach (var at in others)
        {
            var before = basket[at];
            if (LatestClose(before, previous, day) is { } close)
            {
                basket[at] = before with { Price = close.Price, CloseDate = close.CloseDate, PriceBeforeSplit = null };
                if (!night.Unpriced.Contains(before.Security)
                    && Plausibility.Move(before, Paid(night, before, day), close.Price, day, index.Publication.MoveLimit) is { } finding)
                {
                    night.Findings.Add(finding);
                }
            }

            carried |= basket.CloseDateAt(at) != day;
        }

        return carried;
    }

    private decimal Paid(Overnight night, Holding holding, DateOnly day) =>
        night.Evening.Payments.Where(payment => payment.Security == holding.Security)
            .Sum(payment => payment.PerShare * market.Fx.Rate(payment.Unit, holding.Listing.Unit, day));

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
