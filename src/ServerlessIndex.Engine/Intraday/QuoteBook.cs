using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Intraday;

/// <summary>The price at one moment of a security, or else of one <see cref="Base"/>.</summary>
internal sealed record LiveQuote(DateTimeOffset Time, decimal Price)
{
    public Security? Security { get; init; }

    public Currency? Base { get; init; }

    /// <summary>What the price is in. For a security, null means its quote unit.</summary>
    public Currency? Unit { get; init; }
}

/// <summary>The newest few quotes of each security and currency pair. It comes out the same whatever order they arrive in, and however often.</summary>
/// <param name="Quotes">Newest first.</param>
internal sealed record QuoteBook(IReadOnlyList<LiveQuote> Quotes)
{
    // The newest three, so that a wild quote leaves a good one to use. Also the last of each of the latest three minutes, so that the
    // closing quote is still there while the close is valued, however many follow it.
    private const int Depth = 3;
    private static readonly TimeSpan Kept = TimeSpan.FromDays(5);

    public static QuoteBook Empty { get; } = new([]);

    public QuoteBook With(IEnumerable<LiveQuote> arrived)
    {
        var all = Quotes
            .Concat(arrived)
            .Distinct()
            .OrderByDescending(quote => quote.Time)
            .ThenBy(quote => quote.Security)
            .ThenBy(quote => quote.Base?.Code, StringComparer.Ordinal)
            .ThenBy(quote => quote.Unit?.Code, StringComparer.Ordinal)
            .ThenBy(quote => quote.Price)
            .ToList();
        var useful = all.TakeWhile(quote => all[0].Time - quote.Time <= Kept)
            .GroupBy(quote => (quote.Security, quote.Base, quote.Security is null ? quote.Unit : null))
            .SelectMany(own => own.Take(Depth).Concat(own.DistinctBy(MinuteOf).Take(Depth)))
            .ToHashSet();
        return new QuoteBook(all.FindAll(useful.Contains));
    }

    /// <summary>A minute includes its end, as an index's hours do.</summary>
    private static long MinuteOf(LiveQuote quote) => (quote.Time.UtcTicks - 1) / TimeSpan.TicksPerMinute;
}
