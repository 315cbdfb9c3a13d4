using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Tests.Calculation;
using static ServerlessIndex.Engine.Tests.Calculation.Scenario;

namespace ServerlessIndex.Engine.Tests.Gate;

public class CompletenessTests
{
    [Fact]
    public void A_day_waits_for_an_open_exchange() =>
        Toronto("5", "5", "5").Run().Finds(1, FindingKind.Incomplete, "XTSE", "3 of its 3 constituents have no close");

    [Fact]
    public void A_file_that_leaves_out_most_of_an_exchange_is_no_delivery() =>
        Toronto("5 5", "5", "5").Run().Finds(1, FindingKind.Incomplete, "XTSE", "2 of its 3");

    [Fact]
    public void One_suspended_security_never_blocks() => Toronto("5 5", "5 5", "5").Run().IsClean();

    [Fact]
    public void Several_missing_closes_are_noted() =>
        Toronto("5 5", "5 5", "5 5", "5", "5", "5").Run().Finds(1, FindingKind.Note, "XTSE", "carried: T3, T4, T5");

    [Fact]
    public void A_closed_exchange_is_not_waited_for() => Toronto("5", "5").Add("holidays", On(1), "exchange=XTSE").Run().IsClean();

    [Fact]
    public void A_day_is_not_waited_for_once_the_exchange_has_later_data() =>
        Toronto("5 - 5", "5 - 5").Closes("A", "60", from: 2).Run().Finds(1, FindingKind.Note, "XTSE", "earlier prices are carried");

    [Fact]
    public void A_stray_later_row_is_not_later_data() =>
        Assert.Equal(FindingKind.Incomplete, Assert.Single(Toronto("5 - 5", "5", "5").Run().Days[1].Findings).Kind);

    [Fact]
    public void An_exchanges_only_constituent_is_suspended_if_others_there_have_closed()
    {
        Toronto("5").Run().Finds(1, FindingKind.Incomplete, "XTSE", "T0 has no close");
        Toronto("5").Describe("P", "exchange=XTSE").Closes("P", "7 7").Run().IsClean();
    }

    [Fact]
    public void A_day_past_the_last_prices_is_incomplete()
    {
        var run = Pair("60", "40").Run();

        var day = Engine.Calculation.ICalculation.Start(run.Definition, run.Market, run, run.Close).Next(On(1))!;

        Assert.Equal((FindingKind.Incomplete, "prices"), (Assert.Single(day.Findings).Kind, day.Findings[0].Subject));
    }

    [Fact]
    public void A_price_carried_for_two_weeks_is_noted_then_and_every_30_days()
    {
        var run = Pair("60", string.Join(' ', Enumerable.Repeat(40, 45))).Run();

        Assert.Equal(
            [new DateOnly(2024, 3, 18), new DateOnly(2024, 4, 17)],
            run.Days.SelectMany(day => day.Findings).Select(finding => finding.Date)
        );
    }

    [Fact]
    public void A_security_that_joins_at_an_old_close_is_noted() =>
        Pair("60 60 60").Closes("C", "5 - 5").Shares(1, "A=1 C=1").Run().Finds(2, FindingKind.Note, "C", "at its close of 2024-03-04");

    [Theory]
    [InlineData("1.1", false)]
    [InlineData("1.1 - 1.1", true)]
    public void A_day_waits_for_its_rate_until_a_later_one_arrives(string rates, bool carried) =>
        Pair("60 60", "40 40")
            .Fx("EURUSD", rates)
            .Run("currencies: [USD, EUR]")
            .Finds(1, carried ? FindingKind.Note : FindingKind.Incomplete, "EUR", "2024-03-04");

    [Fact]
    public void No_rate_is_due_on_a_fixing_holiday() =>
        Pair("60 60", "40 40").Fx("EURUSD", "1.1").Add("holidays", On(1), "exchange=FX").Run("currencies: [USD, EUR]").IsClean();

    [Fact]
    public void An_incomplete_day_can_be_accepted() =>
        Toronto("5", "5").Decide(1, DecisionKind.Accept).Run().Finds(1, FindingKind.Note, "XTSE", "Accepted by");

    /// <summary>New York has delivered days 0 and 1.</summary>
    private static Scenario Toronto(params string[] closes) =>
        closes
            .Index()
            .Aggregate(new Scenario().Closes("A", "60 60").Describe("A", "exchange=XNYS").Shares(0, "A=1"), (market, line) =>
                market.Closes($"T{line.Index}", line.Item).Describe($"T{line.Index}", "exchange=XTSE").Shares(0, $"T{line.Index}=1")
            );
}
