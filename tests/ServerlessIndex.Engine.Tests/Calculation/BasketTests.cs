using ServerlessIndex.Engine.Gate;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Calculation;

public class BasketTests
{
    /// <summary>Equal weights, priced on day 2 and effective on day 4.</summary>
    internal const string Reviewed =
        "schedule: { months: [Mar], pricing: 2 business days before effective, effective: second Friday }; weighting: { by: equal }";

    [Fact]
    public void A_basket_takes_effect_after_its_close() =>
        Pair("60 70 99", "40 40 44")
            .Closes("C", "5 10 12")
            .Shares(1, "B=5 C=35")
            .Run()
            .HasLevels(1000, 1100, (220 + 420) * 2)
            .Holds("B=5 C=35")
            .IsClean();

    [Theory]
    [InlineData("A=0.75 B=0.25")]
    [InlineData("A=75 B=25")]
    public void Weights_in_any_unit_become_shares_at_that_close(string weights)
    {
        var run = Pair("60 60 66").Weights(1, weights).Run().HasLevels(1000, 1000, 1075).Holds("A=12.5 B=6.25");

        Assert.Equal(0.15m, run.Days[2].Evening.Rebalancings[0].Turnover);
    }

    [Fact]
    public void A_basket_dated_on_a_weekend_takes_effect_after_Friday() =>
        Pair("60 60 60 60 60 66", "40 40 40 40 40 40")
            .Basket(On(4).AddDays(1), "shares", "A=1")
            .Run()
            .HasLevels(1000, 1000, 1000, 1000, 1000, 1100);

    [Theory]
    [InlineData("", "A=20 B=10")]
    [InlineData("priceWeighted: true", "A=10 B=10")]
    public void A_launch_from_an_older_basket_follows_the_splits_since(string settings, string basket) =>
        new Scenario()
            .Closes("A", "60 30 30", from: -2)
            .Closes("B", "40 40 40", from: -2)
            .Shares(-9, "A=1")
            .Shares(-2, "A=10 B=10")
            .Action(-1, "A", "split", "new=2 old=1")
            .Run(settings)
            .Holds(basket);

    [Fact]
    public void A_later_file_may_amend_some_rows() =>
        Pair("60 60 60")
            .Later()
            .Shares(0, "A=20")
            .Run()
            .Holds("A=20 B=10")
            .Finds(0, FindingKind.Note, "review", "put together from several files");

    [Fact]
    public void A_later_file_that_repeats_most_names_is_the_whole_basket() =>
        Pair("60 60 60")
            .Closes("C", "5 5 5")
            .Shares(0, "C=1")
            .Later()
            .Shares(0, "A=20 B=10")
            .Run()
            .Holds("A=20 B=10")
            .Finds(0, FindingKind.Note, "review", "leaves out 1");

    [Fact]
    public void A_basket_does_not_bring_back_a_security_that_has_not_traded_since_its_removal() =>
        Pair("60")
            .Action(1, "A", "delisting")
            .Shares(1, "A=10 B=20")
            .Run()
            .Holds("B=20")
            .Finds(2, FindingKind.Note, "review", "A is left out");

    [Fact]
    public void A_basket_that_names_an_unknown_security_is_an_error() =>
        Assert.Contains("Z is to join the basket on 2024-03-05", Pair("60 60 60").Shares(1, "Z=1").Error(), StringComparison.Ordinal);

    [Fact]
    public void A_launch_needs_a_basket() =>
        Assert.Contains(
            "no basket for test dated 2024-03-04",
            new Scenario().Closes("A", "60 60").Shares(1, "A=1").Error(),
            StringComparison.Ordinal
        );

    // The level is 1100 on the pricing day, so each gets 550.
    [Fact]
    public void A_review_fixes_shares_on_its_pricing_day() =>
        Two("50 50 60 60 72 72", "50 50 50 50 50 60")
            .Run(Reviewed)
            .HasLevels(1000, 1000, 1100, 1100, 1220, 1220m * 1320 / 1210)
            .Holds("A=9.166667 B=11");

    [Theory]
    [InlineData("", "A=20 B=10")]
    [InlineData("actions: { rights: keepWeight }", "A=12.5 B=10")]
    public void Fixed_shares_follow_rights_between_the_pricing_and_effective_days(string settings, string basket) =>
        Two("50 50 50 40 40 40")
            .Action(3, "A", "rights", "new=1 old=1 price=30")
            .Run($"{Reviewed}; {settings}")
            .HasLevels(1000, 1000, 1000, 1000, 1000, 1000)
            .Holds(basket);

    [Fact]
    public void A_spin_off_adds_nothing_to_fixed_shares() =>
        Two("50 50 50 40 40 40")
            .Closes("C", "10 10 10", from: 3)
            .Action(3, "A", "spin_off", "new=1 old=1 price=10 other=C")
            .Run(Reviewed + "; actions: { spinOffs: keep }")
            .HasLevels(1000, 1000, 1000, 1000, 1000, 1000)
            .Holds("A=10 B=10");

    [Fact]
    public void A_security_gone_by_the_effective_day_is_dropped() =>
        Two("50 50 50").Action(3, "A", "delisting").Run(Reviewed).Holds("B=10");

    [Fact]
    public void An_index_of_its_constituents_days_is_calculated_when_any_exchange_is_open()
    {
        // Day 19 is Good Friday, which Tokyo does not keep.
        var market = new Scenario()
            .Closes("A", "60 - 60", from: 18)
            .Closes("B", "40 44 44", from: 18)
            .Shares(18, "A=10 B=10")
            .Describe("A", "exchange=XNYS")
            .Describe("B", "exchange=XTKS");
        const string Base = "base: { date: 2024-03-28, value: 1000 }";

        market.Run(Base).HasLevels(1000, 1040, 1040).IsClean();
        market.Run(Base + "; calendar: XNYS").HasLevels(1000, 1040);
        market
            .Add("holidays", On(19), "exchange=FX")
            .Run(Base + "; calendar: { exchange: constituents, alsoOpen: [FX] }")
            .HasLevels(1000, 1040);
    }

    internal static Scenario Two(string a, string b = "50 50 50 50 50 50") => new Scenario().Closes("A", a).Closes("B", b);
}
