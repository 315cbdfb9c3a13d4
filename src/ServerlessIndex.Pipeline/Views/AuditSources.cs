using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>Finds the deliveries that a day's own calculation read. Earlier days' files reach it only through the previous close.</summary>
internal static class AuditSources
{
    public static IEnumerable<long> Of(DayDetail detail) =>
        Closes(detail).Concat(Facts(detail).Select(fact => fact.Source)).Where(source => source != 0);

    private static IEnumerable<long> Closes(DayDetail detail) =>
        from holding in detail.Close.Holdings
        let month = detail.Market.Source.Prices(Month.Of(holding.CloseDate))
        let slot = month?.SlotOf(holding.Security) ?? -1
        where slot >= 0
        select month![holding.CloseDate.Day]?.SourceAt(slot) ?? 0;

    private static IEnumerable<Fact> Facts(DayDetail detail)
    {
        var (index, market, date) = (detail.Definition, detail.Market, detail.Day.Date);
        var since = detail.Previous?.Date ?? date;
        var held = detail.Close.Holdings.Concat(detail.Previous?.Holdings ?? []).Select(holding => holding.Security).ToHashSet();
        IEnumerable<Fact?> facts =
        [
            .. market.Actions.Between(since, date).Where(action => held.Contains(action.Security)),
            .. detail.Close.Rates.Keys.SelectMany(currency => market.Fx.Find(currency, index.ValuationCurrency, date)?.Legs ?? []),
            .. market
                .Source.All<SecurityRow>(Feed.Securities)
                .Where(row => row.Date <= date && held.Contains(row.Security))
                .GroupBy(row => row.Security, (_, rows) => rows.MaxBy(row => (row.Date, row.Source))),
            .. detail.Day.Evening.Payments.Exists(payment => payment.Withholding != 0m)
                ? market.Source.Facts(Feed.Withholding, Month.All).Where(rate => rate.Date <= date)
                : [],
            .. detail.Close.Derived?.Hedge?.Forwards.SelectMany(forward =>
                Enum.GetValues<Tenor>()
                    .SelectMany(tenor => market.Fx.Find(index.Derivation!.Series.Currency, forward.Currency, date, tenor)?.Legs ?? [])
            )
                ?? [],
            index.Derivation?.Overlay is RiskControl control ? market.Rate(control.Rate, since) : null,
            index is { Review: null, Derivation: null }
                ? new SuppliedBaskets(index.Id, market).OnOrBefore(since == date ? date : date.AddDays(-1))?.Composition
                : null,
        ];
        return facts.OfType<Fact>();
    }
}
