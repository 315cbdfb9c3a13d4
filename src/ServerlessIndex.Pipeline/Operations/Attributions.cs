using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Why a level moved, as the sheets <c>contributions</c> and <c>summary</c>.</summary>
internal static class Attributions
{
    private const int WeightDecimals = 6;

    /// <param name="market">Gives names, and the columns that may be grouped by.</param>
    /// <param name="series">A name such as <c>TR_USD</c>, or a ticker. By default, the first.</param>
    public static Dossier Of(TrackRecord record, MarketData market, DateOnly from, DateOnly to, string? by = null, string? series = null)
    {
        var column = by is null ? null : Column(market, by);
        var result = Attribution.Of(record, record.SeriesNamed(series), from, to, column);

        // Grouping by currency must not give the sheet two columns of one name.
        var lines = new Sheet([
            .. Label(column is null ? "security" : "group", "name").Cast<string>(),
            "average_weight",
            "price",
            "currency",
            "dividend",
            "total",
        ]);
        foreach (var (group, weight, effects) in result.Lines)
        {
            var name = column is null ? market.Attributes["name"].On(Security.Of(group!), result.Last.Date)?.Text : null;
            lines.Add([.. Label(group ?? "(none)", name), new FixedNumber(weight, WeightDecimals), .. Cells(effects), Cell(effects.Total)]);
        }

        if (result.Other != 0m || record.Underlying is not null)
            lines.Add([.. Label($"({OtherName(record)})", null), null, null, null, null, Cell(result.Other)]);
        var summary = new Sheet(
            "index",
            "series",
            "from",
            "to",
            "from_level",
            "to_level",
            "price",
            "currency",
            "dividend",
            "other",
            "return"
        ).Add([
            record.Definition.Id,
            result.Series.ToString(),
            result.First.Date,
            result.Last.Date,
            .. new[] { result.First, result.Last }.Select(day =>
                (object)new FixedNumber(Attribution.Published(day, result.Series), day.Decimals)
            ),
            .. Cells(result.Lines.Aggregate(default(Effects), (sum, line) => sum + line.Effects)),
            Cell(result.Other),
            Cell(result.Return),
        ]);
        return new Dossier { { "contributions", lines }, { "summary", summary } };

        object?[] Label(string group, string? name) => column is null ? [group, name] : [group];
    }

    private static FixedNumber Cell(decimal value) => new(value, Attribution.Decimals);

    private static object[] Cells(Effects effects) => [Cell(effects.Price), Cell(effects.Currency), Cell(effects.Dividend)];

    private static string OtherName(TrackRecord record) =>
        record.Underlying?.Underlying is not null
            ? "overlays"
            : record.Definition.Derivation?.Overlay switch
            {
                Hedge => "hedge",
                RiskControl => "risk control",
                Decrement => "decrement",
                _ => "rounding",
            };

    private static string Column(MarketData market, string asked)
    {
        List<string> names = [.. market.Attributes.Names.Append("currency").Distinct().Order(StringComparer.Ordinal)];
        return names.Find(name => name.Equals(asked.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase))
            ?? throw new IndexException(
                $"No file of the securities feed has the column \"{Spelling.Short(asked)}\". "
                    + (
                        Spelling.Nearest(asked, [.. names]) is { } nearest
                            ? $"Did you mean \"{nearest}\"?"
                            : $"Choose from: {string.Join(", ", names)}."
                    )
            );
    }
}
