using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using static ServerlessIndex.Engine.Tests.Reviews.ReviewCase;

namespace ServerlessIndex.Engine.Tests.Reviews;

public class ReviewScheduleTests
{
    private const string Alerian = "alerian-natural-gas-mlp";

    [Theory]
    [InlineData(Alerian, "2008-03", "Reconstitution 2008-02-29 2008-03-13 2008-03-13 2008-03-20")] // Good Friday
    [InlineData(Alerian, "2026-06", "Reconstitution 2026-05-29 2026-06-11 2026-06-11 2026-06-18")] // Juneteenth
    [InlineData(Alerian, "2001-09", "Reconstitution 2001-08-31 2001-09-10 2001-09-10 2001-09-21")] // New York closed from the 11th to the 14th
    [InlineData("factset-natural-gas", "2021-06", "Rebalance 2021-05-14 2021-05-14 2021-06-01 2021-06-01")] // Memorial Day
    [InlineData("factset-natural-gas", "2024-02", "Reconstitution 2024-02-09 2024-02-09 2024-02-29 2024-02-29")]
    [InlineData("sp-global-oil", "2024-08", "Reconstitution 2024-07-31 2024-08-21 2024-08-21 2024-08-30")]
    [InlineData("vettafi-2050-energy-transition", "2024-09", "Rebalance 2024-08-30 2024-09-12 2024-09-12 2024-09-20")]
    [InlineData("snetwork-us-esg", "2024-12", "Reconstitution 2024-11-29 2024-12-12 2024-12-12 2024-12-20")]
    public void A_built_in_has_the_dates_of_its_guide(string id, string month, string expected)
    {
        var first = Day(month + "-01");

        Assert.Equal(
            expected,
            Show(Assert.Single(Schedule(new ReviewCase(), BuiltIn(id)).Between(first.AddDays(-1), first.AddMonths(1).AddDays(-1))))
        );
    }

    [Theory]
    [InlineData("first business day", "2024-03-01")]
    [InlineData("2nd Tuesday", "2024-03-12")]
    [InlineData("10th day", "2024-03-08")]
    [InlineData("{ day: 10th day, ifHoliday: next }", "2024-03-11")]
    [InlineData("31st day of the previous month", "2024-02-29")]
    [InlineData("last Monday of November", "2023-11-27")]
    [InlineData("Wednesday after the first Friday", "2024-03-06")]
    [InlineData("Friday before the second Friday", "2024-03-01")]
    [InlineData("3 days before effective", "2024-03-12")]
    [InlineData("2 weeks before the effective day", "2024-03-01")]
    [InlineData("1 business day before 1 month before effective", "2024-02-14")]
    [InlineData("19 business days before effective", "2024-02-16")] // over Presidents' Day
    [InlineData("19 weekdays before effective", "2024-02-16")] // onto it, and back
    public void A_date_reads_as_it_is_worded(string rule, string expected) =>
        Assert.Equal(
            Day(expected),
            Schedule(new ReviewCase(), Rules($"schedule: {{ selection: {rule}, pricing: effective }}")).Launch().Selection
        );

    [Theory]
    [InlineData("2024-09-20", "Reconstitution 2024-08-30 2024-09-12 2024-09-12 2024-09-20")]
    [InlineData("2024-10-02", "Reconstitution 2024-10-02 2024-10-02 2024-10-02 2024-10-02")]
    public void A_launch_is_a_reconstitution_on_the_scheduled_dates_or_else_on_one_day(string baseDate, string expected)
    {
        var schedule = Schedule(new ReviewCase(), BuiltIn("vettafi-2050-energy-transition", baseDate));

        Assert.Equal((expected, true), (Show(schedule.Launch()), schedule.Launch().IsLaunch));
        Assert.Equal(Day("2024-12-20"), schedule.Between(Day("2020-01-01"), Day("2025-01-01"))[0].Effective);
    }

    [Fact]
    public void The_announcement_is_the_second_Friday() =>
        Assert.Equal(Day("2024-03-08"), Schedule(new ReviewCase(), BuiltIn(Alerian, "2024-03-15")).Launch().Announcement);

    [Theory]
    [InlineData(Alerian, "2024-06-21", "2024-11-01", "2024-05-31 2024-06-13 2024-06-13 2024-11-01")]
    [InlineData(Alerian, "2024-06-21", "2024-06-10", "2024-05-31 2024-06-10 2024-06-10 2024-06-10")]
    [InlineData("factset-natural-gas", "2024-05-31", "2024-06-04", "2024-05-10 2024-05-10 2024-06-04 2024-06-04")]
    public void A_moved_review_keeps_its_earlier_dates_where_it_can(string id, string from, string to, string expected)
    {
        var schedule = Schedule(new ReviewCase().Decide(DecisionKind.Move, from, move => move with { To = Day(to) }), BuiltIn(id));

        Assert.EndsWith(expected, Show(Assert.Single(schedule.Between(Day(to).AddDays(-1), Day(to)))), StringComparison.Ordinal);
        Assert.Empty(schedule.Between(Day(from).AddDays(-1), Day(from)));
    }

    [Fact]
    public void A_child_moves_with_its_parent()
    {
        var market = new ReviewCase().Decide(DecisionKind.Move, "2024-06-21", move =>
            move with
            {
                To = Day("2024-06-24"),
                Index = "snetwork-us",
            }
        );

        Assert.Equal(
            Day("2024-06-24"),
            Schedule(market, BuiltIn("snetwork-us-esg")).Between(Day("2024-06-01"), Day("2024-07-01"))[0].Effective
        );
        Assert.Equal(
            Day("2024-06-21"),
            Schedule(market, BuiltIn("snetwork-europe-esg")).Between(Day("2024-06-01"), Day("2024-07-01"))[0].Effective
        );
    }

    [Fact]
    public void Decisions_close_days_and_add_reviews_but_never_double_one()
    {
        var market = new ReviewCase()
            .Decide(DecisionKind.Close, "2024-06-21", closure => closure with { Exchange = "XNYS" })
            .Decide(DecisionKind.Rebalance, "2024-06-20")
            .Decide(DecisionKind.Rebalance, "2024-06-05")
            .Decide(DecisionKind.Rebalance, "2024-06-05")
            .Decide(DecisionKind.Rebalance, "2024-06-06", extra => extra with { Revoked = new Revocation("committee", "a test", null) });

        Assert.Equal(
            ["Reconstitution 2024-06-05 2024-06-05 2024-06-05 2024-06-05", "Reconstitution 2024-05-31 2024-06-13 2024-06-13 2024-06-20"],
            Schedule(market, BuiltIn(Alerian)).Between(Day("2024-06-01"), Day("2024-07-01")).Select(Show)
        );
    }

    private static ReviewSchedule Schedule(ReviewCase market, IndexDefinition index) => new(index, market.Market.For(index));

    private static string Show(ReviewDates dates) =>
        $"{dates.Kind} {dates.Selection.Iso()} {dates.Weighting.Iso()} {dates.Pricing.Iso()} {dates.Effective.Iso()}";
}
