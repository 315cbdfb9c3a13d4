using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>Baskets, one for each index and date. Shares are used where every row has them, because weights are rounded.</summary>
internal static class CompositionFeed
{
    public static void Read(Records rows, SecurityResolver securities, FactList facts)
    {
        var (date, index, shares, weight) = (rows["date"], rows["index"], rows["shares"], rows["weight"]);
        var baskets = new Dictionary<(DateOnly Date, string Key), (string Index, Dictionary<Security, Holding> Lines)>();
        while (rows.Next())
        {
            if (rows.Count > Limits.Facts)
                throw rows.Refuse(null, $"the file has more than {Limits.Facts} rows, which is the limit for compositions. Split it.");
            var (day, name) = (rows.Date(date), rows.Id(index).ToString());

            // A skipped close is carried, but a skipped member would be a different index.
            var security = securities.Of(day)
                ?? throw rows.Refuse(null, $"no security held this row's code on {day.Iso()}. Add it to the securities feed.");
            var holding = new Holding(Amount(rows, shares), Amount(rows, weight), rows.Line);
            if (holding is { Shares: null, Weight: null })
                throw rows.Missing(shares.Exists ? shares : weight);
            if (!baskets.TryGetValue((day, name.ToUpperInvariant()), out var basket))
                baskets[(day, name.ToUpperInvariant())] = basket = (name, []);
            if (!basket.Lines.TryAdd(security, holding) && basket.Lines[security] is var held && held != holding with { Line = held.Line })
            {
                throw rows.Refuse(
                    null,
                    $"this row contradicts line {held.Line}, which also has {security} in this basket. Keep one of them."
                );
            }
        }

        foreach (var ((day, _), (name, lines)) in baskets)
        {
            var byWeight = lines.Values.Any(line => line.Shares is null);
            if (byWeight && lines.Values.FirstOrDefault(line => line.Weight is null) is { } odd)
            {
                throw new FileRefusedException(
                    rows.Layout.Table.Name,
                    odd.Line,
                    weight.Heading,
                    "this basket mixes shares and weights. Give one or the other for every row."
                );
            }

            if (
                rows.Layout.Profile.IsBuiltIn
                && weight.Scale == 0.01m
                && lines.Values.Sum(line => line.Weight) is > 0m and < 0.9m and var total
            )
                rows.Warn($"the weights add up to only {(total * 100).Rounded(2).Plain()}%. Check that the file is whole.");
            var members = lines
                .OrderBy(line => line.Key)
                .Select(line => new CompositionLine(line.Key, (byWeight ? line.Value.Weight : line.Value.Shares)!.Value));
            facts.Add(new Composition(day, name, byWeight, [.. members]));
        }
    }

    private static decimal? Amount(Records rows, Field field) =>
        rows.Number(field, fraction: field.Name == "weight") switch
        {
            < 0m => throw rows.Refuse(
                field,
                $"{Words.Quote(rows.Text(field))} is negative, and a basket holds no short positions. Correct it."
            ),
            var amount => amount,
        };

    private sealed record Holding(decimal? Shares, decimal? Weight, long Line);
}
