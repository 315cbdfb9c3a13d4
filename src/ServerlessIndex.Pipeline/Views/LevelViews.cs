using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Levels;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>Published levels, read from the table as any other client would.</summary>
internal sealed class LevelViews(Store store)
{
    /// <summary>The index that an id or a ticker names, and its series: all of them for an id, and one for a ticker.</summary>
    public async Task<(IndexDefinition Index, Series? Only)> ResolveAsync(string idOrTicker, CancellationToken cancellation)
    {
        var catalog = await store.Catalog.CurrentAsync(cancellation);
        if (catalog.Indices.TryGetValue(idOrTicker, out var named))
            return (store.Catalog.Definition(named.Versions[^1].Hash), null);
        var owners = catalog
            .Indices.Values.Where(entry => entry.Tickers.Contains(idOrTicker, StringComparer.OrdinalIgnoreCase))
            .Select(entry => store.Catalog.Definition(entry.Versions[^1].Hash))
            .ToList();
        return owners switch
        {
            [var index] => (index, index.Tickers.First(ticker => ticker.Value.Equals(idOrTicker, StringComparison.OrdinalIgnoreCase)).Key),
            [] => throw IndexHistory.Unknown(catalog, idOrTicker),
            _ => throw new NotFoundException($"{string.Join(" and ", owners.Select(index => index.Id))} share this ticker. Use the id."),
        };
    }

    /// <param name="asOf">Shows what a reader saw at this time.</param>
    public async Task<Sheet> LevelsAsync(
        string idOrTicker,
        DateOnly? from,
        DateOnly? to,
        DateTimeOffset? asOf,
        CancellationToken cancellation
    )
    {
        var (index, only) = await ResolveAsync(idOrTicker, cancellation);
        return SheetOf(
            index,
            only,
            asOf is { } time
                ? await store.Levels.AsOfAsync(index.Id, from, to, time, cancellation)
                : await store.Levels.ReadAsync(index.Id, from, to, cancellation).ToListAsync(cancellation)
        );
    }

    public static Sheet SheetOf(IndexDefinition index, Series? only, IEnumerable<PublishedDay> days)
    {
        var order = index.Series.ToList();
        var sheet = new Sheet("index", "date", "currency", "return", "level", "divisor", "backtested", "revision", "published_at");
        foreach (var day in days)
        {
            foreach (
                var level in day
                    .Levels.Where(level => level.Series == (only ?? level.Series))
                    .OrderBy(level => (uint)order.IndexOf(level.Series))
            )
            {
                sheet.Add(
                    day.Index,
                    day.Date,
                    level.Series.Currency,
                    level.Series.Return,
                    new FixedNumber(level.Value, level.Decimals),
                    decimal.TryParse(level.Divisor, System.Globalization.CultureInfo.InvariantCulture, out var divisor)
                        ? divisor
                        : default(decimal?),
                    day.Backtested,
                    day.Revision,
                    day.PublishedAt
                );
            }
        }

        return sheet;
    }
}
