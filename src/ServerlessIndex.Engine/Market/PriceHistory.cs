namespace ServerlessIndex.Engine.Market;

/// <summary>A security's price on a day.</summary>
/// <param name="CloseDate">The day of the close that it comes from.</param>
internal readonly record struct Quote(decimal Price, Currency Unit, DateOnly CloseDate);

/// <summary>The settings of an index that bear on a price, so that one carried outside its basket agrees with one carried inside.</summary>
internal sealed record PriceRules(Currency AssumedCurrency, bool SpecialDividendsAreRegular = false, bool RightsAtAnyPrice = false);

/// <summary>Prices and share counts on any day, with corporate actions taken into account.</summary>
internal sealed class PriceHistory(MarketData market, PriceRules rules)
{
    private AttributeColumn? currencies;
    private AttributeColumn? shares;

    /// <summary>The currency that the <c>securities</c> feed gives for a day.</summary>
    public Currency? ListedUnit(Security security, DateOnly day) =>
        (currencies ??= market.Attributes["currency"]).On(security, day)?.Currency;

    /// <summary>The unit of a price whose row names none. Where the data leaves no doubt, it need not be stated.</summary>
    public Currency UnitOf(Security security, DateOnly day)
    {
        if (ListedUnit(security, day) is { } unit)
            return unit;
        return currencies!.Securities.All(other => (ListedUnit(other, day) ?? rules.AssumedCurrency) == rules.AssumedCurrency)
            ? rules.AssumedCurrency
            : throw new MissingDataException(
                $"{security} has no currency on {day.Iso()}. Deliver it in the securities feed, in a row dated that day or earlier."
            );
    }

    /// <summary>The last row on or before a day, as delivered.</summary>
    public (DateOnly Date, PriceCell Cell)? LastClose(Security security, DateOnly day)
    {
        if (market.Source.SpanOf(Feed.Prices) is not var (first, last))
            return null;
        var current = Month.Of(day);
        for (var month = new Month(Math.Min(current.Number, last.Number)); month.Number >= first.Number; month = month.Previous)
        {
            if (market.Source.Prices(month) is not { } prices || prices.SlotOf(security) is not (>= 0 and var slot))
                continue;
            for (var at = month == current ? day.Day : 31; at >= 1; at--)
            {
                if (prices[at] is { } column && column.CloseAt(slot) != 0)
                    return (month.Day(at), column[slot]);
            }
        }

        return null;
    }

    /// <summary>The last close on or before a day, in the security's quote unit, adjusted for the actions since.</summary>
    public Quote? On(Security security, DateOnly day)
    {
        if (LastClose(security, day) is not var (date, cell))
            return null;
        var unit = cell.Currency is null ? UnitOf(security, date) : ListedUnit(security, date) ?? cell.Currency;
        var price = Ticks.ToPrice(cell.Close) * market.Fx.Rate(cell.Currency ?? unit, unit, date);
        return Carry(security, new Quote(price, unit, date), day);
    }

    /// <summary>Takes a close through the security's price-adjusting actions, up to a day.</summary>
    public Quote Carry(Security security, Quote close, DateOnly day)
    {
        if (close.CloseDate == day)
            return close;
        foreach (var action in market.Actions.Between(close.CloseDate, day))
        {
            if (
                action.Security == security
                && action.Type < ActionType.Dividend
                && !(action.Type == ActionType.SpecialDividend && rules.SpecialDividendsAreRegular)
            )
                close = close with { Price = Adjust(action, close.Price, close.Unit, rules.RightsAtAnyPrice).Price };
        }

        return close;
    }

    /// <summary>
    /// The cash figure of an action, in a unit, at a day's rates: its amount or price, or else the last close of the security that it
    /// hands out.
    /// </summary>
    public decimal? CashOf(CorporateAction action, Currency quoteUnit, DateOnly day)
    {
        if ((action.Type is ActionType.Dividend or ActionType.SpecialDividend ? action.Amount : action.Price) is { } cash)
            return action.Currency is null ? cash : cash * market.Fx.Rate(action.Currency, quoteUnit, day);
        return
            action is { Type: ActionType.Distribution or ActionType.SpinOff, Other: { } child }
            && On(child, action.Date.AddDays(-1)) is { } quote
            ? quote.Price * market.Fx.Rate(quote.Unit, quoteUnit, day)
            : null;
    }

    /// <summary>The share-changing actions with an ex-date after one day and up to another, each with the close that it adjusts.</summary>
    /// <remarks>Only rights depend on that close. On an ex-date with none it is given as zero, and no old prices are read.</remarks>
    public IEnumerable<(decimal Close, Adjustment Adjustment)> ShareChanges(
        Security security,
        DateOnly after,
        DateOnly through,
        bool rightsAtAnyPrice = false
    )
    {
        var actions = market.Actions.EventsOf(security);
        var (exDate, quote) = (DateOnly.MinValue, default(Quote));
        foreach (var action in actions)
        {
            if (action.Date <= after || action.Date > through || !action.Type.ChangesShares())
                continue;
            if (action.Date != exDate)
            {
                exDate = action.Date;
                quote = (HasRights(actions, exDate) ? On(security, exDate.AddDays(-1)) : null)
                    ?? new Quote(0m, action.Currency ?? rules.AssumedCurrency, after);
            }

            var adjustment = Adjust(action, quote.Price, quote.Unit, rightsAtAnyPrice);
            yield return (quote.Price, adjustment);
            quote = quote with { Price = adjustment.Price };
        }
    }

    /// <summary>Shares outstanding as known on one day, rolled forward through share-changing actions up to another.</summary>
    public decimal? SharesOutstanding(Security security, DateOnly known, DateOnly through)
    {
        if ((shares ??= market.Attributes["shares"]).On(security, known) is not { Number: { } count } row)
            return null;
        if (!market.Actions.HasEvent(security, row.Since, through))
            return count;
        foreach (var (_, adjustment) in ShareChanges(security, row.Since, through))
            count = adjustment.Apply(count);
        return count;
    }

    private static bool HasRights(IReadOnlyList<CorporateAction> actions, DateOnly exDate) =>
        actions.Any(action => action.Date == exDate && action.Type is > ActionType.StockDividend and <= ActionType.Rights);

    private Adjustment Adjust(CorporateAction action, decimal close, Currency unit, bool rightsAtAnyPrice = false) =>
        Adjustment.Of(action, close, CashOf(action, unit, action.Date.AddDays(-1)) ?? 0m, rightsAtAnyPrice);
}
