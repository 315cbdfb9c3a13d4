namespace ServerlessIndex.Engine.Calendars;

/// <summary>The days on which one exchange is open: weekdays, less its built-in holidays, as amended.</summary>
/// <param name="amendments">Whether the exchange is open on a day, whatever the rules say.</param>
internal sealed class TradingCalendar(string name, IReadOnlyDictionary<DateOnly, bool> amendments)
{
    private const int BlockDays = 2048;

    private readonly HolidayRule? holidays = ExchangeHolidays.Of(name);

    // Filled on first use. Threads that race work out equal blocks, so it needs no lock.
    private readonly bool[]?[] blocks = new bool[]?[(DateOnly.MaxValue.DayNumber / BlockDays) + 1];

    public bool IsOpen(DateOnly day)
    {
        var (block, offset) = Math.DivRem(day.DayNumber, BlockDays);
        return (blocks[block] ??= OpenDays(block))[offset];
    }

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

    private bool[] OpenDays(int block)
    {
        var first = DateOnly.FromDayNumber(block * BlockDays);
        var last = DateOnly.FromDayNumber(Math.Min(first.DayNumber + BlockDays - 1, DateOnly.MaxValue.DayNumber));
        var closed = Enumerable.Range(first.Year, last.Year - first.Year + 1).SelectMany(year => holidays?.In(year) ?? []).ToHashSet();
        var open = new bool[last.DayNumber - first.DayNumber + 1];
        for (var offset = 0; offset < open.Length; offset++)
        {
            var day = first.AddDays(offset);
            open[offset] = amendments.TryGetValue(day, out var amended)
                ? amended
                : day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !closed.Contains(day);
        }
        return open;
    }
}
