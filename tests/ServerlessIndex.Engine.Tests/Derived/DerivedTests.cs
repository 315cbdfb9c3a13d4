using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Derived;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Derived;

public class DerivedTests
{
    private const string Control = "riskControl: { target: 0.1, cap: 1.5, rate: CASH }";
    private const string Euros = "currencies: [USD, EUR]";

    // Day 4 is a Friday, so three days accrue by day 5.
    [Theory]
    [InlineData("percent: 0.0365", 109.97, 109.959003)]
    [InlineData("points: 36.5", 109.7, 109.6)]
    public void A_decrement_accrues_by_calendar_day(string fee, decimal monday, decimal tuesday) =>
        Single("50 50 50 50 50 55 55").Run(Index(), Over($"decrement: {{ {fee} }}", 4)).HasLevels(100, monday, tuesday);

    [Fact]
    public void A_decrement_stays_at_zero() =>
        Single("50 50 50 80").Run(Index(), Over("decrement: { points: 21900 }")).HasLevels(100, 40, 0, 0);

    [Fact]
    public void Series_stack_on_unrounded_levels() =>
        Single("30 31")
            .Run(
                Index("precision: { level: 0 }"),
                Over("decrement: { points: 365 }; precision: { level: 0 }", id: "first"),
                Over("decrement: { percent: 0.365 }", of: "first")
            )
            .HasLevels(100, (3100m / 30) - 1 - 0.1m);

    [Fact]
    public void A_base_date_must_be_a_day_of_the_underlying() =>
        Assert.Contains(
            "Its next is on 2024-03-06",
            Single("50 - 50")
                .Add("holidays", On(1), "exchange=XNYS")
                .Try(Index("calendar: XNYS"), Over("decrement: { points: 1 }", 1))
                .Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_series_fails_with_its_underlying() =>
        Assert.Equal(
            "Its underlying, test, failed.",
            Single("50 50 50").Action(2, "A", "delisting").Try(Index(), Over("decrement: { points: 1 }")).Error
        );

    // Every return is ±ln 1.02 until day 63's, which is ln 1.1. That one first bears on day 66.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Risk_control_aims_at_its_target_with_a_volatility_three_days_old(bool excess)
    {
        var levels = Swinging("110 121 110 121")
            .Run(Index(), Over(Control.Replace(" }", $", excessReturn: {(excess ? "true" : "false")} }}", StringComparison.Ordinal), 62))
            .Levels();

        var (calm, shock) = (Math.Pow(Math.Log(1.02), 2), Math.Pow(Math.Log(1.1), 2));
        double[] variances = [calm, calm, calm, (0.94 * calm) + (0.06 * shock)];
        double[] returns = [0.1, 0.1, -1 / 11.0, 0.1];
        double[] cash = [0.036 / 360, 0.072 / 360, 0.072 * 3 / 360, 0.072 / 360];
        for (var day = 0; day < 4; day++)
        {
            var exposure = 0.1 / Math.Sqrt(252 * variances[day]);
            var expected = excess ? exposure * (returns[day] - cash[day]) : (exposure * returns[day]) + ((1 - exposure) * cash[day]);
            Assert.Equal(expected, (double)((levels[day + 1] / levels[day]) - 1m), 1e-13);
        }
    }

    [Fact]
    public void As_a_market_calms_the_slower_variance_is_the_larger()
    {
        var levels = Swinging("100 100 100 110")
            .Run(Index(), Over(Control.Replace(" }", ", excessReturn: true }", StringComparison.Ordinal), 65))
            .Levels();

        Assert.Equal(0.1 / Math.Sqrt(252 * 0.97 * Math.Pow(Math.Log(1.02), 2)) * (0.1 - 0.0002), (double)((levels[1] / 100m) - 1m), 1e-13);
    }

    [Fact]
    public void With_no_volatility_the_exposure_is_the_cap() =>
        Cash(Single(string.Join(' ', Enumerable.Repeat(100, 63)) + " 110"))
            .Run(Index(), Over(Control, 62))
            .HasLevels(100, 100 * (1 + 0.15m - (0.5m * 0.0001m)));

    [Fact]
    public void Risk_control_cannot_start_before_day_62() =>
        Assert.Contains("needs 62 daily returns", Swinging("100").Try(Index(), Over(Control, 61)).Error, StringComparison.Ordinal);

    [Fact]
    public void A_missing_cash_rate_is_named() =>
        Assert.Contains(
            "no SOFR rate",
            Swinging("100").Try(Index(), Over(Control.Replace("CASH", "SOFR", StringComparison.Ordinal), 62)).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_cash_rate_that_has_stopped_is_waited_for() =>
        Swinging("100")
            .Add("rates", On(0), "name=OLD rate=0.01")
            .Run(Index(), Over(Control.Replace("CASH", "OLD", StringComparison.Ordinal), 62))
            .Finds(63, FindingKind.Incomplete, "OLD", "2024-03-04");

    // A euro investor holds dollar stocks. Days 17 to 19 are 27 to 29 March, and day 20 is 1 April, of a month that ends on the 30th.
    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    [InlineData(0)]
    public void A_hedge_marks_its_forward_daily_and_rolls_it_monthly(decimal ratio)
    {
        var run = Hedged()
            .Run(Index(Euros + "; base: { date: 2024-03-27, value: 1000 }"), Over($"hedge: {{ ratio: {ratio.Plain()} }}", 17, "EUR"));

        decimal[] unhedged = [50 / 1.25m, 55 / 1.28m, 55 / 1.24m, 60 / 1.2m];
        var sizing = 100 * ((unhedged[1] / unhedged[0]) + (ratio * 1.25m * ((1 / 1.26m) - (1 / (1.28m + (0.02m / 29))))));
        var start = 100 * ((unhedged[2] / unhedged[0]) + (ratio * 1.25m * ((1 / 1.26m) - (1 / 1.24m))));
        var april =
            start * ((unhedged[3] / unhedged[2]) + (sizing / start * ratio * 1.28m * ((1 / 1.25m) - (1 / (1.2m + (0.03m * 29 / 30))))));
        run.HasLevels(100, sizing, start, april).IsClean();
    }

    [Fact]
    public void A_hedge_covers_only_the_foreign_part_of_the_basket()
    {
        var market = Pair("60 60", "32 32")
            .Describe("A", "currency=USD")
            .Describe("B", "currency=EUR")
            .Fx("EURUSD", "1.25 1.2")
            .Fx("EURUSD", "1.25 1.2", terms: "tenor=1M");

        // With no forward points, the hedge takes away the dollar's rise exactly.
        market.Run(Index(Euros), Over("hedge: { ratio: 1 }", currency: "EUR")).HasLevels(100, 100);
    }

    [Fact]
    public void A_missing_forward_is_named() =>
        Assert.Contains("no one-month forward between EUR and USD for 2024-03-04", HedgeWith("").Error, StringComparison.Ordinal);

    [Fact]
    public void A_late_forward_is_waited_for() => HedgeWith("1.26").Finds(1, FindingKind.Incomplete, "USD", "the last is of 2024-03-04");

    [Fact]
    public void An_old_forward_at_the_roll_is_noted() =>
        HedgeWith("1.26 - 1.26", from: -1).Finds(1, FindingKind.Note, "USD", "forward for 2024-03-04");

    [Theory]
    [InlineData("1.26 0.794", "looks inverted")]
    [InlineData("0.01 1.26", "not the forward points")]
    public void A_forward_far_from_spot_holds_the_day(string forwards, string words) =>
        HedgeWith(forwards).Finds(1, FindingKind.Implausible, "USD", words);

    // The underlying goes by a fixing that the hedge does not see, so its own checks find nothing.
    [Theory]
    [InlineData("1.25 -", "1.25 1.25", FindingKind.Incomplete, "has not been delivered")]
    [InlineData("1.25 - 1.25", "1.25 1.25", FindingKind.Note, "is carried")]
    [InlineData("1.25 0.8", "1.25 0.8", FindingKind.Implausible, "looks inverted")]
    internal void A_hedge_checks_its_own_spot_rates(string spots, string forwards, FindingKind kind, string words) =>
        Single("50 50")
            .Fx("EURUSD", "1.25 1.25", terms: "fixing=noon")
            .Fx("EURUSD", spots)
            .Fx("EURUSD", forwards, terms: "tenor=1M")
            .Run(Index(Euros + "; fixing: noon"), Over("hedge: { ratio: 1 }", currency: "EUR"))
            .Finds(1, kind, "USD", words);

    [Fact]
    public void A_series_that_the_underlying_gained_later_can_be_derived_from()
    {
        var market = Single("50 50 55");
        var underlying = market.Run();
        underlying.Days[0] = underlying.Days[0] with { Levels = [] };

        new Backtesting.IndexRun(Over("decrement: { points: 365 }", 1), market.Market(), underlying).Calculate(On(2)).HasLevels(100, 109);
    }

    [Fact]
    public void Restarting_after_every_day_gives_the_digits_of_one_run()
    {
        Check(Swinging("110 121 110 121 100"), Index(), Over(Control, 62));
        Check(Swinging("110"), Index(), Over("decrement: { percent: 0.05 }"));
        Check(Hedged(), Index(Euros + "; base: { date: 2024-03-27, value: 1000 }"), Over("hedge: { ratio: 1 }", 17, "EUR"));

        static void Check(Scenario market, IndexDefinition underlying, IndexDefinition derived) =>
            Assert.Equal(
                InvariantTests.Digits(market.Run(underlying, derived).Days),
                InvariantTests.Digits(InvariantTests.DayByDay(market.Run(underlying, derived), market.Run(underlying)))
            );
    }

    [Fact]
    public void Logarithms_and_roots_are_right_to_25_places()
    {
        Assert.Equal(2.3025850929940456840179915m, DecimalMath.Log(10m).Rounded(25));
        Assert.Equal(-2.3025850929940456840179915m, DecimalMath.Log(0.1m).Rounded(25));
        Assert.Equal(1.4142135623730950488016887m, DecimalMath.Sqrt(2m).Rounded(25));
    }

    private static IndexDefinition Over(string overlay, int day = 0, string currency = "USD", string of = "test", string id = "derived") =>
        Index(
            $"base: {{ date: {On(day).Iso()}, value: 100 }}; derivedFrom: {{ index: {of}, currency: {currency}, return: PR }}; {overlay}",
            id
        );

    private static Scenario Single(string closes, int from = 0) => new Scenario().Closes("A", closes, from).Shares(from, "A=1");

    private static Scenario Cash(Scenario market) =>
        market.Add("rates", On(62), "name=CASH rate=0.036").Add("rates", On(63), "name=CASH rate=0.072");

    /// <summary>100 and 102 by turns up to day 62, and then the given closes.</summary>
    private static Scenario Swinging(string then) =>
        Cash(Single(string.Join(' ', Enumerable.Range(0, 63).Select(day => day % 2 == 0 ? 100 : 102)) + " " + then));

    private static Scenario Hedged() =>
        Single("50 55 55 60", 17).Fx("EURUSD", "1.25 1.28 1.24 1.2", 17).Fx("EURUSD", "1.26 1.3 1.25 1.23", 17, "tenor=1M");

    private static Backtesting.IndexRun HedgeWith(string forwards, int from = 0) =>
        Single("50 50")
            .Fx("EURUSD", "1.25 1.25")
            .Fx("EURUSD", forwards, from, "tenor=1M")
            .Try(Index(Euros), Over("hedge: { ratio: 1 }", currency: "EUR"));
}
