using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>A basket before and after a rebalance, at one close.</summary>
internal static class BasketChanges
{
    public const int WeightDecimals = 10;

    /// <param name="before">Null at the launch.</param>
    public static Dossier Of(
        MarketData market,
        string index,
        DateOnly effective,
        string kind,
        IndexState? before,
        IndexState after,
        IEnumerable<string> warnings
    )
    {
        var (old, made) = (before?.Weights() ?? [], after.Weights());
        var shares = after.Holdings.ToDictionary(holding => holding.Security, holding => holding.Shares);
        var changes = new Sheet("security", "name", "change", "weight_before", "weight_after", "index_shares");
        foreach (
            var security in old
                .Keys.Union(made.Keys)
                .OrderBy(security => (old.ContainsKey(security) && made.ContainsKey(security), old.ContainsKey(security)))
                .ThenBy(security => security)
        )
        {
            changes.Add(
                security.Id,
                market.Attributes["name"].On(security, after.Date)?.Text,
                !old.ContainsKey(security) ? "addition"
                    : !made.ContainsKey(security) ? "deletion"
                    : "stays",
                new FixedNumber(old.GetValueOrDefault(security), WeightDecimals),
                new FixedNumber(made.GetValueOrDefault(security), WeightDecimals),
                new FixedNumber(shares.GetValueOrDefault(security), 7)
            );
        }

        var turnover = before is null ? 0m : made.Sum(line => Math.Max(0m, line.Value - old.GetValueOrDefault(line.Key)));
        var notes = new Sheet("warning");
        foreach (var warning in warnings)
            notes.Add(warning);
        var summary = new Sheet("index", "effective_date", "kind", "priced_on", "constituents", "additions", "deletions", "turnover").Add(
            index,
            effective,
            kind,
            after.Date,
            made.Count,
            made.Keys.Except(old.Keys).Count(),
            old.Keys.Except(made.Keys).Count(),
            new FixedNumber(turnover, WeightDecimals)
        );
        return new Dossier
        {
            { "changes", changes },
            { "rebalance", summary },
            { "warnings", notes },
        };
    }
}
