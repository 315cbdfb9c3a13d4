using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Storage.Market;

/// <summary>One version of the market data. It names a page for each year, so that it stays small however long the history is.</summary>
/// <param name="Number">Counts up from 1.</param>
internal sealed record Manifest(long Number, string? Previous)
{
    public static Manifest Empty { get; } = new(0, null);

    public DateOnly? LastPriceDate { get; init; }

    public IReadOnlyDictionary<Feed, StoredSpan> Spans { get; init; } = new SortedDictionary<Feed, StoredSpan>();

    /// <summary>The hash of each year's <see cref="YearPage"/>. Year 0 has the feeds that are kept whole.</summary>
    public IReadOnlyDictionary<int, string> Years { get; init; } = new SortedDictionary<int, string>();

    public StoredDigest? Digest { get; init; }
}

/// <summary>The hashes of the <see cref="Digests"/> of the months before a <see cref="Month.Number"/>.</summary>
internal sealed record StoredDigest(int Before, string Securities, string Actions);

/// <summary>The first and last <see cref="Month.Number"/> of a feed.</summary>
internal sealed record StoredSpan(int First, int Last);

/// <param name="Partitions">The hash of each partition, by feed and <see cref="Month.Number"/>.</param>
internal sealed record YearPage(Dictionary<Feed, SortedDictionary<int, string>> Partitions);

/// <summary>Names the current version, and holds what ingestion has to remember between files.</summary>
/// <param name="Version">The hash of a <see cref="Manifest"/>. Null before any data.</param>
internal sealed record MarketHead(string? Version = null)
{
    /// <summary>The largest source number that a file has been given.</summary>
    public long LastSource { get; init; }

    /// <summary>The hash of each vendor profile's text, by file name.</summary>
    public IReadOnlyDictionary<string, string> Profiles { get; init; } = new SortedDictionary<string, string>();

    /// <summary>The hash of the file records that this version took in, until the ledger has them too.</summary>
    public string? Unrecorded { get; init; }
}
