using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using static ServerlessIndex.Engine.Tests.Reviews.ReviewCase;

namespace ServerlessIndex.Engine.Tests.Reviews;

/// <summary>The built-in definitions, at the corners of their guides.</summary>
public class MethodologyTests
{
    private const string VettaFi = "vettafi-2050-energy-transition";
    private const string EqualWeight = "id: test\nextends: alerian-natural-gas-mlp\nbase: { value: 1000 }\nselection: []";

    [Theory]
    [InlineData("2039-12-16", 72, 28)] // a straight line would round 72.5 up
    [InlineData("2040-03-16", 72, 28)]
    [InlineData("2047-06-21", 91, 9)]
    [InlineData("2050-12-16", 100, 0)]
    public void VettaFi_takes_counts_and_weights_from_its_table(string day, int clean, int fossil)
    {
        var lines = Transition(day, 110, 40).Lines!.ToLookup(line => line.Security.Id[0]);

        Assert.Equal((clean, fossil), (lines['C'].Count(), lines['F'].Count()));
        Assert.Equal(fossil / 100m, lines['F'].Sum(line => line.TargetWeight), 18);
        Assert.All(lines['C'], line => Assert.InRange(line.TargetWeight, 0m, (clean / 1000m) + 1e-20m));
    }

    [Fact]
    public void VettaFi_weighs_fewer_than_ten_fossil_names_equally() =>
        Assert.Equal(Enumerable.Repeat(0.01m, 9), Weights(Transition("2047-06-21", 110, 40))[91..]);

    [Fact]
    public void VettaFi_gives_an_empty_segments_weight_to_the_other()
    {
        var review = Transition("2039-12-16", 0, 40);

        Assert.Equal(1m, review.Lines!.Sum(line => line.TargetWeight), 18);
        Assert.Contains("Clean Energy has no security", Assert.Single(review.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Rights_between_pricing_and_effective_day_keep_an_equal_weight()
    {
        // One new share at 4 for every two at 10 makes the price 8.
        var market = new ReviewCase()
            .Sized(1, 1)
            .Action("A", "2024-03-12", ActionType.Rights, rights => rights with { New = 1, Old = 2, Price = 4 })
            .Closes("A", 8, "2024-03-12", "2024-03-15");
        var lines = market.Run(EqualWeight, "2024-03-15").Days[0].Evening.Rebalancings[0].Lines;

        Assert.Equal([(62.5m, 0.5m), (50m, 0.5m)], lines.Select(line => (line.IndexShares, line.Weight)));
    }

    [Fact]
    public void A_launch_between_reviews_weighs_on_the_day_and_the_next_review_finds_its_members()
    {
        // B trades too little to join, from March on, but enough to stay.
        var market = new ReviewCase("2024-01-02")
            .Sized(1, 1)
            .Closes("B", 20, "2024-01-02", "2024-03-15", volume: 5)
            .Closes("B", 20, "2024-01-02", "2024-01-31", volume: 10);
        var run = market.Run(
            EqualWeight.Replace(
                "[]",
                "[{ require: { meanTradedValue(1 month): { atLeast: 150, members: 50 } } }]",
                StringComparison.Ordinal
            ),
            "2024-01-31"
        );

        Assert.Equal([50m, 25m], run.Reviews[Day("2024-01-31")].Lines!.Select(line => line.IndexShares));
        Assert.Equal("A B", Ids(run.Reviews[Day("2024-03-15")].Selected));
        Assert.All(Levels(run), level => Assert.Equal(1000m, level));
    }

    [Theory]
    [InlineData("keep", "2024-03-20", "2024-03-18")]
    [InlineData("keep", "2024-03-18", "2024-03-20")]
    [InlineData("oneDay", "2024-03-20", "2024-03-18")]
    [InlineData("oneDay", "2024-03-18", "2024-03-20")]
    public void A_spin_off_counts_once_though_the_child_or_the_parent_is_late_to_trade(string rule, string childFrom, string parentFrom)
    {
        var market = new ReviewCase(to: "2024-03-22")
            .Sized(1, 1)
            .Set("KID", "2024-03-01", "currency=USD;exchange=XNYS")
            .Action("A", "2024-03-18", ActionType.SpinOff, action =>
                action with
                {
                    New = 1,
                    Old = 2,
                    Price = 6,
                    Other = Security.Of("KID"),
                }
            )
            .Closes("A", 0, "2024-03-18", "2024-03-22")
            .Closes("A", 7, parentFrom, "2024-03-22")
            .Closes("KID", 6, childFrom, "2024-03-22");
        var run = market.Run($"{EqualWeight}\nactions: {{ spinOffs: {rule} }}", "2024-03-15");

        Assert.All(Levels(run), level => Assert.Equal(1000m, level));
        Assert.Equal(rule == "keep" ? "A B KID" : "A B", Ids(run.Close!.Holdings.Select(holding => holding.Security)));
    }

    [Fact]
    public void A_child_weighs_its_best_half_by_the_parents_sectors()
    {
        var review = Rated().Run("id: test\nextends: snetwork-us-esg", "2024-03-15").Reviews[Day("2024-03-15")];

        // Energy is 60% of the parent. A has a quarter of the pair's float cap and 60% of its rating.
        Assert.Equal("A B E", Ids(review.Selected));
        Assert.Equal([0.6m * 0.425m, 0.6m * 0.575m, 0.4m], Weights(review));
    }

    [Fact]
    public void A_child_keeps_its_members_at_a_rebalance_and_adds_none_that_is_new_to_the_parent()
    {
        var market = Rated();
        var parent = market.Review(BuiltIn("snetwork-us", "2024-03-15"), members: "B C D E");

        Assert.Equal("B C D", Ids(market.Review(BuiltIn("snetwork-us-esg", "2024-03-15"), "C D", ReviewKind.Rebalance, parent).Selected));
    }

    [Fact]
    public void An_acquirer_from_the_parent_enters_a_child_at_the_deal_price()
    {
        // E is 40% of the child and goes at 12 for 10. C takes over those 480 points, and then gains 10%.
        var market = Rated()
            .Action("E", "2024-03-19", ActionType.Merger, merger => merger with { Price = 12, Other = Security.Of("C") })
            .Closes("C", 11, "2024-03-20", "2024-03-20");
        var run = market.Run("id: test\nextends: snetwork-us-esg", "2024-03-15");

        Assert.Equal([1000m, 1000m, 1080m, 1128m], Levels(run).Select(level => Math.Round(level, 2)));
        Assert.Equal("A B C", Ids(run.Close!.Holdings.Select(holding => holding.Security)));
    }

    private static IEnumerable<decimal> Levels(IndexRun run) => run.Days.Select(day => Math.Round(day.Levels[0].Level, 15));

    private static ReviewCase Rated() =>
        new ReviewCase(to: "2024-03-20")
            .Sized(1e9m, 3e9m, 2e9m, 2e9m, 2e9m)
            .Each("trbc_sector", "Energy", "Energy", "Energy", "Utilities", "Utilities")
            .Each("esg_rating", "90", "60", "30", "40", "50")
            .Each("type", "common", "common", "common", "common", "reit")
            .Each("primary_listing", "true", "true", "true", "true", "true")
            .With(new FxRate(Day("2024-01-02"), Currency.Of("EUR"), Currency.Usd, 1.1m))
            .With(new WithholdingRate(DateOnly.MinValue, "US", 0.3m));

    private static Review Transition(string day, int clean, int fossil)
    {
        var market = new ReviewCase(Day(day).AddMonths(-2).Iso(), day);
        for (var at = 1; at <= clean + fossil; at++)
            market.Stock(
                FormattableString.Invariant($"{(at <= clean ? 'C' : 'F')}{at:000}"),
                FormattableString.Invariant($"ice={(at <= clean ? "0301010102" : "0301010101")};shares={1e8m + (1e10m / at):0}")
            );
        return market.Review(BuiltIn(VettaFi, day));
    }
}
