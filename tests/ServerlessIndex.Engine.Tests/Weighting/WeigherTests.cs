using CsCheck;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Tests.Reviews;
using static ServerlessIndex.Engine.Tests.Reviews.ReviewCase;

namespace ServerlessIndex.Engine.Tests.Weighting;

public class WeigherTests
{
    private const string FiveFortyFive = "{ cap: 22.5% }, { aggregateCap: 45%, weightsAtLeast: 5%, others: 4.5% }";

    [Fact]
    public void A_cap_lifts_tiny_weights_as_far_as_it_must()
    {
        var review = new ReviewCase().Sized(6e8m, 4e8m, 1, 1).Review(Limits("{ cap: 0.3 }"));

        Assert.Equal([0.3m, 0.3m, 0.2m, 0.2m], Weights(review));
    }

    [Fact]
    public void A_line_has_its_weight_after_each_step_its_capping_factor_and_its_shares()
    {
        var review = new ReviewCase()
            .Sized(60, 30, 10)
            .Closes("A", 99, "2024-03-08", "2024-03-15")
            .Review(Limits("{ name: Half, cap: 50% }"));

        Assert.Equal(["By floatCap", "Half"], review.StepNames);
        Assert.Equal([0.3m, 0.375m], review.Lines![1].Steps);
        Assert.Equal([0.66666666666667m, 1m, 1m], review.Lines.Select(line => line.CappingFactor));
        Assert.Equal([50m, 37.5m, 12.5m], review.Lines.Select(line => line.IndexShares));
    }

    [Fact]
    public void Weights_use_the_selection_days_counts_rolled_to_the_weighting_days_prices()
    {
        var market = new ReviewCase()
            .Sized(100, 100)
            .Set("B", "2024-03-01", "shares=900;float_factor=0.1")
            .Action("A", "2024-03-05", ActionType.Split, split => split with { New = 2, Old = 1 })
            .Closes("A", 15, "2024-03-05", "2024-03-15");
        var review = market.Review("weighting: { by: floatCap, basketWorth: floatCap }");

        Assert.Equal([0.75m, 0.25m], Weights(review));
        Assert.Equal([200m, 100m], review.Lines!.Select(line => line.IndexShares));
    }

    [Theory]
    [InlineData("by: equal", "0.25 0.25 0.25 0.25")]
    [InlineData("by: score", "0.1 0.1 0.2 0.6")]
    [InlineData("by: { floatCap: 50%, score: 50% }", "0.35 0.15 0.175 0.325")]
    [InlineData("by: floatCap, within: side, groupWeights: equal", "0.375 0.125 0.375 0.125")]
    [InlineData("by: floatCap, within: side, groupWeights: { x: 20%, y: 30%, z: 50% }", "0.3 0.1 0.45 0.15")]
    [InlineData("by: floatCap, limits: [{ cap: 60%, of: side }]", "0.48 0.32 0.12 0.08")]
    [InlineData("by: floatCap, limits: [{ cap: 50%, within: side }]", "0.5 0.3 0.15 0.05")]
    [InlineData("by: floatCap, limits: [{ groupCap: 60%, per: side }]", "0.45 0.15 0.3 0.1")]
    [InlineData("by: floatCap, limits: [{ groupFloor: 40%, per: side }]", "0.45 0.15 0.3 0.1")]
    [InlineData("by: floatCap, limits: [{ groupCap: 40%, where: { side: x } }]", "0.3 0.1 0.45 0.15")]
    [InlineData("by: floatCap, limits: [{ groupFloor: 10%, where: { side: y } }]", "0.6 0.2 0.15 0.05")]
    [InlineData("by: floatCap, limits: [{ cap: 25% }]", "0.25 0.25 0.25 0.25")]
    [InlineData("by: floatCap, limits: [{ cap: 10%, ifImpossible: equal }]", "0.25 0.25 0.25 0.25")]
    [InlineData("by: floatCap, limits: [{ cap: 10%, ifImpossible: skip }]", "0.6 0.2 0.15 0.05")]
    [InlineData("by: floatCap, within: side, groupWeights: equal, limits: [{ cap: 30% }]", "0.3 0.2 0.3 0.2")]
    public void Each_scheme_gives_its_arithmetic(string weighting, string expected)
    {
        var market = new ReviewCase().Sized(60, 20, 15, 5).Each("side", "x", "x", "y", "y").Each("score", "1", "1", "2", "6");

        Assert.Equal(expected, string.Join(' ', Weights(market.Review($"weighting: {{ {weighting} }}")).Select(weight => weight.Plain())));
    }

    [Theory]
    [InlineData(new[] { 20, 15, 12, 8 }, new[] { 20, 15, 10, 4.5 })] // the third takes what is left of 45%
    [InlineData(new[] { 22, 21, 12, 8 }, new[] { 22, 21, 4.5, 4.5 })] // 4.5% is more than is left
    [InlineData(new[] { 20, 15, 10, 4 }, new[] { 20, 15, 10, 4.0 })] // exactly 45% is within
    [InlineData(new[] { 28, 30, 29, 1 }, new[] { 4.5, 22.5, 22.5, 3.15625 })] // of three at the cap, the two largest stay; 16 share 50.5%
    public void The_aggregate_rule_keeps_the_largest_and_caps_the_rest(int[] large, double[] expected)
    {
        // The small ones bring the total to 100.
        var rest = Enumerable.Repeat((100m - large.Sum()) / 15, 15);
        var sizes = large.Select(size => (decimal)size).Concat(large[3] == 1 ? rest.Select(_ => 1m) : rest).ToArray();

        Assert.Equal(
            expected.Select(weight => (decimal)weight / 100),
            Weights(new ReviewCase().Sized(sizes).Review(Limits(FiveFortyFive)))[..4]
        );
    }

    [Theory]
    [InlineData("{ cap: 10% }", "\"Cap 10%\": the index has 4 securities, and a cap of 10% needs 10")]
    [InlineData("{ aggregateCap: 40%, weightsAbove: 5% }", "\"Aggregate cap 5%/40%\": of 4 securities")]
    [InlineData("{ groupCap: 40%, per: side }", "there are 2 groups by side, and 40% each makes 80%")]
    [InlineData("{ groupFloor: 10%, where: { side: z } }", "0 of the 4 securities")]
    [InlineData("{ cap: 30% }, { groupFloor: 50%, where: { side: y } }", "\"Cap 30%\" and \"Group floor 50%\" together")]
    [InlineData("{ groupCap: 50%, per: gap }", "cannot weigh D: its gap has no value")]
    public void An_impossible_limit_is_an_error_that_names_it(string limits, string expected)
    {
        var market = new ReviewCase().Sized(60, 20, 15, 5).Each("side", "x", "x", "x", "y").Each("gap", "x", "y", "z");

        Assert.Contains(expected, Assert.ThrowsAny<IndexException>(() => market.Review(Limits(limits))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_limit_that_overrides_reports_what_it_breaks()
    {
        var review = new ReviewCase()
            .Sized(1, 1, 1, 1)
            .Review(Limits("{ name: Cap, cap: 30% }, { name: Floor, groupFloor: 40%, where: { security: D }, overrides: true }"));

        Assert.Equal([0.2m, 0.2m, 0.2m, 0.4m], Weights(review));
        Assert.Equal(["\"Floor\" overrides \"Cap\": D has 40% of the index."], review.Warnings);
    }

    [Fact]
    public void A_security_of_no_size_is_left_out_with_a_reason()
    {
        var review = new ReviewCase().Sized(3, 0, 1).Review(Limits("{ cap: 50% }"));

        Assert.Equal([0.5m, 0.5m], Weights(review));
        Assert.Equal(("B", false), (review.Reasons[0].Security.Id, review.Reasons[0].Passed));
    }

    [Fact]
    public void Every_step_sums_to_one_and_keeps_its_own_limit_and_the_last_keeps_all()
    {
        const decimal Slack = 1e-18m;
        var index = Rules(
            Limits(
                "{ groupCap: 30%, per: side }, { cap: 10% }, { aggregateCap: 40%, weightsAbove: 5% }, { groupFloor: 15%, where: { side: 0 } }"
            )
        );
        Func<decimal[], bool>[] holds =
        [
            _ => true,
            weights => Enumerable.Range(0, 5).All(side => Side(weights, side) <= 0.3m + Slack),
            weights => weights.Max() <= 0.1m + Slack,
            weights => weights.Where(weight => weight > 0.05m + Slack).Sum() <= 0.4m + Slack,
            weights => Side(weights, 0) >= 0.15m - Slack,
        ];
        Gen.Double[0, 6]
            .Select(power => Math.Round((decimal)Math.Pow(10, power)))
            .Array[27, 60]
            .ForAll(
                sizes =>
                {
                    var market = new ReviewCase("2024-02-29", "2024-02-29").Sized(sizes);
                    for (var at = 0; at < sizes.Length; at++)
                        market.Set(FormattableString.Invariant($"S{at:000}"), "2000-01-01", FormattableString.Invariant($"side={at % 5}"));
                    var review = market.Review(index);
                    for (var step = 0; step < review.StepNames.Count; step++)
                    {
                        decimal[] weights = [.. review.Lines!.Select(line => line.Steps[step])];
                        Assert.InRange(weights.Sum(), 1m - Slack, 1m + Slack);
                        Assert.True(weights.Min() > 0m);
                        Assert.All(step == review.StepNames.Count - 1 ? holds : [holds[step]], limit => Assert.True(limit(weights)));
                    }
                },
                iter: 300
            );

        static decimal Side(decimal[] weights, int side) => weights.Where((_, at) => at % 5 == side).Sum();
    }

    [Fact]
    public void A_cap_keeps_the_proportions_of_those_below_it()
    {
        var index = Rules(Limits("{ cap: 12.5% }"));
        Gen.Int[1, 1000]
            .Select(size => (decimal)size * size * size)
            .Array[8, 26]
            .ForAll(sizes =>
            {
                var lines = new ReviewCase("2024-02-29", "2024-02-29").Sized(sizes).Review(index).Lines!;
                var below = lines.Where(line => line.TargetWeight < 0.125m).ToList();

                Assert.All(below, line => Assert.Equal(1m, line.CappingFactor, 12));
                Assert.All(lines.Except(below), line =>
                    Assert.True(line.TargetWeight == 0.125m && below.TrueForAll(other => other.Steps[0] <= line.Steps[0]))
                );
            });
    }

    private static string Limits(string limits) => $"weighting: {{ by: floatCap, limits: [{limits}] }}";
}
