using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Tests.Reviews;
using static ServerlessIndex.Engine.Tests.Reviews.ReviewCase;

namespace ServerlessIndex.Engine.Tests.Selection;

public class RankTests
{
    [Theory]
    [InlineData("top: 4, buffer: { enter: 2, stay: 6 }", "", "A B C D")]
    [InlineData("top: 4, buffer: { enter: 2, stay: 6 }", "F G", "A B C F")]
    [InlineData("top: 4, buffer: { enter: 2, stay: 6 }", "D E F G", "A B D E")]
    [InlineData("top: 4, buffer: { enter: 50%, stay: 150% }", "F G", "A B C F")]
    [InlineData("top: 2, keepMembers: true", "G", "A G")]
    [InlineData("top: 2, keepMembers: true", "E F G", "E F G")]
    [InlineData("top: 50%", "", "A B C D")]
    [InlineData("top: 20", "", "A B C D E F G")]
    [InlineData("top: 50%, within: side", "", "A B C D")]
    [InlineData("top: { x: 1, y: 2 }, within: side", "", "A B D")]
    [InlineData("cover: 60%", "", "A B")] // 40 + 20 reach the line exactly
    [InlineData("cover: 61%", "", "A B C")]
    [InlineData("cover: 70%, within: side", "", "A B C D")] // 40 of 61 and 20 of 35 fall short
    public void The_best_are_taken_by_rank_buffer_share_or_coverage(string step, string members, string expected)
    {
        var market = new ReviewCase().Sized(40, 20, 15, 10, 6, 5, 4).Each("side", "x", "y", "x", "y", "x", "y", "");

        Assert.Equal(expected, market.Selected($"[{{ {step}, by: marketCap }}]", members));
    }

    [Theory]
    [InlineData("score", "A")]
    [InlineData("[score, marketCap]", "B")]
    [InlineData("lowest score", "C")]
    public void Ties_go_to_the_next_key_and_then_the_lower_id(string by, string expected) =>
        Assert.Equal(expected, new ReviewCase().Sized(1, 2, 3, 4).Each("score", "7", "7", "5", "").Selected($"[{{ top: 1, by: {by} }}]"));

    [Fact]
    public void A_share_of_the_universe_counts_those_already_screened_out() =>
        Assert.Equal(
            "B C D",
            new ReviewCase()
                .Sized(5, 4, 3, 2, 1)
                .Selected("[{ require: { security: { isNot: A } } }, { top: 50%, of: universe, by: marketCap }]")
        );

    [Theory]
    [InlineData("2023-11-30", "A", "A C D")] // led one quarter ago
    [InlineData("2023-08-31", "A", "A C D")] // two
    [InlineData("2023-05-31", "A", "B C D")] // three
    [InlineData("2023-11-30", "", "B C D")]
    public void A_member_line_stays_until_it_has_not_led_for_three_quarters(string ledUntil, string members, string expected)
    {
        var market = new ReviewCase("2023-03-01")
            .Sized(1, 1, 1, 1)
            .Each("company", "X", "X")
            .Closes("A", 10, "2023-03-01", "2024-03-15", volume: 5)
            .Closes("A", 10, "2023-03-01", ledUntil, volume: 2e6);

        Assert.Equal(expected, market.Selected("[{ onePer: company, by: meanTradedValue(3 months), memory: 2 }]", members));
    }

    [Fact]
    public void An_exclusion_makes_room_and_an_inclusion_displaces_nobody()
    {
        var market = new ReviewCase()
            .Sized(5, 4, 3, 2, 1)
            .Decide(DecisionKind.Exclude, "2024-03-15", decision => decision with { Security = Security.Of("A") })
            .Decide(DecisionKind.Include, "2024-03-15", decision => decision with { Security = Security.Of("E") })
            .Decide(DecisionKind.Exclude, "2024-06-21", decision => decision with { Security = Security.Of("B") })
            .Decide(DecisionKind.Exclude, "2024-03-15", decision => decision with { Security = Security.Of("C"), Index = "another" });
        var review = market.Review("selection: [{ top: 2, by: marketCap }]");

        Assert.Equal("B C E", Ids(review.Selected));
        Assert.Equal(
            ["excluded by committee: a test", "included by committee: a test"],
            review.Reasons.Where(reason => reason.Rule == "Committee decision").Select(reason => reason.Value)
        );
    }

    [Fact]
    public void Including_a_security_with_no_close_stops_the_review()
    {
        var market = new ReviewCase()
            .Sized(1)
            .Decide(DecisionKind.Include, "2024-03-15", decision => decision with { Security = Security.Of("MISTYPED") });

        Assert.Contains("includes MISTYPED", Assert.Throws<IndexException>(() => market.Review("")).Message, StringComparison.Ordinal);
    }
}
