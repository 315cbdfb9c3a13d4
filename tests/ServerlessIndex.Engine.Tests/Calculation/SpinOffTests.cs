using ServerlessIndex.Engine.Gate;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Calculation;

// A, at 60, hands out one C for every two on day 1. At 20 a share, that is 10 of its price.
public class SpinOffTests
{
    private const string Keep = "actions: { spinOffs: keep }";
    private const string OneDay = "actions: { spinOffs: oneDay }";

    [Fact]
    public void Cutting_the_parent_never_adds_the_child() =>
        SpinOff("60 50 59 59", "- 24 30 30").Run().HasLevels(1000, 1000, 1100, 1100).Holds("A=10 B=10").IsClean();

    [Fact]
    public void A_kept_child_stays() =>
        SpinOff("60 50 50 50", "- 24 30 32").Run(Keep).HasLevels(1000, 1020, 1050, 1060).Holds("A=10 B=10 C=5").IsClean();

    [Fact]
    public void A_child_kept_for_one_day_leaves_at_its_first_close() =>
        SpinOff("60 50 59 59", "- 24 30 32").Run(OneDay).HasLevels(1000, 1020, 1122, 1122).Holds("A=10 B=10").IsClean();

    [Fact]
    public void A_child_that_does_not_trade_is_carried_at_its_price_and_stays_until_it_does() =>
        SpinOff("60 50 50 59", "- - 24 30").Run(OneDay).HasLevels(1000, 1000, 1020, 1122).IsClean();

    [Fact]
    public void A_parent_that_does_not_trade_is_carried_without_its_child() =>
        SpinOff("60 - - 51", "- 24 24 24").Run(Keep).HasLevels(1000, 1020, 1020, 1030).IsClean();

    [Fact]
    public void With_no_price_the_childs_last_close_serves() =>
        SpinOff("60 50 59 59", "20 24 30 30", price: "").Run().HasLevels(1000, 1000, 1100, 1100).IsClean();

    [Fact]
    public void With_no_price_and_no_earlier_close_the_child_joins_at_zero_for_one_day() =>
        SpinOff("60 20 26 26", "- 84 90 90", price: "").Run().HasLevels(1000, 1020, 1122, 1122).Holds("A=10 B=10").IsClean();

    [Theory]
    [InlineData("60 50 50 50", "- - 20 20", "C has no close")]
    [InlineData("60 - 50 50", "- 20 20 20", "A has no close")]
    public void A_spin_off_that_cannot_be_valued_holds_the_day(string parent, string child, string words) =>
        SpinOff(parent, child, price: "").Run(Keep).Finds(1, FindingKind.Implausible, "A", words);

    [Fact]
    public void A_spin_off_with_no_price_does_not_excuse_any_close() =>
        SpinOff("60 0.5 0.5 0.5", "- 20 20 20", price: "").Run(Keep).Finds(1, FindingKind.Implausible, "A", "closed at 0.5");

    [Fact]
    public void A_child_that_is_already_held_gains_shares_at_its_own_price_and_stays() =>
        Pair("60 50 50", "40 40 44")
            .Action(1, "A", "spin_off", "new=1 old=4 price=99 other=B")
            .Run(OneDay)
            .HasLevels(1000, 1000, 1050)
            .Holds("A=10 B=12.5");

    [Fact]
    public void A_distribution_is_never_added() =>
        Pair("60 50 50")
            .Closes("C", "20 30 30")
            .Action(1, "A", "distribution", "new=1 old=2 other=C")
            .Run(Keep)
            .HasLevels(1000, 1000, 1000)
            .Holds("A=10 B=10");

    [Fact]
    public void A_child_in_another_currency_is_converted() =>
        SpinOff("60 50 50 50", "- 16 20 20")
            .Describe("A", "currency=USD")
            .Describe("B", "currency=USD")
            .Describe("C", "currency=EUR", day: 1)
            .Fx("EURUSD", "1.25 1.25 1.25 1.25")
            .Run(Keep)
            .HasLevels(1000, 1000, 1025, 1025)
            .IsClean();

    private static Scenario SpinOff(string parent, string child, string price = "price=20") =>
        Pair(parent, "40 40 40 40").Closes("C", child).Action(1, "A", "spin_off", $"new=1 old=2 other=C {price}");
}
