using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Gate;

public class PlausibilityTests
{
    [Theory]
    [InlineData("36")]
    [InlineData("100")]
    public void A_move_to_the_limit_is_believed(string close) => Pair($"60 {close}", "40 40").Run().IsClean();

    [Theory]
    [InlineData("35.99", "No action explains")]
    [InlineData("100.01", "No action explains")]
    [InlineData("30.5", "2-for-1 split that is missing")]
    [InlineData("590", "1-for-10 split that is missing")]
    [InlineData("6010", "pence for pounds")]
    [InlineData("0.61", "pounds for pence")]
    public void A_move_beyond_it_holds_the_day(string close, string looks) =>
        Pair($"60 {close}", "40 40").Run().Finds(1, FindingKind.Implausible, "A", looks);

    [Fact]
    public void The_limit_is_a_setting() =>
        Pair("60 50 50").Run("publication: { moveLimit: 0.9 }").Finds(1, FindingKind.Implausible, "A", "closed at 50");

    [Theory]
    [InlineData("new=2 old=1", "60", "does not show in the price")]
    [InlineData("new=5 old=4", "60", "does not show in the price")]
    [InlineData("new=2 old=1", "15", "applied twice")]
    [InlineData("new=1 old=2", "30", "wrong way round")]
    public void A_split_must_show_in_the_price(string terms, string close, string looks) =>
        Pair($"60 {close}", "40 40").Action(1, "A", "split", terms).Run().Finds(1, FindingKind.Implausible, "A", looks);

    [Fact]
    public void A_split_must_show_after_a_suspension_and_another_action() =>
        Pair("60 - 59")
            .Action(1, "A", "split", "new=5 old=4")
            .Action(2, "A", "special_dividend", "amount=1")
            .Run()
            .Finds(2, FindingKind.Implausible, "A", "does not show");

    [Theory]
    [InlineData("dividend", "amount=70")]
    [InlineData("special_dividend", "amount=70")]
    [InlineData("spin_off", "new=1 old=1 price=70 other=C")]
    public void A_payout_larger_than_the_price_holds_the_day(string type, string terms) =>
        Pair("60 60", "40 40").Action(1, "A", type, terms).Run().Finds(1, FindingKind.Implausible, "A", "not less than its price of 60");

    [Fact]
    public void A_large_dividend_must_show_in_the_price()
    {
        Pair("60 30 30").Action(1, "A", "dividend", "amount=30").Run().IsClean();
        Pair("60 60 60")
            .Action(1, "A", "dividend", "amount=30")
            .Run()
            .Finds(1, FindingKind.Implausible, "A", "hands out 30 a share, yet closed at 60");
    }

    [Theory]
    [InlineData("1.25 0.8", "looks inverted")]
    [InlineData("1.05 0.95", "looks inverted")]
    [InlineData("1.25 125", "number of units")]
    public void A_wrong_rate_holds_the_day(string rates, string looks) => InEuros(rates).Finds(1, FindingKind.Implausible, "EUR", looks);

    [Fact]
    public void A_sharp_move_of_a_rate_is_believed() => InEuros("1.25 1.05").IsClean();

    [Fact]
    public void An_inverted_leg_of_a_cross_is_named() =>
        Pair("60 60", "40 40")
            .Fx("EURUSD", "1.1 1.1")
            .Fx("EURGBP", "0.8 1.25")
            .Run("currencies: [USD, GBP]")
            .Finds(1, FindingKind.Implausible, "GBP", "EUR/GBP is 1.25");

    [Theory]
    [InlineData("5000")]
    [InlineData("0.5")]
    public void A_wrong_close_on_an_entrants_pricing_day_holds_the_review(string close) =>
        BasketTests
            .Two("50 50 50 50 50 50")
            .Closes("C", $"50 {close} 50 50 50", from: 1)
            .Run(BasketTests.Reviewed)
            .Finds(5, FindingKind.Implausible, "C", "Check its closes on 2024-03-06");

    [Theory]
    [InlineData("precision: { divisor: 1 }", "special_dividend", "amount=3", "57")]
    [InlineData("precision: { divisor: 1 }; returns: [TR]; actions: { dividends: divisor }", "dividend", "amount=3", "57")]
    [InlineData("precision: { actions: 0 }", "stock_dividend", "new=1 old=4", "48")]
    public void Rounding_that_moves_a_level_holds_the_day(string settings, string type, string terms, string close) =>
        Pair($"60 {close}", "40 40")
            .Action(1, "A", type, terms)
            .Run(settings)
            .Finds(1, FindingKind.Implausible, "divisor", "Rounding moves the level");

    private static Backtesting.IndexRun InEuros(string rates) => Pair("60 60", "40 40").Fx("EURUSD", rates).Run("currencies: [USD, EUR]");
}
