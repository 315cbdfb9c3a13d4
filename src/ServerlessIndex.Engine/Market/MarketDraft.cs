namespace ServerlessIndex.Engine.Market;

/// <summary>
/// A version of the market data in the making: an earlier version, or nothing, with deliveries laid over it. The result depends on the
/// deliveries' source numbers and not on the order in which they are added.
/// </summary>
internal sealed class MarketDraft(IMarketSource? previous = null) : IMarketSource
{
    private readonly Dictionary<Month, PriceMonth> prices = [];
    private readonly Dictionary<(Feed Feed, Month Month), Dictionary<object, Fact>> facts = [];
    private readonly Dictionary<Feed, MonthSpan> spans = [];

    public DateOnly? LastPriceDate { get; private set; } = previous?.LastPriceDate;

    /// <summary>The earliest day that any delivery spoke of, whether or not it said something new.</summary>
    public DateOnly? Earliest { get; private set; }

    public IEnumerable<PriceMonth> ChangedPrices => prices.Values;

    public IEnumerable<(Feed Feed, Month Month)> ChangedFacts => facts.Keys;

    /// <summary>Takes the delivery over: its price months are not copied.</summary>
    /// <param name="source">Positive, and larger for a later delivery.</param>
    public void Add(Delivery delivery, long source)
    {
        foreach (var month in delivery.Prices.Values)
        {
            month.Stamp(source);
            Add(month);
        }

        foreach (var fact in delivery.Facts)
            Add(fact with { Source = source });
    }

    /// <summary>Adds a fact that already has its source.</summary>
    public void Add(Fact fact)
    {
        if (fact is CorporateAction { Id: { } id } && !Relocate(id, fact))
            return;
        var partition = Partition(fact.Feed(), fact.Date);
        var key = fact.Key();
        if (partition.TryGetValue(key, out var held))
        {
            if (held.Source > fact.Source)
                return;
            Touch(held.Date);
        }

        partition[key] = fact;
        Touch(fact.Date);
    }

    public MonthSpan? SpanOf(Feed feed) => spans.TryGetValue(feed, out var span) ? span : previous?.SpanOf(feed);

    public PriceMonth? Prices(Month month) => prices.GetValueOrDefault(month) ?? previous?.Prices(month);

    public IReadOnlyList<Fact> Facts(Feed feed, Month month) =>
        facts.TryGetValue((feed, month), out var own) ? [.. own.Values] : previous?.Facts(feed, month) ?? [];

    private void Add(PriceMonth month)
    {
        if (month.Securities.Count == 0)
            return;
        if (Prices(month.Month) is null)
        {
            prices[month.Month] = month;
            Widen(Feed.Prices, month.Month);
        }
        else
        {
            Editable(month.Month).Merge(month);
        }

        Touch(month.Month.Day(Enumerable.Range(1, 31).First(day => month[day] is not null)));
        if (LastPriceDate is null || month.LastDate > LastPriceDate)
            LastPriceDate = month.LastDate;
    }

    /// <summary>The month's prices, to be changed.</summary>
    private PriceMonth Editable(Month month)
    {
        if (prices.TryGetValue(month, out var own))
            return own;
        var copy = prices[month] = new PriceMonth(month);
        if (previous?.Prices(month) is { } earlier)
            copy.Merge(earlier);
        Widen(Feed.Prices, month);
        return copy;
    }

    /// <summary>Takes an action out of the month it was in. Returns false when a later delivery has already spoken of it.</summary>
    private bool Relocate(string id, Fact action)
    {
        var places = Partition(Feed.ActionIds, action.Date);
        if (places.TryGetValue(id, out var place))
        {
            if (place.Source > action.Source)
                return false;
            Partition(Feed.Actions, place.Date).Remove(id);
            Touch(place.Date);
        }

        places[id] = new ActionPlace(action.Date, id) { Source = action.Source };
        return true;
    }

    private Dictionary<object, Fact> Partition(Feed feed, DateOnly date)
    {
        var month = feed.PartitionOf(date);
        if (facts.TryGetValue((feed, month), out var partition))
            return partition;
        Widen(feed, month);
        return facts[(feed, month)] = (previous?.Facts(feed, month) ?? []).ToDictionary(fact => fact.Key());
    }

    private void Widen(Feed feed, Month month) => spans[feed] = SpanOf(feed)?.Including(month) ?? new MonthSpan(month, month);

    private void Touch(DateOnly date) => Earliest = Earliest < date ? Earliest : date;
}
