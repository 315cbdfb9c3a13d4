using static System.DayOfWeek;
using static ServerlessIndex.Engine.Calendars.HolidayRule;

namespace ServerlessIndex.Engine.Calendars;

/// <summary>Japan's national holidays, the rest days that the law derives from them, and the exchange's own closures.</summary>
internal static class TokyoHolidays
{
    private static readonly HolidayRule National = All(
        Fixed(1, 1),
        Fixed(1, 15).Until(1999),
        Nth(2, Monday, 1).Since(2000), // Coming of Age Day
        Fixed(2, 11), // National Foundation Day
        Fixed(12, 23).Until(2018),
        Fixed(2, 23).Since(2020), // The Emperor's Birthday
        Equinox(3, dayIn1980: 20.8431m),
        Fixed(4, 29),
        Fixed(5, 3),
        Fixed(5, 4).Since(2007),
        Fixed(5, 5), // Golden Week
        Fixed(7, 20).Until(2002),
        Nth(3, Monday, 7).Since(2003).Except(2020, 2021), // Marine Day
        Fixed(8, 11).Since(2016).Except(2020, 2021), // Mountain Day
        Fixed(9, 15).Until(2002),
        Nth(3, Monday, 9).Since(2003), // Respect for the Aged Day
        Equinox(9, dayIn1980: 23.2488m),
        Fixed(10, 10).Until(1999),
        Nth(2, Monday, 10).Since(2000).Except(2020, 2021), // Sports Day
        Fixed(11, 3), // Culture Day
        Fixed(11, 23), // Labour Thanksgiving Day
        Once(2019, 5, 1),
        Once(2019, 10, 22), // Accession and enthronement
        Once(2020, 7, 23),
        Once(2020, 7, 24),
        Once(2020, 8, 10), // Moved for the Olympic Games
        Once(2021, 7, 22),
        Once(2021, 7, 23),
        Once(2021, 8, 8)
    );

    public static HolidayRule Rule { get; } =
        All(new HolidayRule(WithRestDays), Fixed(1, 2), Fixed(1, 3), Fixed(12, 31), Once(2020, 10, 1)); // The trading system failed

    private static IEnumerable<DateOnly> WithRestDays(int year)
    {
        var holidays = National.In(year).ToHashSet();
        foreach (var holiday in holidays)
        {
            yield return holiday;
            if (holidays.Contains(holiday.AddDays(2)))
                yield return holiday.AddDays(1);
            if (holiday.DayOfWeek == Sunday)
                yield return Enumerable.Range(1, 7).Select(holiday.AddDays).First(day => !holidays.Contains(day));
        }
    }

    // The equinox drifts by the tropical year's excess over 365 days, and each leap day takes it back. This holds from 1980 to 2099.
    private static HolidayRule Equinox(int month, decimal dayIn1980) =>
        new HolidayRule(year => [new DateOnly(year, month, (int)(dayIn1980 + (0.242194m * (year - 1980))) - ((year - 1980) / 4))])
            .Since(1980)
            .Until(2099);
}
