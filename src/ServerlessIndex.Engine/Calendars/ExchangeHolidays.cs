using static System.DayOfWeek;
using static ServerlessIndex.Engine.Calendars.HolidayRule;

namespace ServerlessIndex.Engine.Calendars;

/// <summary>The whole-day closures of the exchanges with a built-in calendar, from 1999. A half day is an open day.</summary>
internal static class ExchangeHolidays
{
    /// <summary>Null for an exchange with no built-in calendar.</summary>
    public static HolidayRule? Of(string exchange) =>
        exchange switch
        {
            _ when Exchanges.CountryOf(exchange) == "US" => NewYork,
            _ when Exchanges.CountryOf(exchange) == "CA" => Toronto,
            _ when Exchanges.CountryOf(exchange) == "JP" => TokyoHolidays.Rule,
            "XLON" or "AIMX" => London,
            "XETR" or "XFRA" => Xetra,
            "XPAR" or "ALXP" => All(Euronext, Once(2000, 7, 14)),
            "XAMS" => All(Euronext, Ascension.Only(2000), Once(2001, 4, 30)),
            "XBRU" or "ALXB" or "XLIS" or "ALXL" => Euronext,
            "XSWX" => Zurich,
            "XOSL" or "XOAS" or "MERK" => Oslo,
            "XASX" or "CHIA" => Sydney,
            _ => null,
        };

    private static HolidayRule NewYear => Fixed(1, 1);

    private static HolidayRule GoodFriday => Easter(-2);

    private static HolidayRule EasterMonday => Easter(1);

    private static HolidayRule Ascension => Easter(39);

    private static HolidayRule WhitMonday => Easter(50);

    private static HolidayRule LastMondayOfMay => FirstFrom(5, 25, Monday);

    private static HolidayRule Christmas => Fixed(12, 25);

    /// <summary>Christmas and Boxing Day, which take two weekdays however they fall.</summary>
    private static HolidayRule CommonwealthChristmas =>
        All(Christmas.OrNextWeekday(), Christmas.OrNextWeekday().DayAfter().OrNextWeekday());

    /// <summary>What continental exchanges share. None is made up for when it falls on a weekend.</summary>
    private static HolidayRule Continental => All(NewYear, GoodFriday, EasterMonday, Fixed(5, 1), Christmas, Fixed(12, 26));

    private static HolidayRule ChristmasAndNewYearsEves => All(Fixed(12, 24), Fixed(12, 31));

    private static HolidayRule NewYork =>
        All(
            NewYear.OrMondayAfterSunday(), // The exchange does not close on the Friday that ends a year.
            Nth(3, Monday, 1).Since(1998), // Martin Luther King Jr. Day
            Nth(3, Monday, 2), // Washington's Birthday
            GoodFriday,
            LastMondayOfMay, // Memorial Day
            Fixed(6, 19).OrNearestWeekday().Since(2022), // Juneteenth
            Fixed(7, 4).OrNearestWeekday(), // Independence Day
            Nth(1, Monday, 9), // Labor Day
            Nth(4, Thursday, 11), // Thanksgiving
            Christmas.OrNearestWeekday(),
            Once(2001, 9, 11),
            Once(2001, 9, 12),
            Once(2001, 9, 13),
            Once(2001, 9, 14),
            Once(2004, 6, 11), // Mourning for Ronald Reagan
            Once(2007, 1, 2), // Mourning for Gerald Ford
            Once(2012, 10, 29),
            Once(2012, 10, 30), // Hurricane Sandy
            Once(2018, 12, 5), // Mourning for George H. W. Bush
            Once(2025, 1, 9)
        ); // Mourning for Jimmy Carter

    private static HolidayRule Toronto =>
        All(
            NewYear.OrNextWeekday(),
            Nth(3, Monday, 2).Since(2008), // Family Day
            GoodFriday,
            FirstFrom(5, 18, Monday), // Victoria Day
            Fixed(7, 1).OrNextWeekday(), // Canada Day
            Nth(1, Monday, 8), // Civic Holiday
            Nth(1, Monday, 9), // Labour Day
            Nth(2, Monday, 10), // Thanksgiving
            CommonwealthChristmas,
            Once(2001, 9, 11),
            Once(2001, 9, 12)
        );

    private static HolidayRule London =>
        All(
            NewYear.OrNextWeekday(),
            GoodFriday,
            EasterMonday,
            Nth(1, Monday, 5).Except(2020), // Early May bank holiday
            LastMondayOfMay.Except(2002, 2012, 2022), // Spring bank holiday, moved beside each jubilee
            FirstFrom(8, 25, Monday), // Summer bank holiday
            CommonwealthChristmas,
            Once(1999, 12, 31),
            Once(2002, 6, 3),
            Once(2002, 6, 4), // Golden Jubilee
            Once(2011, 4, 29), // Royal wedding
            Once(2012, 6, 4),
            Once(2012, 6, 5), // Diamond Jubilee
            Once(2020, 5, 8), // VE Day
            Once(2022, 6, 2),
            Once(2022, 6, 3), // Platinum Jubilee
            Once(2022, 9, 19), // Funeral of Elizabeth II
            Once(2023, 5, 8)
        ); // Coronation of Charles III

    private static HolidayRule Xetra =>
        All(
            Continental,
            ChristmasAndNewYearsEves,
            WhitMonday.Only(2007),
            WhitMonday.Since(2015).Until(2021),
            Fixed(10, 3).Since(2014).Until(2021), // German Unity Day
            Once(2017, 10, 31)
        ); // 500 years of the Reformation

    private static HolidayRule Euronext => All(Continental, WhitMonday.Until(2001), Fixed(12, 31).Only(1999, 2001));

    private static HolidayRule Zurich =>
        All(
            Continental,
            ChristmasAndNewYearsEves,
            Fixed(1, 2), // Berchtold's Day
            Ascension,
            WhitMonday,
            Fixed(8, 1)
        ); // National Day

    private static HolidayRule Oslo =>
        All(
            Continental,
            ChristmasAndNewYearsEves,
            Easter(-3), // Maundy Thursday
            Fixed(5, 17), // Constitution Day
            Ascension,
            WhitMonday
        );

    private static HolidayRule Sydney =>
        All(
            NewYear.OrNextWeekday(),
            Fixed(1, 26).OrNextWeekday(), // Australia Day
            GoodFriday,
            EasterMonday,
            Fixed(4, 25), // Anzac Day
            Nth(2, Monday, 6), // The sovereign's birthday
            CommonwealthChristmas,
            Once(1999, 12, 31),
            Once(2010, 4, 26), // For Anzac Day, a Sunday
            Once(2011, 4, 26), // For Easter Monday, which was Anzac Day
            Once(2022, 9, 22)
        ); // Mourning for Elizabeth II
}
