using System.Globalization;
using CsCheck;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Tests.Calendars;

public class CalendarTests
{
    [Theory]
    [InlineData("XNYS", 1999, "01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24")]
    [InlineData("XNAS", 2025, "01-01 01-09 01-20 02-17 04-18 05-26 06-19 07-04 09-01 11-27 12-25")]
    [InlineData("ARCX", 2027, "01-01 01-18 02-15 03-26 05-31 06-18 07-05 09-06 11-25 12-24")]
    [InlineData("XTSE", 1999, "01-01 04-02 05-24 07-01 08-02 09-06 10-11 12-27 12-28")]
    [InlineData("XTSE", 2022, "01-03 02-21 04-15 05-23 07-01 08-01 09-05 10-10 12-26 12-27")]
    [InlineData("XLON", 2022, "01-03 04-15 04-18 05-02 06-02 06-03 08-29 09-19 12-26 12-27")]
    [InlineData("XETR", 2024, "01-01 03-29 04-01 05-01 12-24 12-25 12-26 12-31")]
    [InlineData("XPAR", 2024, "01-01 03-29 04-01 05-01 12-25 12-26")]
    [InlineData("XSWX", 2024, "01-01 01-02 03-29 04-01 05-01 05-09 05-20 08-01 12-24 12-25 12-26 12-31")]
    [InlineData("XOSL", 2024, "01-01 03-28 03-29 04-01 05-01 05-09 05-17 05-20 12-24 12-25 12-26 12-31")]
    [InlineData("XASX", 2025, "01-01 01-27 04-18 04-21 04-25 06-09 12-25 12-26")]
    [InlineData(
        "XTKS",
        2026,
        "01-01 01-02 01-12 02-11 02-23 03-20 04-29 05-04 05-05 05-06 07-20 08-11 09-21 09-22 09-23 10-12 11-03 11-23 12-31"
    )]
    [InlineData("XHKG", 2024, "")]
    [InlineData("FX", 2024, "")]
    public void A_year_has_exactly_these_closed_weekdays(string exchange, int year, string expected)
    {
        var closed = Enumerable
            .Range(0, new DateOnly(year, 12, 31).DayOfYear)
            .Select(new DateOnly(year, 1, 1).AddDays)
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !CalendarSet.BuiltIn[exchange].IsOpen(day));

        Assert.Equal(expected, string.Join(' ', closed.Select(day => day.ToString("MM-dd", CultureInfo.InvariantCulture))));
    }

    [Theory]
    [InlineData("XNYS", "2001-09-14", false, "the last day shut after the attacks")]
    [InlineData("XNYS", "2004-06-11", false, "mourning for Reagan")]
    [InlineData("XNYS", "2007-01-02", false, "mourning for Ford")]
    [InlineData("XNYS", "2012-10-30", false, "Hurricane Sandy")]
    [InlineData("XNYS", "2018-12-05", false, "mourning for Bush")]
    [InlineData("XNYS", "2021-06-18", true, "Juneteenth, a year before the exchange kept it")]
    [InlineData("XNYS", "2021-12-31", true, "the Friday before a Saturday New Year")]
    [InlineData("XNYS", "2038-04-23", false, "the latest possible Good Friday")]
    [InlineData("XNYS", "2049-04-16", false, "Good Friday in a year when the computus steps back a week")]
    [InlineData("XTSE", "2001-09-13", true, "Toronto reopened before New York")]
    [InlineData("XTSE", "2007-02-19", true, "a year before Family Day")]
    [InlineData("XTSE", "2020-12-28", false, "for Boxing Day, a Saturday")]
    [InlineData("XLON", "2020-05-04", true, "the early May holiday moved to VE Day")]
    [InlineData("XLON", "2023-05-08", false, "the coronation")]
    [InlineData("XETR", "2021-05-24", false, "the last Whit Monday shut")]
    [InlineData("XAMS", "2001-04-30", false, "Queen's Day")]
    [InlineData("XASX", "2021-04-26", true, "Anzac Day on a Sunday is not made up for")]
    [InlineData("XTKS", "2003-05-06", true, "4 May, a Sunday, was not yet a holiday itself")]
    [InlineData("XTKS", "2019-04-30", false, "between Showa Day and the accession")]
    [InlineData("XTKS", "2020-10-01", false, "the system failure")]
    [InlineData("XTKS", "2021-08-09", false, "for Mountain Day, moved to a Sunday")]
    public void Named_days(string exchange, string day, bool open, string why) =>
        Assert.True(CalendarSet.BuiltIn[exchange].IsOpen(Day(day)) == open, why);

    [Fact]
    public void The_feed_amends_one_exchange_and_its_last_word_counts()
    {
        var (christmas, saturday, tuesday) = (Day("2024-12-25"), Day("2024-12-28"), Day("2024-12-17"));
        var calendars = new CalendarSet([
            new Holiday(christmas, "XNYS", Open: true),
            new Holiday(saturday, "XNYS", Open: true),
            new Holiday(tuesday, "FX", Open: true),
            new Holiday(tuesday, "FX"),
        ]);

        Assert.True(calendars["XNYS"].IsOpen(christmas));
        Assert.True(calendars["XNYS"].IsOpen(saturday));
        Assert.False(calendars["XNAS"].IsOpen(christmas));
        Assert.False(calendars["FX"].IsOpen(tuesday));
        Assert.True(calendars["XNYS"].IsOpen(tuesday));
    }

    [Fact]
    public void Business_days_skip_closures()
    {
        var newYork = CalendarSet.BuiltIn["XNYS"];

        Assert.Equal(Day("2001-09-17"), newYork.Next(Day("2001-09-10")));
        Assert.Equal(Day("2021-05-28"), newYork.LastOfMonth(2021, 5));
        Assert.Equal(Day("2024-07-01"), newYork.AddBusinessDays(Day("2024-07-06"), -4));
    }

    [Fact]
    public void Counting_forward_and_back_returns_to_an_open_day() =>
        Gen.Select(Gen.OneOfConst("XNYS", "XLON", "XTKS", "FX"), Gen.Int[0, 40_000], Gen.Int[-30, 30])
            .ForAll(
                (exchange, offset, count) =>
                {
                    var calendar = CalendarSet.BuiltIn[exchange];
                    var start = calendar.OnOrAfter(Day("1990-01-01").AddDays(offset));
                    return calendar.AddBusinessDays(calendar.AddBusinessDays(start, count), -count) == start;
                }
            );

    [Theory]
    [InlineData("XNYS")]
    [InlineData("XLON")]
    [InlineData("XTKS")]
    public void The_ends_of_time_can_be_asked_about(string exchange)
    {
        Assert.False(CalendarSet.BuiltIn[exchange].IsOpen(DateOnly.MinValue));
        Assert.True(CalendarSet.BuiltIn[exchange].IsOpen(DateOnly.MaxValue.AddDays(-1)));
    }

    [Theory]
    [InlineData("XASE", "US")]
    [InlineData("XTSX", "CA")]
    [InlineData("BVMF", "BR")]
    [InlineData("XNSE", "IN")]
    [InlineData("XSES", "SG")]
    [InlineData("FX", null)]
    public void An_exchange_has_its_country(string exchange, string? country) => Assert.Equal(country, Exchanges.CountryOf(exchange));

    private static DateOnly Day(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);
}
