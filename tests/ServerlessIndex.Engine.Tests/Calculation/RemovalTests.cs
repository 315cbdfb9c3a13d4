using ServerlessIndex.Engine.Gate;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Calculation;

public class RemovalTests
{
    [Theory]
    [InlineData("merger")]
    [InlineData("delisting")]
    [InlineData("bankruptcy")]
    [InlineData("conversion")]
    public void A_removal_passes_its_weight_to_the_rest(string type) =>
        Pair("60 99 99", "40 40 44").Action(1, "A", type).Run().HasLevels(1000, 1000, 1100).Holds("B=10").IsClean();

    [Theory]
    [InlineData("merger", 75, 1150)]
    [InlineData("bankruptcy", 0.01, 400.1)]
    [InlineData("bankruptcy", 0, 400)]
    public void A_removal_price_shows_in_the_next_level(string type, decimal price, decimal level) =>
        Pair("60", "40 40 44").Action(1, "A", type, $"price={price.Plain()}").Run().HasLevels(1000, level, level * 1.1m).IsClean();

    [Fact]
    public void An_exit_told_twice_takes_the_price_that_either_gives() =>
        Pair("60").Action(1, "A", "delisting").Action(1, "A", "bankruptcy", "price=0").Run().HasLevels(1000, 400, 400);

    [Fact]
    public void Two_removals_of_one_evening_are_both_valued_before_either_leaves() =>
        Pair("60", "20 20 22")
            .Closes("C", "20")
            .Shares(0, "C=10")
            .Action(1, "A", "merger", "price=70")
            .Action(1, "C", "bankruptcy", "price=0")
            .Run()
            .HasLevels(1000, 900, 990);

    [Fact]
    public void An_acquirer_that_is_held_keeps_its_shares() => Pair("60").Action(1, "A", "merger", "other=B").Run().Holds("B=10");

    [Fact]
    public void A_security_that_leaves_pays_no_dividend_that_evening() =>
        Pair("60").Action(1, "A", "dividend", "amount=1").Action(1, "A", "delisting").Run("returns: [TR]").HasLevels(1000, 1000, 1000);

    [Fact]
    public void A_conversion_may_wait_some_business_days() =>
        Pair("60 66 72 99", "40 40 40 44")
            .Action(1, "A", "conversion")
            .Run("actions: { conversionDelay: 2 }")
            .HasLevels(1000, 1060, 1120, 1232);

    [Fact]
    public void Removing_the_last_constituent_is_an_error() =>
        Assert.Contains(
            "worth nothing",
            Pair("60 60 60").Action(1, "A", "delisting").Action(1, "B", "delisting").Error(),
            StringComparison.Ordinal
        );

    // The child holds half in each of A and B. At the deal price A is worth 600, which buys 24 of C at 25.
    [Theory]
    [InlineData("C", "B=12.5 C=24", 1220)]
    [InlineData("X", "B=12.5", 1100)]
    public void An_acquirer_that_the_parent_holds_enters_at_the_deal_price(string acquirer, string basket, decimal last)
    {
        const string Rules = "schedule: { months: [Dec], effective: third Friday }; weighting: { by: equal }";
        var market = new Scenario()
            .Closes("A", "50")
            .Closes("B", "40 40 40")
            .Closes("C", "25 25 30")
            .Closes("X", "25 30", from: 1)
            .Describe("A", "green=true")
            .Describe("B", "green=true")
            .Describe("C", "green=false")
            .Action(1, "A", "merger", $"price=60 other={acquirer}");

        var run = market.Run(
            Index(Rules, "parent"),
            Index(Rules + "; parent: parent; selection: [{ require: { green: true } }]; actions: { mergers: replaceFromParent }")
        );

        run.HasLevels(1000, 1100, last).Holds(basket);
    }

    [Theory]
    [InlineData("merger", "6000")]
    [InlineData("merger", "0.6")]
    public void A_deal_price_in_the_wrong_unit_holds_the_day(string type, string price) =>
        Pair("60").Action(1, "A", type, $"price={price}").Run().Finds(1, FindingKind.Implausible, "A", "pence and pounds");
}
