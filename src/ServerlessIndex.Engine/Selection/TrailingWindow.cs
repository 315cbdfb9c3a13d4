using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Selection;

/// <summary>The days after one day and up to another, and what a security traded and paid in them.</summary>
internal sealed class TrailingWindow(MarketData market, DateOnly after, DateOnly through, Currency currency)
{
    private readonly Dictionary<Currency, double[]> rates = [];
    private readonly double[] traded = new double[through.DayNumber - after.DayNumber];

    /// <summary>The day before a trailing window's first. From a month's last business day, the window is whole months.</summary>
    public static DateOnly Before(DateOnly day, int months, TradingCalendar calendar) =>
        months == 0 ? day
        : day == calendar.LastOfMonth(day.Year, day.Month) ? Month.Of(day).Day(1).AddMonths(1 - months).AddDays(-1)
        : day.AddMonths(-months);

    public decimal TradingDays(Security security) => Traded(security, valued: false).Length;

    // Traded values only screen and rank, so doubles serve. They are summed in order of date, which makes them repeatable.
    public decimal MeanTradedValue(Security security)
    {
        var days = Traded(security, valued: true);
        var sum = 0.0;
        foreach (var value in days)
            sum += value;
        return days.IsEmpty ? 0m : (decimal)(sum / days.Length);
    }

    public decimal MedianTradedValue(Security security)
    {
        var days = Traded(security, valued: true);
        days.Sort();
        return days.IsEmpty ? 0m : (decimal)((days[(days.Length - 1) / 2] + days[days.Length / 2]) / 2);
    }

    /// <summary>The count of regular dividends declared in the window. The ex-date stands in where the feed gives no such date.</summary>
    public decimal Dividends(Security security) =>
        market
            .Actions.Of(security)
            .Count(action => action is { Type: ActionType.Dividend, Amount: > 0m } && Holds(action.Declared ?? action.Date));

    /// <summary>Regular dividends that went ex in the window, per share of its last day, over that day's price.</summary>
    public decimal? DividendYield(Security security)
    {
        if (market.Prices.On(security, through) is not { Price: > 0m } quote)
            return null;
        var paid = 0m;
        foreach (var action in market.Actions.Of(security))
        {
            if (action.Type != ActionType.Dividend || !Holds(action.Date))
                continue;
            var amount =
                (action.Amount ?? 0m)
                * market.Fx.Rate(action.Currency ?? market.Prices.ListedUnit(security, action.Date) ?? quote.Unit, quote.Unit, through);
            foreach (var (close, adjustment) in market.Prices.ShareChanges(security, action.Date, through))
                amount = adjustment.Paid ? amount * adjustment.Price / close : amount / adjustment.ShareFactor;
            paid += amount;
        }

        return paid / quote.Price;
    }

    private bool Holds(DateOnly day) => day > after && day <= through;

    /// <summary>One entry for each day with a close. The next call overwrites them.</summary>
    private Span<double> Traded(Security security, bool valued)
    {
        var count = 0;
        var (unit, unitRates) = ((Currency?)null, Array.Empty<double>());

        // Nearly always one row of the securities feed gives the unit for the whole window, which saves a look-up a day.
        var listed = market.Attributes["currency"].On(security, through) is { } row && row.Since <= after ? row.Currency : null;
        var (first, last) = (Month.Of(after.AddDays(1)), Month.Of(through));
        for (var month = first; month.Number <= last.Number; month = month.Next)
        {
            if (market.Source.Prices(month) is not { } prices || prices.SlotOf(security) is not (>= 0 and var slot))
                continue;
            var (start, end) = (month.Day(1).DayNumber - 1, month == last ? through.Day : 31);
            for (var day = Math.Max(1, after.DayNumber - start + 1); day <= end; day++)
            {
                if (prices[day] is not { } column || column.CloseAt(slot) == 0)
                    continue;
                var value = valued ? column.TurnoverAt(slot) : 0.0;
                if (value != 0.0)
                {
                    var date = DateOnly.FromDayNumber(start + day);
                    if ((column.CurrencyAt(slot) ?? listed ?? market.Prices.UnitOf(security, date)) is var today && today != unit)
                        (unit, unitRates) = (today, RatesOf(today));
                    ref var rate = ref unitRates[date.DayNumber - after.DayNumber - 1];
                    value *= rate != 0.0 ? rate : rate = (double)market.Fx.Rate(today, currency, date);
                }

                traded[count++] = value;
            }
        }

        return traded.AsSpan(0, count);
    }

    private double[] RatesOf(Currency unit) => rates.TryGetValue(unit, out var known) ? known : rates[unit] = new double[traded.Length];
}
