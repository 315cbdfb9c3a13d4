using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Derived;

/// <summary>A monthly hedge: each foreign currency is sold a month forward, and the forwards are marked to an interpolated rate.</summary>
internal sealed class CurrencyHedge(decimal ratio, Currency investor, MarketData market, decimal moveLimit)
{
    // Beyond this, a forward set against today's spot rate would pass off a currency move as forward points.
    private const int OldestForwardDays = 7;

    public DerivedState Step(DerivedState state, Day day, decimal underlying, List<Finding> findings, out decimal level)
    {
        var book = state.Hedge is { } open && Month.Of(day.Date) == Month.Of(state.Latest.Date) ? open : Roll(state, findings);
        var remaining = (decimal)(day.MonthEnd.Day - day.Date.Day) / day.MonthEnd.Day;
        var gain = 0m;
        foreach (var forward in book.Forwards)
        {
            var spot = SpotRate(forward.Currency, state.Latest.Date, day.Date, findings);
            var marked = remaining == 0m ? spot : spot + (remaining * (ForwardRate(forward.Currency, day.Date, findings) - spot));
            gain += forward.Weight * forward.Spot * ((1m / forward.Rate) - (1m / marked));
        }

        level = (book.Start.Level * underlying / book.Start.Underlying) + (book.SizingLevel * ratio * gain);
        return state with { Hedge = book };
    }

    private HedgeBook Roll(DerivedState state, List<Finding> findings)
    {
        var (start, sizing) = (state.Latest, state.Earlier);
        var total = sizing.Exposures.Sum(exposure => exposure.Value);
        var forwards = sizing
            .Exposures.Where(exposure => exposure.Currency != investor)
            .GroupBy(exposure => exposure.Currency)
            .Select(held => new Forward(
                held.Key,
                held.Sum(exposure => exposure.Value) / total,
                market.Fx.Rate(investor, held.Key, sizing.Date),
                ForwardRate(held.Key, start.Date, findings)
            ));
        return new HedgeBook(start with { Exposures = [] }, sizing.Level, [.. forwards]);
    }

    /// <summary>The underlying's checks may miss it: its fixing may be another, or its basket may have lost the currency.</summary>
    private decimal SpotRate(Currency foreign, DateOnly previous, DateOnly day, List<Finding> findings)
    {
        var (was, spot) = (market.Fx.Rate(investor, foreign, previous), market.Fx.Rate(investor, foreign, day));
        if (Completeness.Rate(market, investor, foreign, day) is { } late)
            findings.Add(late with { Subject = foreign.Code });
        if (Plausibility.Rate(market.Fx, investor, foreign, (previous, was), (day, spot), moveLimit) is { } odd)
            findings.Add(odd with { Subject = foreign.Code });
        return spot;
    }

    private decimal ForwardRate(Currency foreign, DateOnly day, List<Finding> findings)
    {
        var quote = market.Fx.Find(investor, foreign, day, Tenor.OneMonth);
        if (quote is null || quote.Date < day.AddDays(-OldestForwardDays))
        {
            throw new MissingDataException(
                $"There is no one-month forward between {investor} and {foreign} for {day.Iso()} or the week before. Deliver one in the fx feed, with tenor 1M."
            );
        }

        if (quote.Date < day && market.Calendars["FX"].IsOpen(day))
        {
            var kind =
                market.Fx.Find(investor, foreign, DateOnly.MaxValue, Tenor.OneMonth)!.Date > day
                    ? FindingKind.Note
                    : FindingKind.Incomplete;
            findings.Add(
                new Finding(
                    day,
                    kind,
                    foreign.Code,
                    $"There is no one-month {investor}/{foreign} forward for {day.Iso()}: the last is of {quote.Date.Iso()}."
                )
            );
        }

        if (Plausibility.Forward(investor, foreign, day, market.Fx.Rate(investor, foreign, day), quote.Rate) is { } odd)
            findings.Add(odd);
        return quote.Rate;
    }
}
