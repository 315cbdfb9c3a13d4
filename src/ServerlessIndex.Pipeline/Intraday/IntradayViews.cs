using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Pipeline.Intraday;

/// <summary>Indicative values, read from the table as any other client would.</summary>
internal sealed class IntradayViews(Services services)
{
    private const int DaysLookedBack = 7;

    /// <summary>A row for each series. It has none if the day has no values.</summary>
    /// <param name="date">Null means the latest day of the past week that has any.</param>
    public async Task<Sheet> ValuesAsync(string idOrTicker, DateOnly? date, CancellationToken cancellation)
    {
        var (index, only) = await new LevelViews(services.Store).ResolveAsync(idOrTicker, cancellation);
        var days = services.Store.Intraday.ReadAsync(index.Id, date ?? services.Today.AddDays(-DaysLookedBack), date ?? DateOnly.MaxValue, cancellation);
        return SheetOf(index, only, await days.LastOrDefaultAsync(cancellation));
    }

    public static Sheet SheetOf(IndexDefinition index, Series? only, IntradayDay? day)
    {
        var sheet = new Sheet("index", "date", "currency", "return", "open", "high", "low", "last", "indicative", "valued_at", "quoted_at", "constituents", "quoted", "doubted");
        var order = index.Series.ToList();
        foreach (var (series, open, high, low, last) in (day?.Bars ?? []).Where(bar => bar.Series == (only ?? bar.Series)).OrderBy(bar => (uint)order.IndexOf(bar.Series)))
        {
            sheet.Add(
                index.Id, day!.Date, series.Currency, series.Return, Shown(open), Shown(high), Shown(low), Shown(last), true, day.ValuedAt, day.QuotedAt, day.Constituents, day.Quoted,
                day.Doubted);
        }

        return sheet;

        FixedNumber Shown(decimal value) => new(value, index.Precision.Level);
    }
}
