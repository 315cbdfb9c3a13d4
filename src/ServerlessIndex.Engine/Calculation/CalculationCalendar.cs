using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Finds an index's calculation days, which may depend on what it holds.</summary>
internal sealed class CalculationCalendar(CalculationDays rule, CalendarSet calendars)
{
    private readonly TradingCalendar? own = rule.Exchange is null ? null : calendars[rule.Exchange];
    private readonly TradingCalendar[] alsoOpen = [.. rule.AlsoOpen.Select(name => calendars[name])];

    /// <summary>A security with no exchange is taken to trade whenever the index is calculated.</summary>
    public TradingCalendar Of(string? exchange) => exchange is null ? own ?? calendars[""] : calendars[exchange];

    public DateOnly Next(DateOnly day, Basket basket)
    {
        do day = day.AddDays(1);
        while (!IsOpen(day, basket));
        return day;
    }

    public DateOnly MonthEnd(DateOnly day, Basket basket)
    {
        var last = day.AddDays(DateTime.DaysInMonth(day.Year, day.Month) - day.Day);
        while (last > day && !IsOpen(last, basket))
            last = last.AddDays(-1);
        return last;
    }

    /// <summary>Whether the index is calculated on a day with some basket or other.</summary>
    public bool MayBeOpen(DateOnly day) => OthersAreOpen(day) && Of(null).IsOpen(day);

    private bool OthersAreOpen(DateOnly day)
    {
        foreach (var calendar in alsoOpen)
        {
            if (!calendar.IsOpen(day))
                return false;
        }

        return true;
    }

    private bool IsOpen(DateOnly day, Basket basket)
    {
        if (!OthersAreOpen(day))
            return false;
        if (own is not null)
            return own.IsOpen(day);
        foreach (var exchange in basket.Exchanges)
        {
            if (day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && Of(exchange).IsOpen(day))
                return true;
        }

        return false;
    }
}
