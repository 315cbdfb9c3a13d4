using System.Collections.Concurrent;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Market;

/// <summary>One stored version of the market data. A partition is fetched when it is first asked for.</summary>
internal sealed class StoredMarket : IMarketSource
{
    private readonly ObjectStore objects;
    private readonly ConcurrentDictionary<Month, PriceMonth?> prices = new();
    private readonly ConcurrentDictionary<(Feed, Month), IReadOnlyList<Fact>> facts = new();

    public StoredMarket(ObjectStore objects, string? version)
    {
        (this.objects, Version) = (objects, version);
        Manifest = version is null ? Manifest.Empty : objects.Get<Manifest>(version);
        Data = new MarketData(this);
    }

    public string? Version { get; }

    public Manifest Manifest { get; }

    public MarketData Data { get; }

    public DateOnly? LastPriceDate => Manifest.LastPriceDate;

    public Month? DigestedBefore => Manifest.Digest is { } digest ? new Month(digest.Before) : null;

    public MonthSpan? SpanOf(Feed feed) =>
        Manifest.Spans.TryGetValue(feed, out var span) ? new MonthSpan(new Month(span.First), new Month(span.Last)) : null;

    public PriceMonth? Prices(Month month) =>
        prices.GetOrAdd(
            month,
            static (key, self) => self.HashOf(Feed.Prices, key) is { } hash ? self.objects.Get(hash, PriceCodec.Decode) : null,
            this
        );

    public IReadOnlyList<Fact> Facts(Feed feed, Month month) =>
        facts.GetOrAdd((feed, month), static (key, self) => self.Load(key.Item1, self.HashOf(key.Item1, key.Item2)), this);

    public IReadOnlyList<Fact> Digest(Feed feed) =>
        Manifest.Digest is { } digest ? Load(feed, feed == Feed.Securities ? digest.Securities : digest.Actions) : [];

    public YearPage Page(int year) => Manifest.Years.TryGetValue(year, out var hash) ? objects.Get<YearPage>(hash) : new YearPage([]);

    public string? HashOf(Feed feed, Month month) =>
        Manifest.Spans.TryGetValue(feed, out var span) && month.Number >= span.First && month.Number <= span.Last
            ? Page(month.Year).Partitions.GetValueOrDefault(feed)?.GetValueOrDefault(month.Number)
            : null;

    /// <summary>The partitions that are not as they were in an earlier version. No partition is ever taken away.</summary>
    public IEnumerable<(Feed Feed, Month Month)> ChangedSince(StoredMarket earlier) =>
        from year in Manifest.Years
        where earlier.Manifest.Years.GetValueOrDefault(year.Key) != year.Value
        from feed in Page(year.Key).Partitions
        from partition in feed.Value
        where earlier.HashOf(feed.Key, new Month(partition.Key)) != partition.Value
        select (feed.Key, new Month(partition.Key));

    private IReadOnlyList<Fact> Load(Feed feed, string? hash) =>
        hash is null ? [] : objects.Get(hash, (name, bytes) => FactCodec.Decode(feed, name, bytes));
}
