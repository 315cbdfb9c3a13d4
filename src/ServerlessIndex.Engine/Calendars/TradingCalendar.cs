namespace ServerlessIndex.Engine.Calendars;

/// <summary>The days on which one exchange is open: weekdays, as amended.</summary>
internal sealed class TradingCalendar(string name, IReadOnlyDictionary<DateOnly, bool> amendments)
{
    public string Name => name;

    public bool IsOpen(DateOnly day) => amendments.TryGetValue(day, out var open) ? open : day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

    public DateOnly Next(DateOnly day) => OnOrAfter(day.AddDays(1));

    public DateOnly Previous(DateOnly day) => OnOrBefore(day.AddDays(-1));

    public DateOnly OnOrAfter(DateOnly day) => Seek(day, 1);

    public DateOnly OnOrBefore(DateOnly day) => Seek(day, -1);

    /// <summary>Counts open days from a day, which need not be open itself. A negative count goes back.</summary>
    public DateOnly AddBusinessDays(DateOnly day, int count)
    {
        for (var step = 0; step < Math.Abs(count); step++)
            day = count > 0 ? Next(day) : Previous(day);
        return day;
    }

    public DateOnly LastOfMonth(int year, int month) => OnOrBefore(new DateOnly(year, month, DateTime.DaysInMonth(year, month)));

    private DateOnly Seek(DateOnly day, int step)
    {
        while (!IsOpen(day))
            day = day.AddDays(step);
        return day;
    }
}
