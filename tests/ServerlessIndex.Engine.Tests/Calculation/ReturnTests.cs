using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Calculation;

public class ReturnTests
{
    private const string All = "returns: [PR, TR, NTR]";
    private const string ByDivisor = All + "; actions: { dividends: divisor }";

    [Fact]
    public void Dividend_points_are_added_to_the_days_move() =>
        Taxed(Pair("60 59 68.9"))
            .Action(1, "A", "dividend", "amount=2")
            .Run(All)
            .HasSeries("PR_USD", 1000, 990, 1089)
            .HasSeries("TR_USD", 1000, 1010, 1111)
            .HasSeries("NTR_USD", 1000, 1004, 1104.4m);

    [Fact]
    public void With_a_divisor_for_each_series_the_dividend_comes_off_the_previous_close() =>
        Taxed(Pair("60 59 59"))
            .Action(1, "A", "dividend", "amount=2")
            .Run(ByDivisor)
            .HasSeries("PR_USD", 1000, 990, 990)
            .HasSeries("TR_USD", 1000, 990 / 0.98m, 990 / 0.98m)
            .HasSeries("NTR_USD", 1000, 990 / 0.986m, 990 / 0.986m);

    [Theory]
    [InlineData(All)]
    [InlineData(ByDivisor)]
    public void A_special_dividend_adjusts_every_series_and_is_not_taxed(string settings) =>
        Taxed(Pair("60 50 59"))
            .Action(1, "A", "special_dividend", "amount=10")
            .Run(settings)
            .HasSeries("PR_USD", 1000, 1000, 1100)
            .HasSeries("TR_USD", 1000, 1000, 1100)
            .HasSeries("NTR_USD", 1000, 1000, 1100);

    [Fact]
    public void A_special_dividend_may_count_as_a_regular_one() =>
        Pair("60 50 50")
            .Action(1, "A", "special_dividend", "amount=10")
            .Run("returns: [PR, TR]; actions: { specialDividends: asRegular }")
            .HasSeries("PR_USD", 1000, 900, 900)
            .HasSeries("TR_USD", 1000, 1000, 1000);

    [Fact]
    public void A_dividend_on_a_split_day_is_for_each_new_share() =>
        Pair("60 29 29")
            .Action(1, "A", "dividend", "amount=1")
            .Action(1, "A", "split", "new=2 old=1")
            .Run("returns: [TR]")
            .HasLevels(1000, 1000, 1000);

    [Fact]
    public void A_regular_dividend_does_not_adjust_a_carried_price() =>
        Pair("60 - 58")
            .Action(1, "A", "dividend", "amount=2")
            .Run("returns: [PR, TR]")
            .HasSeries("PR_USD", 1000, 1000, 980)
            .HasSeries("TR_USD", 1000, 1020, 999.6m);

    [Fact]
    public void The_new_basket_earns_the_dividends_that_follow_a_rebalance() =>
        Pair("60 60 58")
            .Shares(1, "A=30 B=5")
            .Action(2, "A", "dividend", "amount=2")
            .Run("returns: [PR, TR]")
            .HasSeries("PR_USD", 1000, 1000, 970)
            .HasSeries("TR_USD", 1000, 1000, 1000);

    [Fact]
    public void Points_take_the_ex_days_rate_and_a_divisor_the_day_befores()
    {
        var market = Pair("60 60", "40 40").Fx("EURUSD", "1.25 1.3").Action(1, "A", "dividend", "amount=2 currency=EUR");

        market.Run("returns: [TR]").HasLevels(1000, 1026);
        market.Run("returns: [TR]; actions: { dividends: divisor }").HasLevels(1000, 1000 / 0.975m);
    }

    [Fact]
    public void Withholding_follows_the_domicile_and_the_rate_of_the_ex_date() =>
        Taxed(Pair("60 60 60"))
            .Describe("A", "domicile=CH", day: 2)
            .Add("withholding", On(-9), "country=CH rate=0.35")
            .Add("withholding", On(2), "country=CH rate=0.5")
            .Action(1, "A", "dividend", "amount=1")
            .Action(2, "A", "dividend", "amount=1")
            .Run("returns: [NTR]")
            .HasLevels(1000, 1007, 1007 * 1.005m);

    [Theory]
    [InlineData("domicile=FR", "FR has no withholding rate")]
    [InlineData("name=Alpha", "has no domicile")]
    public void A_tax_that_is_not_known_is_never_taken_as_zero(string terms, string words) =>
        Assert.Contains(
            words,
            Pair("60 60").Describe("A", terms).Action(1, "A", "dividend", "amount=1").Error(All),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_second_currency_moves_with_the_first_and_its_rate() =>
        Pair("60 70 70")
            .Fx("EURUSD", "1.25 1.25 1.1")
            .Action(1, "A", "dividend", "amount=1")
            .Run("currencies: [USD, EUR]; returns: [PR, TR]")
            .HasSeries("PR_USD", 1000, 1100, 1100)
            .HasSeries("PR_EUR", 1000, 1100, 1250)
            .HasSeries("TR_EUR", 1000, 1110, 1110 * 1.25m / 1.1m);

    [Theory]
    [InlineData("GBP", "48 48 48", "1")]
    [InlineData("GBp", "4800 4800 4800", "100")]
    [InlineData("GBX", "4800 4800 4800", "100")]
    public void Prices_and_dividends_are_in_the_quote_unit(string unit, string closes, string dividend) =>
        British(Pair(closes), unit)
            .Fx("GBPUSD", "1.25 1.3 1.3")
            .Action(2, "A", "dividend", $"amount={dividend}")
            .Run("returns: [TR]")
            .HasLevels(1000, 1024, 1037)
            .IsClean();

    [Fact]
    public void A_row_may_name_its_own_unit() =>
        British(Pair("4800 - 4800"), "GBp")
            .Closes("A", "52", from: 1, "currency=GBP")
            .Fx("GBPUSD", "1.25 1.25 1.25")
            .Run()
            .HasLevels(1000, 1050, 1000);

    [Fact]
    public void A_change_of_quote_unit_leaves_the_value_alone() =>
        British(Pair("4800 - 52"), "GBp")
            .Describe("A", "currency=GBP", day: 1)
            .Fx("GBPUSD", "1.25 1.25 1.25")
            .Run()
            .HasLevels(1000, 1000, 1050)
            .IsClean();

    [Fact]
    public void Rates_are_crossed_and_read_either_way_round() =>
        British(Pair("48 48 48"), "GBP")
            .Fx("EURGBP", "0.8 0.8 0.8")
            .Fx("EURUSD", "1 1.04 -")
            .Fx("USDEUR", "1", from: 2)
            .Run()
            .HasLevels(1000, 1024, 1000);

    [Fact]
    public void A_named_fixing_wins_and_unnamed_rates_serve_otherwise()
    {
        var market = British(Pair("48 48 48"), "GBP")
            .Fx("GBPUSD", "1.25 1.26 1.27")
            .Fx("GBPUSD", "1.3", from: 1, "fixing=london")
            .Fx("GBPUSD", "1.2 1.2", from: 1, "fixing=tokyo");

        market.Run("fixing: london").HasLevels(1000, 1024, 1009.6m);
        market.Run().HasLevels(1000, 1004.8m, 1009.6m);
    }

    [Fact]
    public void A_missing_rate_is_named() =>
        Assert.Contains("no FX rate between GBP and USD", British(Pair("48"), "GBP").Error(), StringComparison.Ordinal);

    [Fact]
    public void A_missing_currency_is_not_guessed_in_a_market_that_has_several() =>
        Assert.Contains(
            "B has no currency",
            Pair("48").Describe("A", "currency=GBP").Fx("GBPUSD", "1.25").Error(),
            StringComparison.Ordinal
        );

    private static Scenario Taxed(Scenario market) =>
        market.Describe("A", "domicile=US").Add("withholding", On(-20), "country=US rate=0.3");

    private static Scenario British(Scenario market, string unit) => market.Describe("A", $"currency={unit}").Describe("B", "currency=USD");
}
