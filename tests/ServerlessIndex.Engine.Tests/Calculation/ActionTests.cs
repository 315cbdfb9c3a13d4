using ServerlessIndex.Engine.Definitions;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Calculation;

public class ActionTests
{
    // A closes at 60, and goes ex on day 1.
    [Theory]
    [InlineData("split", "new=2 old=1", 20, 30)]
    [InlineData("split", "new=1 old=4", 2.5, 240)]
    [InlineData("stock_dividend", "new=1 old=5", 12, 50)]
    [InlineData("rights", "new=1 old=4 price=35", 12.5, 55)] // (60 + 35/4) / 1.25
    [InlineData("rights", "new=1 old=4 price=60", 10, 60)]
    [InlineData("stock_then_rights", "new=1 rights=2 old=4 price=30", 18.75, 42)] // (60 + 30 × 0.5 × 1.25) / 1.875
    [InlineData("rights_then_stock", "new=1 rights=2 old=4 price=30", 18.75, 40)] // (60 + 30 × 0.5) / 1.875
    [InlineData("stock_and_rights", "new=1 rights=3 old=4 price=40", 20, 45)] // (60 + 40 × 0.75) / 2
    [InlineData("stock_then_rights", "new=1 rights=2 old=4 price=70", 12.5, 48)]
    [InlineData("rights_then_stock", "new=1 rights=2 old=4 price=70", 12.5, 48)]
    [InlineData("stock_and_rights", "new=1 rights=2 old=4 price=70", 12.5, 48)]
    [InlineData("special_dividend", "amount=10", 10, 50)]
    [InlineData("distribution", "new=1 old=2 price=20 other=X", 10, 50)]
    [InlineData("spin_off", "new=1 old=2 price=20 other=X", 10, 50)]
    public void An_action_sets_shares_and_price_and_the_divisor_keeps_the_level(string type, string terms, decimal shares, decimal price)
    {
        var divisor = ((shares * price) + 400m) / 1000m;
        var risen = ((shares * (price + 1m)) + 400m) / divisor;

        foreach (var exDay in new[] { price.Plain(), "-" })
        {
            var run = Pair($"60 {exDay} {(price + 1m).Plain()}").Action(1, "A", type, terms).Run();

            run.HasLevels(1000m, 1000m, risen).Holds($"A={shares.Plain()} B=10").IsClean();
            Assert.Equal(divisor, run.Days[1].Levels[0].Divisor);
        }
    }

    [Fact]
    public void Every_divisor_change_is_recorded_with_its_cause()
    {
        var run = Pair("60 25", "40 40").Action(1, "A", "special_dividend", "amount=5").Action(1, "A", "split", "new=2 old=1").Run();

        // The dividend is for each of the 20 shares after the split.
        Assert.Equal(
            [(On(0), "A", "split", 1m, 1m), (On(0), "A", "special_dividend", 1m, 0.9m)],
            run.Days[1].Evening.Changes.Select(change => (change.Date, change.Security!.Id, change.Reason, change.Before, change.After))
        );
    }

    [Fact]
    public void Rights_above_the_close_are_taken_up_if_the_definition_says_so() =>
        Pair("60 62 62")
            .Action(1, "A", "rights", "new=1 old=4 price=70")
            .Run("actions: { rightsTakenUp: always }")
            .HasLevels(1000, 1000, 1000)
            .Holds("A=12.5 B=10");

    [Fact]
    public void Rights_may_keep_the_weight() =>
        Pair("60 50 55")
            .Action(1, "A", "rights", "new=1 old=1 price=40")
            .Run("actions: { rights: keepWeight }")
            .HasLevels(1000, 1000, 1060)
            .Holds("A=12 B=10");

    [Fact]
    public void A_price_weighted_index_absorbs_a_split_in_its_divisor() =>
        Pair("60 30 37")
            .Action(1, "A", "split", "new=2 old=1")
            .Run("priceWeighted: true")
            .HasLevels(1000, 1000, 770 / 0.7m)
            .Holds("A=10 B=10");

    [Fact]
    public void An_amount_in_another_currency_is_converted_at_the_previous_close() =>
        Pair("60 50 50")
            .Fx("EURUSD", "1.25 1.3 1.3")
            .Action(1, "A", "special_dividend", "amount=8 currency=EUR")
            .Run()
            .HasLevels(1000, 1000, 1000);

    [Fact]
    public void An_ex_date_on_a_weekend_applies_to_the_next_calculation_day() =>
        Pair("60 60 60 60 60 30", "40 40 40 40 40 40")
            .Add("actions", On(4).AddDays(1), "security=A type=split new=2 old=1")
            .Run()
            .HasLevels(1000, 1000, 1000, 1000, 1000, 1000);

    [Fact]
    public void Actions_on_the_base_date_or_of_other_securities_or_cancelled_do_nothing() =>
        Pair("60 60 60")
            .Action(0, "A", "split", "new=2 old=1")
            .Action(1, "X", "split", "new=2 old=1")
            .Action(2, "B", "split", "new=2 old=1")
            .Later()
            .Action(2, "B", "split", "new=2 old=1 status=cancelled")
            .Run()
            .HasLevels(1000, 1000, 1000)
            .Holds("A=10 B=10");

    [Fact]
    public void An_action_delivered_again_with_an_id_counts_once() =>
        Pair("60 30 30")
            .Action(1, "A", "split", "new=2 old=1")
            .Later()
            .Action(1, "A", "split", "new=2 old=1 id=s1")
            .Run()
            .Holds("A=20 B=10");

    [Fact]
    public void A_correction_moves_an_action_that_has_an_id() =>
        Pair("60 60 30")
            .Action(1, "A", "split", "new=2 old=1 id=s1")
            .Later()
            .Action(2, "A", "split", "new=2 old=1 id=s1")
            .Run()
            .HasLevels(1000, 1000, 1000);

    [Fact]
    public void A_close_from_a_day_with_no_calculation_is_carried_through_later_actions()
    {
        var run = Pair("60 66 -", "40 - 40")
            .Add("holidays", On(1), "exchange=XNYS")
            .Action(2, "A", "split", "new=2 old=1")
            .Run("calendar: XNYS");

        run.HasLevels(1000, (20 * 33) + 400);
    }

    [Theory]
    [InlineData("adjustPrice", 8)]
    [InlineData("asRegular", 6.666667)]
    public void A_security_that_joins_at_a_carried_price_follows_the_rule_for_special_dividends(string rule, decimal shares) =>
        Pair("60 60 60")
            .Closes("C", "60")
            .Action(1, "C", "special_dividend", "amount=10")
            .Weights(1, "A=60 C=40")
            .Run($"actions: {{ specialDividends: {rule} }}")
            .Holds($"A=10 C={shares.Plain()}");

    [Fact]
    public void A_rounded_divisor_feeds_the_next_day_and_a_rounded_level_does_not()
    {
        var run = new Scenario()
            .Closes("A", "60 53.004 53.008")
            .Shares(0, "A=1000000000")
            .Action(1, "A", "special_dividend", "amount=7.0000006")
            .Run("returns: [PR, TR]; precision: { level: 1, divisor: 0, actions: 7 }");

        // 52.9999994 × 10^9 ÷ 1000 is 52,999,999.4.
        Assert.Equal([60_000_000m, 52_999_999m, 52_999_999m], run.Days.Select(day => day.Levels[0].Divisor));
        run.HasSeries("TR_USD", 1000m, 53_004_000_000m / 52_999_999m, 53_008_000_000m / 52_999_999m);
        Assert.Equal(["1000.0", "1000.1", "1000.2"], run.Days.Select(day => day.Levels[0].Level.Fixed(day.Decimals)));
    }

    [Fact]
    public void Values_derived_from_an_action_are_rounded_as_the_definition_says() =>
        Pair("60 - -")
            .Action(1, "A", "split", "new=7 old=3")
            .Run("precision: { actions: 4 }")
            .HasLevels(1000, (23.3333m * 25.7143m) + 400, (23.3333m * 25.7143m) + 400);

    [Fact]
    public void A_level_is_exact_to_fifteen_decimals()
    {
        var run = new Scenario().Closes("A", "3 3.000000001").Shares(0, "A=123456789012.5").Run("precision: { level: 15 }");

        Assert.Equal("1000.000000333333333", run.Days[1].Find(new Series(ReturnType.PR, Market.Currency.Usd))!.Value.Level.Fixed(15));
    }

    [Fact]
    public void A_divisor_that_rounds_to_zero_is_an_error() =>
        Assert.Contains(
            "rounds to zero",
            new Scenario().Closes("A", "60").Shares(0, "A=1").Error("precision: { divisor: 0 }"),
            StringComparison.Ordinal
        );
}
