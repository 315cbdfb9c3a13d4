using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Analysis;

// The basket is ten each of A, at 60, and of B, C and D, at 10, 10 and 20. The provider's levels are worked out by arithmetic.
public class LevelReconcilerTests
{
    [Fact]
    public void Levels_that_agree_to_the_providers_decimals_do_not_break()
    {
        var result = Reconcile(Four("60 60.1234 61").Run(), 1000m, 1001.2m, 1010m);

        Assert.Equal(3, result.Compared.Count);
        Assert.Empty(result.Breaks);
    }

    [Fact]
    public void A_missed_split_is_named_with_its_terms()
    {
        var result = Reconcile(Four("60 60 30.3 30.3").Run(), 1000.00m, 1000m, 1006m, 1006m);

        Assert.Equal((On(2), (1006m / 703).Rounded(12) - 1m), (Assert.Single(result.Breaks).Date, result.Breaks[0].Size.Rounded(12)));
        Blames(result, CauseKind.Action, "A", "A 2-for-1 split", confirmed: true);
    }

    // The provider's divisor falls to 0.6.
    [Fact]
    public void So_is_one_in_a_price_weighted_index() =>
        Blames(
            Reconcile(Four("60 20.6 20.6").Run("priceWeighted: true"), 1000.00m, 1010m, 1010m),
            CauseKind.Action,
            "A",
            "A 3-for-1 split",
            confirmed: true
        );

    [Fact]
    public void A_missed_spin_off_is_laid_on_the_security_whose_fall_it_explains() =>
        Blames(Reconcile(Four("60 50.9 50.9").Run(), 1000.00m, 1010m, 1010m), CauseKind.Action, "A", "worth 10 a share", confirmed: false);

    [Fact]
    public void An_action_that_only_we_applied_is_named() =>
        Blames(
            Reconcile(Four("60 60 60").Action(1, "B", "stock_dividend", "new=1 old=10").Run(), 1000.00m, 1000m, 1000m),
            CauseKind.Action,
            "B",
            "stock_dividend that the provider did not",
            confirmed: true
        );

    [Fact]
    public void A_removal_price_that_only_we_used_is_named() =>
        Blames(
            Reconcile(Four("60").Action(1, "A", "merger", "price=66").Run(), 1000.00m, 1000m, 1000m),
            CauseKind.Action,
            "A",
            "at its last close",
            confirmed: true
        );

    [Fact]
    public void A_break_that_is_gone_next_day_is_a_wrong_close() =>
        Blames(
            Reconcile(Four("60 66 60").Run(), 1000.00m, 1006m, 1000m),
            CauseKind.Price,
            "A",
            "A close of 60.6, where we have 66",
            confirmed: false
        );

    [Fact]
    public void A_dividend_that_only_we_paid_is_named() =>
        Blames(
            Reconcile(Four("60 60 60").Action(1, "C", "dividend", "amount=0.5").Run("returns: [TR]"), 1000.00m, 1000m, 1000m),
            CauseKind.Dividend,
            "C",
            "provider did not",
            confirmed: true
        );

    [Fact]
    public void A_missed_dividend_is_known_by_its_amount() =>
        Blames(
            Reconcile(
                Four("60 60 60")
                    .Action(-60, "C", "dividend", "amount=0.37")
                    .Action(-60, "D", "dividend", "amount=0.5")
                    .Run("returns: [TR]"),
                1000.00m,
                1003.7m,
                1003.7m
            ),
            CauseKind.Dividend,
            "C",
            "A dividend of 0.37",
            confirmed: true
        );

    [Fact]
    public void Or_by_an_amount_near_it() =>
        Blames(
            Reconcile(
                Four("60 60 60")
                    .Action(-60, "C", "dividend", "amount=0.35")
                    .Action(-60, "D", "dividend", "amount=0.4")
                    .Run("returns: [TR]"),
                1000.00m,
                1003.6m,
                1003.6m
            ),
            CauseKind.Dividend,
            "C",
            "A dividend of 0.36",
            confirmed: false
        );

    [Fact]
    public void When_the_price_series_agrees_only_a_dividend_is_suspected()
    {
        var run = Four("60 50 50").Run("returns: [PR, TR]");

        Blames(
            Run(run, [.. Levels(run, 0, 1000.00m, 900m, 900m), .. Levels(run, 1, 1000.00m, 903m, 903m)]),
            CauseKind.Dividend,
            null,
            "The price series agrees",
            confirmed: true
        );
    }

    [Fact]
    public void A_rate_of_the_wrong_day_is_named()
    {
        var market = Four("48 48 48")
            .Fx("GBPUSD", "1.25 1.3 1.3")
            .Describe("A", "currency=GBP")
            .Describe("B", "currency=USD")
            .Describe("C", "currency=USD")
            .Describe("D", "currency=USD");

        Blames(
            Reconcile(market.Run(), 1000.00m, 1000m, 1024m),
            CauseKind.Fx,
            "GBP",
            "rate of 1.25, where we have 1.3. That is our rate of the day before",
            confirmed: true
        );
    }

    [Fact]
    public void When_the_dollar_series_agrees_only_the_other_currencys_rate_is_suspected()
    {
        var run = Four("60 60 60").Fx("EURUSD", "1.2 1.2 1.2").Run("currencies: [USD, EUR]");

        Blames(
            Run(run, [.. Levels(run, 0, 1000.00m, 1000m), .. Levels(run, 1, 1000.00m, 960m)]),
            CauseKind.Fx,
            "EUR",
            "rate of 1.25, where we have 1.2",
            confirmed: true
        );
    }

    [Fact]
    public void A_break_after_a_new_basket_points_at_it() =>
        Blames(
            Reconcile(Four("60 60 61 61").Shares(1, "A=1 B=4").Run(), 1000.00m, 1000m, 1008m, 1008m),
            CauseKind.Membership,
            null,
            "basket was replaced",
            confirmed: false
        );

    [Fact]
    public void A_cause_is_looked_for_on_the_days_between_the_providers()
    {
        var run = Four("60 30 30 30").Run();

        var result = Run(run, [.. Levels(run, 0, 1000.00m, 0m, 0m, 1000m).Where(level => level.Level > 0m)]);

        Assert.Equal((On(3), On(1)), (result.Breaks[0].Date, result.Causes[0].Date));
    }

    [Fact]
    public void Small_differences_that_add_up_are_a_break() =>
        Blames(
            Reconcile(Four("60 60 60 60").Run(), 1000.000m, 1000.007m, 1000.014m),
            CauseKind.Other,
            null,
            "have added up",
            confirmed: false
        );

    [Fact]
    public void Another_base_is_a_break_on_the_first_day_unless_it_is_allowed()
    {
        var run = Four("60 70 70").Run();

        Blames(Reconcile(run, 50.00m, 55m, 55m), CauseKind.Other, null, "already differ", confirmed: false);
        Assert.Empty(Run(run, Levels(run, 0, 50.00m, 55m, 55m), rebase: true).Breaks);
    }

    [Fact]
    public void A_day_that_we_do_not_calculate_is_counted() =>
        Assert.Equal(
            [On(1)],
            Reconcile(Four("60 60 60").Add("holidays", On(1), "exchange=XNYS").Run("calendar: XNYS"), 1000m, 1000m, 1000m).Unmatched
        );

    [Fact]
    public void A_file_with_no_day_in_common_is_an_error()
    {
        var run = Four("60").Run();

        Assert.Throws<IndexException>(() => Run(run, [new ProviderLevel(On(50), run.Definition.Series[0], 1000m)]));
    }

    [Fact]
    public void Any_break_in_any_market_gets_a_cause() =>
        InvariantTests.ForSeeds(seed =>
        {
            var run = RandomMarket.Create(seed).Run(RandomMarket.Index(seed));
            var (series, day, factor) = (
                seed % 6,
                1 + (seed % (run.Days.Count - 1)),
                new[] { 0.001m, 0.5m, 0.99m, 1.001m, 3m, 1000m }[seed / 6 % 6]
            );

            var result = Run(
                run,
                [
                    .. run.Days.Select(
                        (each, at) =>
                            new ProviderLevel(
                                each.Date,
                                each.Levels[series].Series,
                                each.Levels[series].Level * (at == day || (at > day && seed % 5 < 3) ? factor : 1m)
                            )
                    ),
                ]
            );

            Assert.Equal(run.Days[day].Date, result.Breaks[0].Date);
            Assert.NotEmpty(result.Causes);
        });

    internal static Scenario Four(string a) =>
        Pair(a, "10 10 10 10").Closes("C", "10 10 10 10").Closes("D", "20 20 20 20").Shares(0, "C=10 D=10");

    internal static void Blames(Reconciliation result, CauseKind kind, string? subject, string words, bool confirmed = true)
    {
        Assert.Equal((kind, subject, confirmed), (result.Causes[0].Kind, result.Causes[0].Subject, result.Causes[0].Confirmed));
        Assert.Contains(words, result.Causes[0].Explanation, StringComparison.Ordinal);
    }

    private static List<ProviderLevel> Levels(IndexRun run, int series, params decimal[] levels) =>
        [.. levels.Select((level, day) => new ProviderLevel(On(day), run.Definition.Series[series], level))];

    private static Reconciliation Reconcile(IndexRun run, params decimal[] theirs) => Run(run, Levels(run, 0, theirs));

    private static Reconciliation Run(IndexRun run, List<ProviderLevel> theirs, bool rebase = false) =>
        new LevelReconciler(TrackRecord.Of(run), 0.00001m, rebase).Run(theirs);
}
