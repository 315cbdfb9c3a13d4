using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class ReviewTests
{
    private static string Text(Sheet sheet) => string.Join('\n', sheet.Rows.Select(row => string.Join(',', row.Select(Sheet.TextOf))));

    [Fact]
    public async Task A_review_is_stored_on_its_selection_day_fixed_on_its_pricing_day_and_applied_on_its_effective_day()
    {
        var desk = await PublishedAsync(7, Story.Closes, Top);
        var stages = new List<object?>();
        foreach (var day in new[] { 8, 11, 12, 13, 14, 15, 18 })
        {
            await desk.DropAndRunAsync(Prices(day, day, Story.Closes));
            var history = await desk.HistoryAsync("top");
            stages.Add(
                ReviewViews.Schedule(history.Definition, (await desk.Store.Market.CurrentAsync(default)).Data, history, 2024).Rows[1][^1]
            );
        }

        Assert.Equal(["selected", "selected", "selected", "fixed", "fixed", "fixed", "applied"], stages);
        Assert.Equal((2, 2), (desk.Activities.Count(name => name == "Select"), desk.Activities.Count(name => name == "Weigh")));

        // Half of the index is in C when it gains a fifth.
        Assert.Equal(Each(18, day => day < 18 ? 100 : 110), await desk.LevelsAsync("top"));
        Assert.Equal((12, 2), await desk.VerifyAsync("top"));
    }

    [Fact]
    public async Task Explain_gives_the_rule_that_decided_and_the_weight()
    {
        var desk = await PublishedAsync(18, Story.Closes, Top);
        var (review, market) = (
            ReviewViews.Find(await desk.HistoryAsync("top"), null),
            (await desk.Store.Market.CurrentAsync(default)).Data
        );

        Assert.Equal("top,C,2024-03-08,2024-03-15,addition,0.5000000000", Text(ReviewViews.Explain(review, market, "C")["review"]));
        Assert.Equal("deletion", ReviewViews.Explain(review, market, "B")["review"].Rows[0][4]);
        Assert.Equal("failed", ReviewViews.Explain(review, market, "B")["rules"].Rows[^1][1]);
        Assert.Throws<NotFoundException>(() => ReviewViews.Explain(review, market, "Z"));
    }

    [Fact]
    public async Task A_preview_shows_the_changes_and_stores_nothing()
    {
        var desk = await PublishedAsync(6, Story.Closes, Top);
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);

        foreach (var day in new[] { 6, 15 })
        {
            var preview = await new Rebalances(new Desk(proxy.ConnectionString).Services).PreviewAsync(
                "top",
                Desk.Date(March(day)),
                default
            );
            Assert.Equal(
                ["C addition 0.0000000000 0.5000000000", "B deletion 0.5000000000 0.0000000000", "A stays 0.5000000000 0.5000000000"],
                preview["changes"].Rows.Select(row => $"{row[0]} {row[2]} {row[3]} {row[4]}")
            );
            Assert.EndsWith("2024-03-06,2,1,1,0.5000000000", Text(preview["rebalance"]));
        }

        Assert.DoesNotContain(proxy.TakeCalls(), call => call.IsWrite);
    }

    [Fact]
    public async Task An_extra_rebalance_is_recorded_and_replayed_and_one_in_the_past_is_refused()
    {
        var desk = await PublishedAsync(6, Story.Closes, Top);

        Assert.Contains("published through 2024-03-06", (await desk.RebalanceAsync("top", March(5))).Error);
        Assert.Contains("not calculated on", (await desk.RebalanceAsync("top", March(9))).Error);
        Assert.True((await desk.RebalanceAsync("top", March(6))).Succeeded);
        Assert.True((await desk.RebalanceAsync("top", March(6))).Succeeded);
        await desk.DropAndRunAsync(Prices(7, 7, _ => (50, 50, 66)));

        Assert.Equal(Each(7, day => day < 7 ? 100 : 105), await desk.LevelsAsync("top"));
        Assert.Equal(DecisionKind.Rebalance, Assert.Single(await new Decisions(desk.Services).AllAsync(default)).Kind);
        Assert.Equal((5, 2), await desk.VerifyAsync("top"));
    }

    [Fact]
    public async Task A_supplied_index_is_rebalanced_to_the_composition_of_that_day()
    {
        var desk = await PublishedAsync(4);
        Assert.Contains("no basket for duo dated 2024-03-05", (await desk.RebalanceAsync("duo", March(5))).Error);
        await desk.DropAsync(
            ("compositions-2.csv", "date,index,security,weight\n2024-03-05,duo,C,1\n"),
            Prices(5, 6, day => (50, 50, day == 5 ? 40 : 44))
        );

        Assert.Equal(Desk.Date(March(5)), (await desk.RebalanceAsync("duo", March(5))).Indices[0].Through);
        await desk.RunAsync();

        Assert.Equal([100m, 100m, 100m, 110m], await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task A_review_that_fails_is_reported_and_stops_the_index_only_at_its_effective_day()
    {
        var desk = await PublishedAsync(4, null, Top.Replace("{ by: equal }", "{ by: equal, limits: [{ cap: 50% }] }"));

        var report = await desk.DropAndRunAsync(Prices(5, 19), Actions("2024-03-06,B,delisting,,,,,\n2024-03-06,C,delisting,,,,,"));

        Assert.Equal((Standing.Failed, Desk.Date(March(15))), (report.Indices[0].Standing, report.Indices[0].Through));
        Assert.Contains("The review effective on 2024-03-15 failed", report.Indices[0].Message);
    }

    [Fact]
    public async Task A_review_waits_for_its_approval_and_a_changed_selection_needs_another()
    {
        var desk = await PublishedAsync(8, Story.Closes, Top + "publication: { reviewsNeedApproval: true }\n");
        async Task<object?> Status() =>
            (await new StatusViews(desk.Services).StatusAsync(null, 0, default))["approvals"].Rows.SingleOrDefault()?[2];
        Assert.Equal("awaited", await Status());
        await new Decisions(desk.Services).ApproveAsync("top", null, "chair", "as proposed", default);
        Assert.Null(await Status());

        var report = await desk.DropAndRunAsync(Close(8, "C", 45), Prices(11, 18, Story.Closes));

        Assert.Equal((Standing.Waiting, Desk.Date(March(15))), (report.Indices[0].Standing, report.Indices[0].Through));
        Assert.Equal("overdue", await Status());
        await new Decisions(desk.Services).ApproveAsync("top", null, "chair", "as corrected", default);
        await desk.RunAsync();
        Assert.Equal(Each(18, _ => 100), await desk.LevelsAsync("top"));
    }

    [Fact]
    public async Task A_correction_reruns_a_coming_review_but_only_reports_on_one_that_took_effect()
    {
        var desk = await PublishedAsync(18, Story.Closes, Top);

        var report = await desk.DropAndRunAsync(Close(8, "C", 45));

        Assert.Equal(1, report.Indices[0].ReviewsInDoubt);
        Assert.Equal("it would have taken in B and left out C.", (await desk.HeadAsync("top")).Reviews[1].WouldDiffer);
        Assert.Equal(Each(18, day => day < 18 ? 100 : 110), await desk.LevelsAsync("top"));

        // A later restatement keeps the basket that took effect.
        await desk.DropAndRunAsync(Close(14, "A", 51));
        Assert.Equal(Each(18, day => day == 14 ? 101
                : day < 18 ? 100
                : 110), await desk.LevelsAsync("top"));
        Assert.Equal((12, 2), await desk.VerifyAsync("top"));
    }

    [Fact]
    public async Task A_child_follows_its_parent_s_review_of_the_same_day()
    {
        var child = Top.Replace("id: top", "id: best\nparent: top").Replace("top: 2", "top: 1");
        var desk = await PublishedAsync(13, Story.Closes, Top, child);
        await new Decisions(desk.Services).DecideAsync(
            [new(Desk.Date(March(15)), DecisionKind.Exclude, "", "chair", "sanctions") { Index = "top", Security = Security.Of("C") }],
            default
        );

        await desk.DropAndRunAsync(Prices(14, 18, Story.Closes));

        Assert.Equal(Each(18, _ => 100), await desk.LevelsAsync("best"));
        Assert.Equal("A", Assert.Single((await desk.HistoryAsync("best")).Last!.End.Holdings).Security.Id);
        await Assert.ThrowsAsync<IndexException>(() => new Rebalances(desk.Services).PreviewAsync("best", Desk.Date(March(19)), default));
    }
}
