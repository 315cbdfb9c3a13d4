using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using static ServerlessIndex.Engine.Tests.Calculation.BasketTests;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Calculation;

public class DecisionTests
{
    private const string Rising = "50 50 60 60 60 60";

    [Fact]
    public void Remove_takes_a_security_out_at_a_price() =>
        Pair("60 60 60", "40 40 44").Decide(1, DecisionKind.Remove, "A", 10).Run().HasLevels(1000, 500, 550).Holds("B=10");

    [Fact]
    public void Remove_overrides_the_feeds_price() =>
        Pair("60").Action(1, "A", "bankruptcy", "price=0").Decide(1, DecisionKind.Remove, "A").Run().HasLevels(1000, 1000, 1000);

    [Fact]
    public void Remove_reaches_a_review_that_is_already_fixed() =>
        Two(Rising).Decide(3, DecisionKind.Remove, "A").Run(Reviewed).Holds("B=11");

    [Fact]
    public void Keep_ignores_a_removal() =>
        Pair("60 50 45").Action(1, "A", "bankruptcy", "price=0").Decide(1, DecisionKind.Keep, "A").Run().HasLevels(1000, 900, 850);

    [Fact]
    public void Price_stands_in_for_one_close() =>
        Pair("60 6000 60").Decide(1, DecisionKind.Price, "A", 61).Run().HasLevels(1000, 1010, 1000).IsClean();

    [Fact]
    public void Close_takes_a_day_out_of_the_calendar() =>
        Pair("60 61 62")
            .Decide(1, DecisionKind.Close, with: decision => decision with { Exchange = "XNYS" })
            .Run("calendar: XNYS")
            .HasLevels(1000, 1020);

    [Theory]
    [InlineData(2, 1020)]
    [InlineData(-2, 980)]
    public void Dividend_is_taken_into_the_return_series(decimal amount, decimal level) =>
        Pair("60 60 60")
            .Decide(1, DecisionKind.Dividend, "A", amount)
            .Run("returns: [PR, TR]")
            .HasSeries("PR_USD", 1000, 1000, 1000)
            .HasSeries("TR_USD", 1000, level, level);

    [Fact]
    public void Dividend_of_a_security_that_the_index_does_not_hold_is_noted() =>
        Pair("60 60 60")
            .Decide(1, DecisionKind.Dividend, "Z", 2, decision => decision with { Index = "test" })
            .Run()
            .Finds(1, FindingKind.Note, "Z", "not reinvested");

    [Fact]
    public void Exclude_leaves_a_security_out_of_one_review() =>
        Two(Rising).Decide(4, DecisionKind.Exclude, "A").Run(Reviewed).Holds("B=22");

    [Fact]
    public void Include_admits_a_security_that_the_rules_do_not() =>
        Two(Rising)
            .Describe("A", "green=false")
            .Describe("B", "green=true")
            .Decide(4, DecisionKind.Include, "A")
            .Run(Reviewed + "; selection: [{ require: { green: true } }]")
            .Holds("A=8.333333 B=10");

    [Fact]
    public void Move_changes_the_effective_day() =>
        Assert.Equal(
            [On(0), On(3)],
            Two(Rising)
                .Decide(4, DecisionKind.Move, with: decision => decision with { To = On(3) })
                .Run(Reviewed)
                .Evenings.SelectMany(evening => evening.Rebalancings)
                .Select(review => review.Effective)
        );

    // Half of 1100 is in A again when it rises by a tenth.
    [Fact]
    public void Rebalance_adds_a_review() =>
        Two("50 60 66", "50 50 50").Decide(1, DecisionKind.Rebalance).Run(Reviewed).HasLevels(1000, 1100, 1155);

    [Fact]
    public void Approve_lets_a_review_take_effect()
    {
        const string Settings = Reviewed + "; publication: { reviewsNeedApproval: true }";

        Two(Rising).Run(Settings).Finds(5, FindingKind.Unapproved, "2024-03-08", "has not been approved");
        Two(Rising).Decide(4, DecisionKind.Approve).Run(Settings).IsClean();
    }

    [Theory]
    [InlineData(1, null, null, true)]
    [InlineData(1, "A", 20, true)]
    [InlineData(1, "A", 21, false)]
    [InlineData(1, "B", null, false)]
    [InlineData(2, null, null, false)]
    public void Accept_releases_only_what_it_names(int day, string? security, int? close, bool released) =>
        Pair("60 20 20")
            .Decide(day, DecisionKind.Accept, security, close)
            .Run()
            .Finds(
                1,
                released ? FindingKind.Note : FindingKind.Implausible,
                "A",
                released ? "Accepted by Committee: Test" : "closed at 20"
            );

    [Fact]
    public void A_decision_that_is_revoked_or_is_for_another_index_does_nothing() =>
        Pair("60 60 60")
            .Decide(1, DecisionKind.Remove, "A", 0, decision => decision with { Revoked = new Revocation("Committee", "Mistake", null) })
            .Decide(1, DecisionKind.Price, "B", 41, decision => decision with { Index = "other" })
            .Run()
            .HasLevels(1000, 1000, 1000);
}
