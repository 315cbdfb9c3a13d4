using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Published;

/// <summary>A closing basket's weights, added up by group. Each sheet has <c>group</c>, <c>constituents</c> and <c>weight</c>, largest first.</summary>
internal static class Breakdown
{
    private static readonly string[] SectorWords = ["sector", "industry", "gics"];

    public static Sheet Names(IndexState close, MarketData market) =>
        By(
            close,
            holding => holding.Security.Id,
            holding => market.Attributes["name"].On(holding.Security, close.Date)?.Text ?? holding.Security.Id
        );

    public static Sheet Countries(IndexState close, MarketData market) =>
        By(close, holding => holding.Listing.Domicile ?? market.ExchangeCountry(holding.Security, close.Date));

    /// <summary>Empty if the data has no column of sectors.</summary>
    public static Sheet Sectors(IndexState close, MarketData market) =>
        SectorColumn(market) is { } column
            ? By(close, holding => market.Attributes[column].On(holding.Security, close.Date)?.Text)
            : By(close with { Holdings = [] }, _ => null);

    /// <summary>No feed has a fixed column for sectors, so this takes the one whose name comes closest.</summary>
    public static string? SectorColumn(MarketData market)
    {
        var names = market.Shared(SectorWords, () => market.Attributes.Names.OrderBy(name => name.Length).ToList());
        return SectorWords
            .Select(word => names.Find(name => name.Contains(word, StringComparison.Ordinal)))
            .FirstOrDefault(name => name is not null);
    }

    private static Sheet By(IndexState close, Func<Holding, string?> key, Func<Holding, string>? label = null)
    {
        var (groups, total) = (new Dictionary<string, Group>(), 0m);
        foreach (var holding in close.Holdings)
        {
            var name = key(holding) ?? "Not given";
            if (!groups.TryGetValue(name, out var group))
                groups[name] = group = new Group(label?.Invoke(holding) ?? name);
            var value = close.ValueOf(holding);
            (group.Count, group.Value, total) = (group.Count + 1, group.Value + value, total + value);
        }

        var ordered = groups.Values.ToList();
        ordered.Sort(
            (one, other) => one.Value == other.Value ? string.CompareOrdinal(one.Name, other.Name) : other.Value.CompareTo(one.Value)
        );
        var sheet = new Sheet("group", "constituents", "weight");
        foreach (var group in ordered)
            sheet.Add(group.Name, group.Count, new FixedNumber(total == 0m ? 0m : group.Value / total, 10));
        return sheet;
    }

    private sealed record Group(string Name)
    {
        public int Count { get; set; }

        public decimal Value { get; set; }
    }
}
