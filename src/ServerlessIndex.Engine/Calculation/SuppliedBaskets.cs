using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>One index's baskets in the <c>compositions</c> feed.</summary>
internal sealed class SuppliedBaskets(string index, MarketData market)
{
    /// <summary>The latest basket dated on or before a day.</summary>
    public SuppliedBasket? OnOrBefore(DateOnly day) =>
        Dated.Back(market.Source.SpanOf(Feed.Compositions), day, Of).FirstOrDefault() is { } latest ? On(latest.Date) : null;

    /// <summary>The latest basket dated after one day and up to another.</summary>
    public SuppliedBasket? Latest(DateOnly after, DateOnly through) =>
        after < through && Dated.Between(after, through, this, static (self, month) => self.Of(month)) is [.., var latest]
            ? On(latest.Date)
            : null;

    /// <summary>
    /// A later file for the same date is either the whole basket again or some of its rows. It is the whole basket if it repeats most
    /// of the names, or repeats some and adds others.
    /// </summary>
    private static SuppliedBasket Combine(SuppliedBasket earlier, Composition later)
    {
        var lines = earlier.Composition.Lines.ToDictionary(line => line.Security);
        var repeated = later.Lines.Count(line => lines.ContainsKey(line.Security));
        var removesByZero = Array.Exists(later.Lines, line => line.Amount == 0m);
        if (
            later.ByWeight != earlier.Composition.ByWeight
            || (!removesByZero && (repeated * 2 > lines.Count || (repeated > 0 && repeated < later.Lines.Length)))
        )
            return new SuppliedBasket(later, Amended: false, Dropped: lines.Count - repeated);
        foreach (var line in later.Lines)
            lines[line.Security] = line;
        return new SuppliedBasket(later with { Lines = [.. lines.Values.OrderBy(line => line.Security)] }, Amended: true);
    }

    private SuppliedBasket On(DateOnly date)
    {
        var files = Array.FindAll(Of(Month.Of(date)), file => file.Date == date);
        return files.Skip(1).Aggregate(new SuppliedBasket(files[0], Amended: false), Combine);
    }

    private Composition[] Of(Month month) =>
        market
            .Shared((Feed.Compositions, month), () =>
                market
                    .Source.Facts(Feed.Compositions, month)
                    .Cast<Composition>()
                    .GroupBy(file => file.Index, StringComparer.OrdinalIgnoreCase)
                    .ToDictionary(files => files.Key, Dated.InOrder<Composition>, StringComparer.OrdinalIgnoreCase)
            )
            .GetValueOrDefault(index)
        ?? [];
}

/// <param name="Amended">Whether it was put together from several files.</param>
/// <param name="Dropped">How many names of an earlier file it leaves out.</param>
internal sealed record SuppliedBasket(Composition Composition, bool Amended, int Dropped = 0);
