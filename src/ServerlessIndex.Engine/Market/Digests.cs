namespace ServerlessIndex.Engine.Market;

/// <summary>
/// A digest is what the months before some month still mean from then on: each attribute's last value, and every action but regular
/// dividends. It gives the same answers as those months do, so an evening need not read them.
/// </summary>
internal static class Digests
{
    /// <summary>The months of a feed that its source's digest does not cover.</summary>
    public static IEnumerable<Month> Undigested(this IMarketSource source, Feed feed) =>
        (source.SpanOf(feed)?.Months() ?? []).Where(month => !(month.Number < source.DigestedBefore?.Number));

    /// <summary>Takes more months into a digest.</summary>
    /// <param name="months">Each month's facts, in order of month.</param>
    public static IReadOnlyList<Fact> Extend(Feed feed, IReadOnlyList<Fact> digest, IEnumerable<IReadOnlyList<Fact>> months) =>
        feed == Feed.Actions
            ?
            [
                .. digest,
                .. months
                    .SelectMany(ActionHistory.Standing)
                    .Where(action => action.Type != ActionType.Dividend)
                    .Select(action => action with { Source = 0 }),
            ]
            : LastValues(digest.Cast<SecurityRow>().Concat(months.SelectMany(Dated.InOrder<SecurityRow>)));

    private static List<Fact> LastValues(IEnumerable<SecurityRow> rows)
    {
        var last = new Dictionary<(Security Security, string Column), (DateOnly Since, string? Text)>();
        foreach (var row in rows)
        {
            foreach (var (column, text) in row.Columns.Zip(row.Values))
            {
                if (!last.TryGetValue((row.Security, column), out var held) || AttributeColumn.IsNews(column, held.Text, text))
                    last[(row.Security, column)] = (row.Date, text);
            }
        }

        return
        [
            .. last.OrderBy(value => value.Key.Security)
                .ThenBy(value => value.Key.Column, StringComparer.Ordinal)
                .GroupBy(
                    value => (value.Key.Security, value.Value.Since),
                    (row, values) =>
                        new SecurityRow(
                            row.Since,
                            row.Security,
                            [.. values.Select(value => value.Key.Column)],
                            [.. values.Select(value => value.Value.Text)]
                        )
                ),
        ];
    }
}
