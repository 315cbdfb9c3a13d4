using System.Collections.Concurrent;
using Azure;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Market;

/// <summary>The versions of the market data. A new one exists for readers only once the head names it.</summary>
internal sealed class MarketStore(Documents documents, ObjectStore objects)
{
    private const string HeadName = "market";

    // Tonight's version, last night's, and a few for an audit that is going on.
    private readonly BoundedCache<string, StoredMarket> versions = new(4);

    public async Task<(MarketHead Head, ETag? Tag)> HeadAsync(CancellationToken cancellation)
    {
        var (head, tag) = await documents.ReadAsync<MarketHead>(HeadName, cancellation);
        return (head ?? new MarketHead(), tag);
    }

    public Task<ETag?> TryReplaceAsync(MarketHead head, ETag? read, CancellationToken cancellation) =>
        documents.TryWriteAsync(HeadName, head, read, cancellation);

    public StoredMarket Open(string? version) => versions.Get(version ?? "", () => (new StoredMarket(objects, version), 1));

    public async Task<StoredMarket> CurrentAsync(CancellationToken cancellation) => Open((await HeadAsync(cancellation)).Head.Version);

    /// <summary>Makes a new current version by hand, as a decision does.</summary>
    /// <param name="change">May be given its own result, and must then add nothing.</param>
    public async Task<string?> AmendAsync(Action<StoredMarket, MarketDraft> change, CancellationToken cancellation) =>
        (
            await documents.UpdateAsync<MarketHead>(
                HeadName,
                async head =>
                {
                    var current = Open(head?.Version);
                    var draft = new MarketDraft(current);
                    change(current, draft);
                    return (head ?? new MarketHead()) with { Version = await SaveAsync(current, draft, cancellation) };
                },
                cancellation
            )
        ).Version;

    /// <summary>Writes what a draft changed, and returns its version: the earlier one's, if nothing did.</summary>
    public async Task<string?> SaveAsync(StoredMarket earlier, MarketDraft draft, CancellationToken cancellation)
    {
        var touched = draft.ChangedPrices.Select(prices => (Feed: Feed.Prices, prices.Month)).Concat(draft.ChangedFacts).ToList();
        var written = new ConcurrentBag<(Feed Feed, Month Month, string Hash)>();
        await Parallel.ForEachAsync(
            touched,
            new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation },
            async (partition, token) =>
            {
                var (feed, month) = partition;
                var bytes =
                    feed == Feed.Prices ? PriceCodec.Encode(draft.Prices(month)!) : FactCodec.Encode(feed, draft.Facts(feed, month));
                if (ObjectStore.HashOf(bytes) != earlier.HashOf(feed, month))
                    written.Add((feed, month, await objects.PutBytesAsync(bytes, token)));
            }
        );
        if (written.IsEmpty)
            return earlier.Version;

        var years = new SortedDictionary<int, string>(earlier.Manifest.Years.ToDictionary());
        foreach (var year in written.OrderBy(partition => partition.Feed).GroupBy(partition => partition.Month.Year))
        {
            var page = earlier
                .Page(year.Key)
                .Partitions.ToDictionary(feed => feed.Key, feed => new SortedDictionary<int, string>(feed.Value));
            foreach (var (feed, month, hash) in year)
                (page.TryGetValue(feed, out var months) ? months : page[feed] = [])[month.Number] = hash;
            years[year.Key] = await objects.PutAsync(new YearPage(page), cancellation);
        }

        var spans = new SortedDictionary<Feed, StoredSpan>();
        foreach (var feed in Enum.GetValues<Feed>())
        {
            if (draft.SpanOf(feed) is var (first, last))
                spans[feed] = new StoredSpan(first.Number, last.Number);
        }

        var digest = await DigestAsync(earlier, draft, [.. written.Select(partition => (partition.Feed, partition.Month))], cancellation);
        return await objects.PutAsync(
            new Manifest(earlier.Manifest.Number + 1, earlier.Version)
            {
                LastPriceDate = draft.LastPriceDate,
                Spans = spans,
                Years = years,
                Digest = digest,
            },
            cancellation
        );
    }

    /// <summary>
    /// Keeps the digest up to the month before the last with prices, which leaves tonight and the restatement window after it. It grows by
    /// a month at a time, and is made afresh only when a month that it covers has changed.
    /// </summary>
    private async Task<StoredDigest?> DigestAsync(
        StoredMarket earlier,
        MarketDraft draft,
        List<(Feed Feed, Month Month)> changed,
        CancellationToken cancellation
    )
    {
        if (draft.LastPriceDate is not { } last)
            return null;
        var (old, before) = (earlier.Manifest.Digest, Month.Of(last).Previous.Number);
        return new StoredDigest(before, await OfAsync(Feed.Securities, old?.Securities), await OfAsync(Feed.Actions, old?.Actions));

        async Task<string> OfAsync(Feed feed, string? hash)
        {
            var stands = old is not null && !changed.Exists(partition => partition.Feed == feed && partition.Month.Number < old.Before);
            var months = (draft.SpanOf(feed)?.Months() ?? [])
                .Where(month => month.Number < before && !(stands && month.Number < old!.Before))
                .ToList();
            return stands && months.Count == 0
                ? hash!
                : await objects.PutBytesAsync(
                    FactCodec.Encode(
                        feed,
                        Digests.Extend(feed, stands ? earlier.Digest(feed) : [], months.Select(month => draft.Facts(feed, month)))
                    ),
                    cancellation
                );
        }
    }
}
