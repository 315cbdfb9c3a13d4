using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class DecisionTests
{
    private static Decision Of(DecisionKind kind, int day, string? security = null, string? index = null) =>
        new(Desk.Date(March(day)), kind, "", "chair", "minutes of the meeting")
        {
            Security = security is null ? null : Security.Of(security),
            Index = index,
        };

    private static async Task<string> DecideAsync(Desk desk, Decision decision) =>
        (await new Decisions(desk.Services).DecideAsync([decision], default))[0].Id;

    private static async Task<string> RefusalAsync(Desk desk, Decision decision) =>
        (await Assert.ThrowsAnyAsync<IndexException>(() => DecideAsync(desk, decision))).Message;

    [Fact]
    public async Task A_security_is_removed_at_the_decided_price()
    {
        var desk = await PublishedAsync(4);
        await DecideAsync(desk, Of(DecisionKind.Remove, 5, "B") with { Price = 20 });

        await desk.DropAndRunAsync(Prices(5, 6, day => (day == 5 ? 50 : 55, 50, 40)));

        Assert.Equal([100m, 100m, 70m, 77m], await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task A_security_is_kept_despite_its_bankruptcy()
    {
        var desk = await PublishedAsync(4);
        await desk.DropAndRunAsync(Actions("2024-03-05,B,bankruptcy,,,,,"));
        await DecideAsync(desk, Of(DecisionKind.Keep, 5, "B", "duo"));

        await desk.DropAndRunAsync(Prices(5, 5, _ => (50, 35, 40)));

        Assert.Equal([100m, 100m, 85m], await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task An_overridden_price_restates_its_day_and_revoking_it_restates_it_back()
    {
        var desk = await PublishedAsync(6);
        var id = await DecideAsync(desk, Of(DecisionKind.Price, 5, "A") with { Price = 48 });
        await desk.RunAsync();
        Assert.Equal([100m, 100m, 98m, 100m], await desk.LevelsAsync("duo"));

        await new Decisions(desk.Services).RevokeAsync(id, "chair", "the exchange confirmed its close", default);
        await desk.RunAsync();

        Assert.Equal(Each(6, _ => 100), await desk.LevelsAsync("duo"));
        Assert.Equal(Revised(6, 5, 5), await desk.RevisionsAsync("duo"));
        Assert.Equal(
            "the exchange confirmed its close",
            Assert.Single(await new Decisions(desk.Services).AllAsync(default)).Revoked?.Reason
        );
    }

    [Theory]
    [InlineData(5)]
    [InlineData(6)]
    public async Task A_closure_withdraws_a_published_day_and_its_revisions_go_on_if_it_returns(int day)
    {
        var desk = await PublishedAsync(6);
        var id = await DecideAsync(desk, Of(DecisionKind.Close, day) with { Exchange = "XNYS" });
        await desk.RunAsync();
        Assert.DoesNotContain(await desk.DaysAsync("duo"), published => published.Date.Day == day);
        Assert.Equal((3, 0), await desk.VerifyAsync("duo"));

        await new Decisions(desk.Services).RevokeAsync(id, "chair", "it did open", default);
        await desk.RunAsync();

        Assert.Equal(Revised(6, day), await desk.RevisionsAsync("duo"));
    }

    [Fact]
    public async Task A_review_is_moved_and_a_security_is_included()
    {
        var desk = await PublishedAsync(14, null, Top);
        await DecideAsync(desk, Of(DecisionKind.Move, 15, index: "top") with { To = Desk.Date(March(19)) });
        await DecideAsync(desk, Of(DecisionKind.Include, 19, "C", "top"));

        await desk.DropAndRunAsync(Prices(15, 20, day => (50, 50, day < 20 ? 40 : 52)));

        // A third of the index gains 30%.
        Assert.Equal(Each(20, day => day < 20 ? 100 : 110), await desk.LevelsAsync("top"));
        Assert.Equal([1, 19], (await desk.HeadAsync("top")).Reviews.Select(review => review.Dates.Effective.Day));
    }

    [Fact]
    public async Task A_decision_that_would_do_nothing_is_refused()
    {
        var desk = await PublishedAsync(18, null, Top);

        Assert.Contains("has taken effect", await RefusalAsync(desk, Of(DecisionKind.Exclude, 15, "A", "top")));
        Assert.Contains("no review effective on", await RefusalAsync(desk, Of(DecisionKind.Exclude, 19, "A", "top")));
        Assert.Contains("has a security \"AA\"", await RefusalAsync(desk, Of(DecisionKind.Remove, 19, "AA")));
        Assert.Contains("is no exchange", await RefusalAsync(desk, Of(DecisionKind.Close, 19) with { Exchange = "XNSY" }));
        Assert.Contains("has no merger", await RefusalAsync(desk, Of(DecisionKind.Keep, 19, "A")));
        Assert.Contains("No index is defined", await RefusalAsync(desk, Of(DecisionKind.Remove, 19, "A", "tpo")));
        Assert.Contains("needs a reason", await RefusalAsync(desk, Of(DecisionKind.Remove, 19, "A") with { Reason = " " }));
        Assert.Empty(await new Decisions(desk.Services).AllAsync(default));
    }
}
