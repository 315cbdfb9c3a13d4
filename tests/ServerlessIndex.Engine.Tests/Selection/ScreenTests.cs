using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Selection;
using ServerlessIndex.Engine.Tests.Reviews;
using ServerlessIndex.Formats.Definitions;
using static ServerlessIndex.Engine.Tests.Reviews.ReviewCase;

namespace ServerlessIndex.Engine.Tests.Selection;

public class ScreenTests
{
    [Theory]
    [InlineData("{ score: { atLeast: 2 } }", "B C")]
    [InlineData("{ score: { above: 2 } }", "C")]
    [InlineData("{ score: { above: 1, atMost: 2 } }", "B")]
    [InlineData("{ not: { score: { atLeast: 2 } } }", "A")]
    [InlineData("{ score: { below: 2, ifMissing: pass } }", "A D")]
    [InlineData("{ score: { hasValue: false } }", "D")]
    [InlineData("{ score: { atLeast: 3, members: 2 } }", "B C")]
    [InlineData("{ any: [{ score: 3 }, { place: NO }] }", "C D")]
    [InlineData("{ not: { any: [{ score: 3 }, { place: SE }] } }", "A")]
    [InlineData("{ place: { notIn: [se, NA] } }", "A D")]
    [InlineData("{ place: { startsWith: N }, member: false }", "C D")]
    [InlineData("{ flag: true }", "A C")]
    [InlineData("{ security: [A, D] }", "A D")]
    [InlineData("{ listed: { onOrBefore: 3 months before effective } }", "A B")]
    [InlineData("{ monthsListed: { atLeast: 3 } }", "A")]
    public void A_condition_passes_only_what_is_known_to_meet_it(string condition, string expected)
    {
        var market = new ReviewCase()
            .Sized(1, 1, 1, 1)
            .Each("score", "1", "2", "3", "")
            .Each("place", "DK", "SE", "NA", "NO")
            .Each("flag", "true", "false", "1")
            .Each("listed", "2023-11-29", "2023-12-15", "2023-12-16");

        Assert.Equal(expected, market.Selected($"[{{ require: {condition} }}]", members: "B"));
    }

    [Fact]
    public void A_reason_has_the_rule_the_value_and_the_limit_that_applied()
    {
        var market = new ReviewCase().Sized(8, 8, 10, 1).Set("D", "2024-01-01", "shares=").Set("A", "2024-03-01", "shares=1000");
        var review = market.Review("selection: [{ name: Size, require: { marketCap: { atLeast: 100, members: 75 } } }]", members: "B");

        Assert.Equal(
            [
                new Reason(Security.Of("A"), "Size", false, "80", "marketCap at least 100"),
                new Reason(Security.Of("B"), "Size", true, "80", "marketCap at least 75 for a member"),
                new Reason(Security.Of("C"), "Size", true, "100", "marketCap at least 100"),
                new Reason(Security.Of("D"), "Size", false, null, "marketCap at least 100"),
            ],
            review.Reasons
        );
    }

    [Fact]
    public void Only_a_member_may_have_a_close_over_ten_days_old_and_nobody_may_be_gone()
    {
        var market = new ReviewCase("2024-01-02")
            .Sized(1, 1, 1, 1, 1)
            .Closes("A", 0, "2024-02-20", "2024-03-15")
            .Closes("B", 0, "2024-02-17", "2024-03-15")
            .Closes("C", 0, "2024-01-03", "2024-03-15")
            .Action("D", "2024-02-29", ActionType.Merger)
            .Action("E", "2024-03-07", ActionType.Delisting);
        var review = market.Review("", members: "C D");

        Assert.Equal(("A C E", "A C"), (Ids(review.Selected), Ids(review.Lines!.Select(line => line.Security))));
        Assert.Equal(
            ["B 2024-02-16", "D merger on 2024-02-29", "E delisting on 2024-03-07"],
            review.Reasons.Select(reason => $"{reason.Security} {reason.Value}")
        );
    }

    [Theory]
    [InlineData("2021-02-26", 6, "2020-08-31")] // September to February, the Alerian guide's own example
    [InlineData("2021-05-28", 3, "2021-02-28")] // the 31st was a holiday
    [InlineData("2024-11-29", 3, "2024-08-31")]
    [InlineData("2024-05-10", 3, "2024-02-10")]
    [InlineData("2024-05-30", 3, "2024-02-29")]
    public void A_window_from_a_months_last_business_day_is_whole_months(string day, int months, string before) =>
        Assert.Equal(Day(before), TrailingWindow.Before(Day(day), months, CalendarSet.BuiltIn["XNYS"]));

    [Theory]
    [InlineData("meanTradedValue(3 months)", "500")]
    [InlineData("medianTradedValue(3 months)", "300")]
    [InlineData("tradingDays(3 months)", "4")]
    [InlineData("tradingDays(months 4 to 6)", "1")]
    public void Traded_value_counts_the_days_with_a_close_at_each_days_rate(string measure, string expected)
    {
        // 800 pence are 10 dollars, and then 20. The window's days trade 100, 200, 400 and 1300 dollars.
        var market = new ReviewCase()
            .Set("A", "1990-01-01", "currency=GBp")
            .With(new FxRate(Day("2023-11-01"), Currency.Of("GBP"), Currency.Usd, 1.25m))
            .With(new FxRate(Day("2024-02-01"), Currency.Of("GBP"), Currency.Usd, 2.5m));
        foreach (
            var (day, volume) in new[]
            {
                ("2023-11-30", 9999),
                ("2023-12-01", 10),
                ("2024-01-05", 20),
                ("2024-02-01", 20),
                ("2024-02-29", 65),
                ("2024-03-01", 9999),
            }
        )
            market.Closes("A", 800, day, day, volume);

        Assert.Equal(expected, ValueOf(market, measure));
    }

    [Theory]
    [InlineData("dividends(3 months)", "1")]
    [InlineData("dividends(months 4 to 6)", "2")]
    [InlineData("dividendYield(12 months)", "0.07")] // 0.8 before a 2-for-1 split, and 0.3, on a price of 10
    public void Dividends_count_when_declared_and_yield_when_they_go_ex(string measure, string expected)
    {
        var market = new ReviewCase()
            .Stock("A")
            .Action("A", "2023-09-01", ActionType.Dividend, action => action with { Amount = 0.8m })
            .Action("A", "2023-10-02", ActionType.Split, action => action with { New = 2, Old = 1 })
            .Action("A", "2023-12-05", ActionType.Dividend, action => action with { Amount = 0.3m, Declared = Day("2023-11-30") })
            .Action("A", "2024-01-10", ActionType.SpecialDividend, action => action with { Amount = 1m })
            .Action("A", "2024-03-05", ActionType.Dividend, action => action with { Amount = 0.3m, Declared = Day("2024-02-29") });

        Assert.Equal(expected, ValueOf(market, measure));
    }

    [Fact]
    public void Locked_units_give_a_float_factor_where_there_is_none() =>
        Assert.Equal(
            "0.65",
            ValueOf(new ReviewCase().Stock("A", "float_factor=;non_common_units=10;unregistered_units=5;insider_units=20"), "floatFactor")
        );

    [Fact]
    public void A_value_can_be_taken_as_of_an_earlier_day()
    {
        var market = new ReviewCase().Stock("A", "score=1").Set("A", "2023-11-30", "score=2").Set("A", "2023-12-01", "score=3");

        Assert.Equal("2", ValueOf(market, "rating", "values: { rating: { from: score, asOf: last business day of November } }\n"));
    }

    [Fact]
    public void A_code_that_lost_its_zero_is_matched_and_reported()
    {
        var review = new ReviewCase()
            .Sized(1, 1, 1)
            .Each("ice", "0301020101", "301020101", "3010201010")
            .Review("selection: [{ require: { ice: 0301020101 } }]");

        Assert.Equal("A B", Ids(review.Selected));
        Assert.Contains("leading zeros", Assert.Single(review.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void An_empty_selection_names_the_rule_that_emptied_it() =>
        Assert.Contains(
            "after the rule \"Size\"",
            Assert
                .Throws<IndexException>(() =>
                    new ReviewCase().Sized(1).Selected("[{ name: Size, require: { marketCap: { above: 1bn } } }]")
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_column_that_no_file_supplies_gets_its_line_and_a_suggestion()
    {
        var market = new ReviewCase().Stock("A", "esg_rating=50").Market;
        var error = Assert.Throws<DefinitionException>(() =>
            DefinitionCheck.Against(Rules("selection:\n  - require: { esg_ratng: { above: 1 } }"), market)
        );

        Assert.StartsWith("test.yaml, line 5:", error.Message);
        Assert.EndsWith("Did you mean \"esg_rating\"?", error.Message);
        DefinitionCheck.Against(Rules("selection: [{ require: { sanctioned: { isNot: true, ifMissing: pass } } }]"), market);
    }

    private static string? ValueOf(ReviewCase market, string measure, string more = "") =>
        market.Review($"{more}selection: [{{ require: {{ {measure}: {{ hasValue: true }} }} }}]").Reasons[0].Value;
}
