using System.Collections.Concurrent;

namespace ServerlessIndex.Engine.Market;

/// <summary>Market data as decisions amend it: prices overridden, removals ignored and exchanges closed.</summary>
internal sealed class DecidedSource(IMarketSource source, IReadOnlyList<Decision> decisions) : IMarketSource
{
    private readonly ConcurrentDictionary<Month, PriceMonth> amended = new();

    public DateOnly? LastPriceDate => source.LastPriceDate;

    public static bool Amends(Decision decision) => decision.Kind is DecisionKind.Price or DecisionKind.Keep or DecisionKind.Close;

    public MonthSpan? SpanOf(Feed feed) => feed == Feed.Holidays ? new MonthSpan(Month.All, Month.All) : source.SpanOf(feed);

    public PriceMonth? Prices(Month month) => Overrides(month).Any() ? amended.GetOrAdd(month, Amend) : source.Prices(month);

    public IReadOnlyList<Fact> Facts(Feed feed, Month month) =>
        feed switch
        {
            Feed.Actions => [.. source.Facts(feed, month).Cast<CorporateAction>().Where(action => !IsKept(action))],
            Feed.Holidays =>
            [
                .. source.Facts(feed, month),
                .. Of(DecisionKind.Close).Select(closure => new Holiday(closure.Date, closure.Exchange!) { Source = long.MaxValue }),
            ],
            _ => source.Facts(feed, month),
        };

    private IEnumerable<Decision> Of(DecisionKind kind) => decisions.Where(decision => decision.Kind == kind);

    private IEnumerable<Decision> Overrides(Month month) => Of(DecisionKind.Price).Where(decision => Month.Of(decision.Date) == month);

    private bool IsKept(CorporateAction action) =>
        action.Type.Removes() && Of(DecisionKind.Keep).Any(keep => keep.Security == action.Security && keep.Date == action.Date);

    private PriceMonth Amend(Month month)
    {
        var prices = new PriceMonth(month);
        if (source.Prices(month) is { } delivered)
            prices.Merge(delivered);
        foreach (var decision in Overrides(month))
        {
            var cell = prices.Get(decision.Date.Day, decision.Security!) with
            {
                Close = Ticks.From(decision.Price!.Value),
                Currency = decision.Currency,
            };
            prices.Set(decision.Date.Day, decision.Security!, cell, decision.Source);
        }

        return prices;
    }
}
