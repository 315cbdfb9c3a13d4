using System.Collections.Concurrent;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calendars;

/// <summary>Every exchange's calendar, as the <c>holidays</c> feed amends it.</summary>
/// <param name="holidays">Of two for one exchange and day, the later counts.</param>
internal sealed class CalendarSet(IEnumerable<Holiday> holidays)
{
    private readonly ILookup<string, Holiday> amendments = holidays.ToLookup(holiday => holiday.Exchange, StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, TradingCalendar> calendars = new(StringComparer.Ordinal);

    public static CalendarSet BuiltIn { get; } = new([]);

    public TradingCalendar this[string exchange] => calendars.GetOrAdd(exchange, static (key, self) => self.Create(key), this);

    private TradingCalendar Create(string exchange)
    {
        var days = new Dictionary<DateOnly, bool>();
        foreach (var holiday in amendments[exchange])
            days[holiday.Date] = holiday.Open;
        return new TradingCalendar(exchange, days);
    }
}
