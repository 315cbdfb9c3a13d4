namespace ServerlessIndex.Engine.Market;

/// <summary>The first and last month that a feed has data for.</summary>
internal readonly record struct MonthSpan(Month First, Month Last)
{
    public MonthSpan Including(Month month) =>
        new(new Month(Math.Min(First.Number, month.Number)), new Month(Math.Max(Last.Number, month.Number)));

    public IEnumerable<Month> Months() =>
        Enumerable.Range(First.Number, Last.Number - First.Number + 1).Select(number => new Month(number));
}

/// <summary>
/// One unchanging version of the market data, by partition. The engine asks only for the months that it needs, so a source that loads
/// on demand gives the same answers as one that holds everything. It is safe to read from several threads.
/// </summary>
internal interface IMarketSource
{
    /// <summary>The latest day on which anything closed.</summary>
    DateOnly? LastPriceDate { get; }

    MonthSpan? SpanOf(Feed feed);

    PriceMonth? Prices(Month month);

    IReadOnlyList<Fact> Facts(Feed feed, Month month);

    /// <summary>The first month that <see cref="Digest"/> does not cover. Null for a source that keeps none.</summary>
    Month? DigestedBefore => null;

    /// <summary>The earlier months of the <c>securities</c> or the <c>actions</c> feed, as <see cref="Digests"/> sums them up.</summary>
    IReadOnlyList<Fact> Digest(Feed feed) => [];
}

internal static class Partitioning
{
    /// <summary>The partition that holds a feed's facts of a date.</summary>
    public static Month PartitionOf(this Feed feed, DateOnly date) =>
        feed is Feed.Holidays or Feed.Withholding or Feed.Decisions or Feed.ActionIds ? Month.All : Month.Of(date);

    /// <summary>A feed's whole history.</summary>
    public static IEnumerable<T> All<T>(this IMarketSource source, Feed feed)
        where T : Fact => (source.SpanOf(feed)?.Months() ?? []).SelectMany(month => source.Facts(feed, month)).Cast<T>();
}
