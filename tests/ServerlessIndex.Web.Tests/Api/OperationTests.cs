using ServerlessIndex.Web.Api;

namespace ServerlessIndex.Web.Tests.Api;

public class OperationTests
{
    [Fact]
    public async Task An_operator_can_do_a_whole_week_over_HTTP()
    {
        await using var site = await TestSite.PublishedAsync(SmallMarket.Top);
        var desk = site.Operator;
        var tag = (await desk.GetAsync("/api/indices/top/levels")).Header("ETag")!;

        // The index holds 5 of AAA, and 500 in the rest. A tenfold close holds the day.
        var run = await site.DropAndRunAsync(("prices-2.csv", SmallMarket.Closes(("2024-03-11", 1110))));
        Assert.Equal("false 1", run.Cells("succeeded", "held"));
        Assert.Equal("held 2024-03-11 accept", (await desk.ReadAsync("/api/indices/top")).Cells("status", "next_date", "way_out"));
        Assert.Equal(304, (await desk.GetAsync("/api/indices/top/levels", ("If-None-Match", tag))).Status);
        await desk.RunAsync("/api/indices/top/accept", new { reason = "A bid", author = "committee" });
        var levels = await desk.GetAsync("/api/indices/top/levels", ("If-None-Match", tag));
        Assert.Equal("2024-03-11 6050", levels.Json.Rows("levels", "date", "level")[^1]);

        await site.DropAndRunAsync(
            ("prices-3.csv", SmallMarket.Closes(("2024-02-23", 103))),
            ("prices-4.csv", SmallMarket.Closes(("2024-02-26", 104)))
        );
        var corrections = (await desk.ReadAsync("/api/status"))
            .Rows("corrections", "first_date", "correction")
            .Order()
            .Select(row => row.Split(' ')[1])
            .ToArray();
        await desk.RunAsync("/api/indices/top/restate", new { correction = corrections[0] });
        Assert.Equal(
            "1 0",
            (await desk.PostAsync("/api/indices/top/stand", new { reason = "Too small" })).Json.Cells("corrections", "dividends")
        );
        Assert.Equal(
            ["1000 1", "1015 2", "1010 1"],
            (await desk.ReadAsync("/api/indices/top/levels?limit=3")).Rows("levels", "level", "revision")
        );

        await desk.RunAsync("/api/indices/top/approve");
        Assert.Equal("given", (await desk.ReadAsync("/api/indices/top/reviews/2024-03-15")).Cells("approval"));
        Assert.Equal(
            "Rebalance true",
            (await desk.RunAsync("/api/indices/top/rebalance", new { effective = "2024-03-12" })).Cells("kind", "succeeded")
        );
        Assert.Contains("2024-03-12", (await desk.ReadAsync("/api/indices/top/schedule?year=2024")).Rows("schedule", "effective"));
        await desk.SendAsync("POST", "/api/quotes", new StringContent("time,security,price\n2024-03-12T15:00:00Z,AAA,1100\n"));

        Assert.Empty(Routes.Api.Where(route => route.Method == "POST").Select(route => route.Name).Except(desk.Done));
    }
}
