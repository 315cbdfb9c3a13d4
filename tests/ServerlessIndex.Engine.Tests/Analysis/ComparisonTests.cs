using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Analysis;

public class ComparisonTests
{
    [Fact]
    public void Two_indices_are_compared_over_the_days_that_both_have()
    {
        var market = Pair("60 60 70 70", "40 40 40 40")
            .Closes("C", "20 20 20 20")
            .Shares(1, "A=1 C=2", "other")
            .Shares(2, "A=1 C=14", "other");

        var study = Comparison.Of(
            TrackRecord.Of(market.Run()),
            TrackRecord.Of(market.Run(Index("base: { date: 2024-03-05, value: 50 }", "other")))
        );

        Assert.Equal([On(1), On(2), On(3)], study.Dates);
        Assert.Equal((0.1m, 0.1m), (study.A.Return(0, 2), study.B.Return(0, 2)!.Value.Rounded(12)));

        // C goes from 40 of 110 to 280 of 350.
        Assert.Equal((0, 1), (study.A.Rebalances, study.B.Rebalances));
        RunChecks.Near(0.8m - (4m / 11), study.B.Turnover);
        Assert.Equal([(On(1), 0.4m), (On(3), 0.8m)], study.Overlaps.Select(day => (day.Date, day.ActiveShare.Rounded(12))));
        Assert.Equal(("B", "C"), (study.Overlaps[^1].OnlyA.Single().Id, study.Overlaps[^1].OnlyB.Single().Id));
    }

    [Fact]
    public void A_year_runs_from_the_last_close_of_the_one_before()
    {
        // Day 216 is 31 December.
        var record = TrackRecord.Of(
            new Scenario().Closes("A", "50 55 44", from: 215).Shares(215, "A=1").Run("base: { date: 2024-12-30, value: 100 }")
        );

        Assert.Equal([(2024, 0.1m), (2025, -0.2m)], Comparison.Of(record, record).Years().Select(year => (year.Year, year.A!.Value)));
    }

    [Fact]
    public void Indices_with_no_series_in_common_are_refused() =>
        Assert.Throws<IndexException>(() =>
            Comparison.Of(TrackRecord.Of(Pair("60 60").Run()), TrackRecord.Of(Pair("60 60").Run("returns: [TR]")))
        );
}
