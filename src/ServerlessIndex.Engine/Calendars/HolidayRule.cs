namespace ServerlessIndex.Engine.Calendars;

/// <summary>Says on which days of a year an exchange closes for one reason.</summary>
/// <param name="In">The days for a year. They lie within that year, and may fall on a weekend.</param>
internal sealed record HolidayRule(Func<int, IEnumerable<DateOnly>> In)
{
    public static HolidayRule Fixed(int month, int day) => new(year => [new DateOnly(year, month, day)]);

    /// <summary>The third Monday of January is (3, Monday, 1).</summary>
    public static HolidayRule Nth(int nth, DayOfWeek weekday, int month) => FirstFrom(month, (7 * nth) - 6, weekday);

    /// <summary>The first such weekday on or after a date.</summary>
    public static HolidayRule FirstFrom(int month, int day, DayOfWeek weekday) =>
        Fixed(month, day).Move(date => date.AddDays((weekday - date.DayOfWeek + 7) % 7));

    /// <summary>A number of days from Western Easter Sunday.</summary>
    public static HolidayRule Easter(int days) => new(year => [EasterSunday(year).AddDays(days)]);

    public static HolidayRule Once(int year, int month, int day) => Fixed(month, day).Only(year);

    public static HolidayRule All(params HolidayRule[] rules) => new(year => rules.SelectMany(rule => rule.In(year)));

    public HolidayRule Since(int first) => When(year => year >= first);

    /// <summary>Up to and including a year.</summary>
    public HolidayRule Until(int last) => When(year => year <= last);

    public HolidayRule Only(params int[] years) => When(year => years.Contains(year));

    public HolidayRule Except(params int[] years) => When(year => !years.Contains(year));

    public HolidayRule DayAfter() => Move(date => date.AddDays(1));

    /// <summary>Saturday moves to Friday, and Sunday to Monday.</summary>
    public HolidayRule OrNearestWeekday() => MoveWeekend(saturday: -1, sunday: 1);

    /// <summary>Saturday and Sunday both move to Monday.</summary>
    public HolidayRule OrNextWeekday() => MoveWeekend(saturday: 2, sunday: 1);

    /// <summary>Sunday moves to Monday, and Saturday is not made up for.</summary>
    public HolidayRule OrMondayAfterSunday() => MoveWeekend(saturday: 0, sunday: 1);

    private HolidayRule When(Func<int, bool> applies) => new(year => applies(year) ? In(year) : []);

    private HolidayRule Move(Func<DateOnly, DateOnly> move) => new(year => In(year).Select(move));

    private HolidayRule MoveWeekend(int saturday, int sunday) =>
        Move(date =>
            date.AddDays(
                date.DayOfWeek switch
                {
                    DayOfWeek.Saturday => saturday,
                    DayOfWeek.Sunday => sunday,
                    _ => 0,
                }
            )
        );

    // The anonymous Gregorian computus.
    private static DateOnly EasterSunday(int year)
    {
        var (golden, century, inCentury) = (year % 19, year / 100, year % 100);
        var lunarCorrection = (century - ((century + 8) / 25) + 1) / 3;
        var toFullMoon = ((19 * golden) + century - (century / 4) - lunarCorrection + 15) % 30;
        var toSunday = (32 + (2 * (century % 4)) + (2 * (inCentury / 4)) - toFullMoon - (inCentury % 4)) % 7;
        var weeksBack = (golden + (11 * toFullMoon) + (22 * toSunday)) / 451;
        return new DateOnly(year, 3, 22).AddDays(toFullMoon + toSunday - (7 * weeksBack));
    }
}
