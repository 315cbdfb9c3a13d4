using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Analysis;

public class AttributionTests
{
    [Fact]
    public void A_contribution_is_the_points_that_a_security_added_over_the_first_level()
    {
        var result = Attribute(Pair("60 70 63", "40 40 44").Run());

        Assert.Equal(0.07m, result.Return);
        Assert.Equal([("B", new Effects(0.04m)), ("A", new Effects(0.03m))], Lines(result));
        RunChecks.Near((0.6m + (700m / 1100)) / 2, result.Lines[1].Weight);
    }

    // A gains 10 × 2 × 1.25 on its price, 10 × 50 × 0.05 on the pound, and 10 × 1 × 1.3 in cash, of which a fifth is withheld.
    [Theory]
    [InlineData("PR_USD", 0)]
    [InlineData("TR_USD", 0.013)]
    [InlineData("NTR_USD", 0.0104)]
    public void A_move_splits_into_price_currency_and_dividend(string series, decimal dividend) =>
        Assert.Equal(
            [("A", new Effects(0.025m, 0.025m, dividend)), ("B", default)],
            Lines(Attribute(British().Run("returns: [PR, TR, NTR]"), series))
        );

    [Fact]
    public void In_another_currency_the_dollar_names_have_the_currency_effect() =>
        Assert.Equal(
            [("A", new Effects(0.025m)), ("B", new Effects(0m, (0.4m * ((1.25m / 1.3m) - 1m)).Rounded(10)))],
            Lines(Attribute(British().Run("currencies: [USD, GBP]"), "PR_GBP"))
        );

    [Fact]
    public void With_a_divisor_for_each_series_effects_are_over_the_value_less_the_dividend() =>
        Assert.Equal(
            [("B", new Effects(0.05m)), ("A", new Effects(-0.25m, 0m, 0.25m))],
            Lines(
                Attribute(
                    Pair("60 40", "40 44").Action(1, "A", "dividend", "amount=20").Run("returns: [TR]; actions: { dividends: divisor }")
                )
            )
        );

    // After day 1 the index is all in C, at 1100.
    [Fact]
    public void Splits_and_rebalances_earn_nothing() =>
        Assert.Equal(
            [("C", new Effects(0.22m)), ("A", new Effects(0.1m)), ("B", default)],
            Lines(Attribute(Pair("60 35 20").Action(1, "A", "split", "new=2 old=1").Closes("C", "9 10 12").Weights(1, "C=1").Run()))
        );

    // The index loses 300 on A, and what is left then rises by a tenth.
    [Fact]
    public void A_removal_price_is_the_leavers_price_effect() =>
        Assert.Equal(
            [("B", new Effects(0.07m)), ("A", new Effects(-0.3m))],
            Lines(Attribute(Pair("60", "40 44").Action(1, "A", "bankruptcy", "price=30").Run()))
        );

    [Fact]
    public void A_security_counts_for_the_group_that_it_is_in_each_day() =>
        Assert.Equal(
            [("Oil", new Effects(0.1m)), (null, new Effects(0.04m)), ("Gas", new Effects(-0.07m))],
            Lines(
                Attribute(
                    Pair("60 70 63", "40 40 44").Describe("A", "sector=Oil").Describe("A", "sector=Gas", day: 2).Run(),
                    column: "sector"
                )
            )
        );

    [Fact]
    public void A_period_starts_at_the_last_close_on_or_before_its_first_day()
    {
        var record = TrackRecord.Of(Pair("60 60 60 60 85 90 99", "40 40 40 40 40 40 40").Run());

        var result = Attribution.Of(record, record.SeriesNamed(null), On(4).AddDays(1), On(5));

        Assert.Equal((On(4), On(5), 0.04m), (result.First.Date, result.Last.Date, result.Return));
    }

    [Fact]
    public void The_rounding_of_published_levels_is_shown_apart()
    {
        var result = Attribute(Pair("60 60.26", "40 40").Run("precision: { level: 0 }"));

        Assert.Equal((0.003m, 0.0026m, 0.0004m), (result.Return, result.Lines[0].Effects.Price, result.Other));
    }

    [Fact]
    public void A_derived_series_has_its_underlyings_contributions_and_its_overlay()
    {
        var run = Pair("60 70", "40 40")
            .Run(Index(), Index("derivedFrom: { index: test, currency: USD, return: PR }; decrement: { percent: 0.365 }", "net"));

        var result = Attribute(run);

        Assert.Equal((0.099m, 0.1m, -0.001m), (result.Return, result.Lines[0].Effects.Price, result.Other));
    }

    [Fact]
    public void A_period_with_no_move_is_refused() =>
        Assert.Contains(
            "levels run from 2024-03-04 to 2024-03-04",
            Assert.Throws<IndexException>(() => Attribute(Pair("60", "40").Run())).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Contributions_add_up_to_the_return_in_every_digit_through_any_actions() =>
        InvariantTests.ForSeeds(seed =>
        {
            var run = RandomMarket.Create(seed).Run(RandomMarket.Index(seed));
            foreach (var series in run.Definition.Series)
            {
                var result = Attribute(run, series.ToString());

                Assert.Equal(
                    ((run.Levels(series.ToString())[^1].Rounded(10) / 1000m) - 1m).Rounded(10),
                    result.Lines.Sum(line => line.Effects.Total)
                );
                Assert.Equal(0m, result.Other);
            }
        });

    private static Scenario British() =>
        Pair("48 50", "40 40")
            .Describe("A", "currency=GBP domicile=GB")
            .Describe("B", "currency=USD domicile=US")
            .Fx("GBPUSD", "1.25 1.3")
            .Action(1, "A", "dividend", "amount=1")
            .Add("withholding", On(0), "country=GB rate=0.2");

    private static Attribution Attribute(IndexRun run, string? series = null, string? column = null) =>
        Attribution.Of(TrackRecord.Of(run), TrackRecord.Of(run).SeriesNamed(series), On(0), On(99), column);

    private static IEnumerable<(string?, Effects)> Lines(Attribution result) => result.Lines.Select(line => (line.Group, line.Effects));
}
