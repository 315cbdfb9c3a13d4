using System.Globalization;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Analysis.LevelReconcilerTests;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Analysis;

// Ours weighs A, B, C and D at 60%, 10%, 10% and 20%.
public class BasketReconcilerTests
{
    [Theory]
    [InlineData(false, "A=10 B=10 C=10 D=10")]
    [InlineData(false, "A=7 B=7 C=7 D=7")]
    [InlineData(true, "A=60 B=10 C=10 D=20")]
    [InlineData(true, "A=0.599 B=0.100 C=0.100 D=0.200")]
    public void The_same_basket_on_any_scale_agrees(bool byWeight, string lines) =>
        Assert.Empty(Reconcile(Four("60 60 60"), byWeight, lines).Breaks);

    [Theory]
    [InlineData("A=10 B=10 C=10 D=10")]
    [InlineData("A=1 B=5")]
    [InlineData("A=2 B=5")]
    public void A_file_may_show_the_close_the_new_basket_or_the_next_opening(string lines) =>
        Assert.Empty(
            Reconcile(Four("60 60 30").Shares(1, "A=1 B=5").Action(2, "A", "split", "new=2 old=1"), byWeight: false, lines).Breaks
        );

    // Theirs has 300 of 1200 in B, so the others have a sixth less.
    [Fact]
    public void Shares_in_a_splits_ratio_point_at_the_split()
    {
        var result = Reconcile(Four("60 60 60"), byWeight: false, "A=5 B=15 C=5 D=5");

        Blames(result, CauseKind.Action, "B", "3-for-1 split");
        Assert.Single(result.Causes);
        RunChecks.Near(0.15m, result.Breaks[0].Size);
    }

    [Fact]
    public void Other_differences_in_shares_are_named() =>
        Blames(Reconcile(Four("60 60 60"), byWeight: false, "A=10 B=10 C=10.7 D=10"), CauseKind.Shares, "C", "1.07 times our index shares");

    [Fact]
    public void Names_that_only_one_side_holds_are_listed_largest_first()
    {
        var result = Reconcile(Four("60 60 60").Closes("E", "5 5 5"), byWeight: false, "A=10 B=10 C=10 E=10");

        Assert.Equal(
            [(CauseKind.Membership, "D"), (CauseKind.Membership, "E")],
            result.Causes.Select(cause => (cause.Kind, cause.Subject))
        );
    }

    [Fact]
    public void A_whole_currency_out_of_line_points_at_its_rate()
    {
        var market = Four("60 60 60")
            .Fx("EURUSD", "1 1 1 1")
            .Describe("A", "currency=USD")
            .Describe("B", "currency=EUR")
            .Describe("C", "currency=EUR")
            .Describe("D", "currency=USD");

        var result = Reconcile(market, byWeight: true, "A=60.00 B=10.5 C=10.5 D=20");

        Blames(result, CauseKind.Fx, "EUR", "1.05 times");
        Assert.Single(result.Causes);
    }

    private static Reconciliation Reconcile(Scenario market, bool byWeight, string lines) =>
        new BasketReconciler(TrackRecord.Of(market.Run()), 0.0001m).Run([
            new Composition(
                On(1),
                "theirs",
                byWeight,
                [
                    .. lines
                        .Split(' ')
                        .Select(line => new CompositionLine(
                            Security.Of(line[..1]),
                            decimal.Parse(line[2..], CultureInfo.InvariantCulture)
                        )),
                ]
            ),
        ]);
}
