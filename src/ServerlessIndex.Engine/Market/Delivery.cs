namespace ServerlessIndex.Engine.Market;

/// <summary>All that one vendor file states, free of contradictions. One file may serve several feeds.</summary>
internal sealed class Delivery
{
    public Dictionary<Month, PriceMonth> Prices { get; } = [];

    public List<Fact> Facts { get; } = [];

    /// <summary>What a user should know though the file was read, each naming the file.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The count of data rows that were read.</summary>
    public long Rows { get; set; }

    /// <summary>Whether it states securities under their own ids, and not only under tickers or other codes.</summary>
    public bool GivesIds { get; set; }

    public PriceMonth PricesOf(Month month) => Prices.TryGetValue(month, out var prices) ? prices : Prices[month] = new PriceMonth(month);
}
