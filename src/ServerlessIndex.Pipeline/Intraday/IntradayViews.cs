using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Pipeline.Intraday;

/// <summary>Indicative values, read from the table as any other client would.</summary>
internal sealed class IntradayViews(Services services)
{
    private const int DaysLookedBack = 7;

    private static readonly string[] Columns =
    [
        "index",
        "date",
        "currency",
        "return",
        "open",
        "high",
        "low",
        "last",
        "indicative",
        "valued_at",
        "quoted_at",
        "constituents",
        "quoted",
        "doubted",
    ];

    /// <summary>A row for each series. It has none if the day has no values.</summary>
    /// <param name="date">Null means the latest day of the past week that has any.</param>
    public async Task<Sheet> ValuesAsync(string idOrTicker, DateOnly? date, CancellationToken cancellation)
    {
        var (index, only) = await new LevelViews(services.Store).ResolveAsync(idOrTicker, cancellation);
        return SheetOf(index, only, await DayAsync(index.Id, date, cancellation));
    }

    /// <summary>The latest values of every index, in order of id. Where no quote was ever sent, it costs one call.</summary>
    public async Task<Sheet> AllAsync(CancellationToken cancellation)
    {
        var (catalog, all) = (services.Store.Catalog, new Sheet(Columns));
        if ((await new Quotes(services).BookAsync(cancellation)).Quotes.Count == 0)
            return all;
        var indices = (await catalog.CurrentAsync(cancellation))
            .Indices.Values.Select(entry => catalog.Definition(entry.Versions[^1].Hash))
            .Where(index => index.Intraday is not null)
            .OrderBy(index => index.Id, StringComparer.Ordinal)
            .ToList();
        var days = await Several.ReadAsync(indices, (index, token) => DayAsync(index.Id, null, token), cancellation);
        all.Rows.AddRange(indices.Zip(days).SelectMany(one => SheetOf(one.First, null, one.Second).Rows));
        return all;
    }

    public static Sheet SheetOf(IndexDefinition index, Series? only, IntradayDay? day)
    {
        var sheet = new Sheet(Columns);
        var order = index.Series.ToList();
        foreach (
            var (series, open, high, low, last) in (day?.Bars ?? [])
                .Where(bar => bar.Series == (only ?? bar.Series))
                .OrderBy(bar => (uint)order.IndexOf(bar.Series))
        )
        {
            sheet.Add(
                index.Id,
                day!.Date,
                series.Currency,
                series.Return,
                Shown(open),
                Shown(high),
                Shown(low),
                Shown(last),
                true,
                day.ValuedAt,
                day.QuotedAt,
                day.Constituents,
                day.Quoted,
                day.Doubted
            );
        }

        return sheet;

        FixedNumber Shown(decimal value) => new(value, index.Precision.Level);
    }

    private async Task<IntradayDay?> DayAsync(string index, DateOnly? date, CancellationToken cancellation) =>
        await services
            .Store.Intraday.ReadAsync(index, date ?? services.Today.AddDays(-DaysLookedBack), date ?? DateOnly.MaxValue, cancellation)
            .LastOrDefaultAsync(cancellation);
}
