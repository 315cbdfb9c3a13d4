using Azure.Data.Tables;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class DailyLoopTests
{
    [Fact]
    public async Task Any_table_client_reads_one_entity_for_each_day()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo);
        await desk.DropAndRunAsync(
            Securities,
            Basket,
            Prices(1, 4, day => day == 1 ? (50, 50, 40) : (51.25m, 49, 40)),
            Actions("2024-03-04,B,dividend,1,,,,")
        );

        var rows = await new TableClient(desk.Connection, "levels").QueryAsync<TableEntity>().ToListAsync();

        Assert.Equal([("duo", "2024-03-01"), ("duo", "2024-03-04")], rows.Select(row => (row.PartitionKey, row.RowKey)));
        Assert.Equal(100.0, rows[0]["PR_USD"]);
        Assert.Equal((100.25, "100.2500000000"), (rows[1]["PR_USD"], rows[1]["PR_USD_Exact"]));

        // The dividend is 10 shares × 1 ÷ a divisor of 10.
        Assert.Equal((101.25, "101.2500000000"), (rows[1]["TR_USD"], rows[1]["TR_USD_Exact"]));
        Assert.Equal(1, rows[1]["Revision"]);
        Assert.Equal(desk.Clock.GetUtcNow(), rows[1]["PublishedAt"]);
        Assert.StartsWith("run-", rows[1].GetString("RunId"));
    }

    [Fact]
    public async Task A_second_run_writes_nothing()
    {
        var desk = await PublishedAsync(18, null, Duo, Top);
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);

        var report = await new Desk(proxy.ConnectionString).RunAsync();

        Assert.Equal(2, report.Published);
        Assert.DoesNotContain(proxy.TakeCalls(), call =>
            call.IsWrite && call.Path != "state/timer" && !call.Path.StartsWith("state/objects", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task The_same_files_dropped_again_revise_nothing()
    {
        var desk = await PublishedAsync(22, null, Duo, Top);
        var before = await desk.HeadAsync("top");

        await desk.DropAndRunAsync(Securities, Basket, Prices(1, 22));

        Assert.Equal(Revised(22), await desk.RevisionsAsync("duo"));
        Assert.Equal(before.Sequence, (await desk.HeadAsync("top")).Sequence);
        Assert.Empty((await desk.HeadAsync("duo")).Corrections);
    }

    [Fact]
    public async Task A_bad_file_is_refused_whole_and_stops_no_other()
    {
        var desk = await PublishedAsync(1);

        var report = await desk.DropAndRunAsync(
            ("prices-bad.csv", "date,security,close\n2024-03-05,A,70\n2024-03-05,B,dear\n"),
            Prices(4, 4)
        );

        Assert.False(report.Succeeded);
        Assert.StartsWith("prices-bad.csv, line 3, close:", Assert.Single(report.Refusals));
        Assert.Equal(Desk.Date("2024-03-04"), (await desk.Store.Market.CurrentAsync(default)).LastPriceDate);
        Assert.Equal([100m, 100m], await desk.LevelsAsync("duo"));
        Assert.True((await desk.RunAsync()).Succeeded);

        await desk.DropAndRunAsync(("prices-bad.csv", "date,security,close\n2024-03-05,A,70\n2024-03-05,B,50\n"));
        Assert.Equal([100m, 100m, 120m], await desk.LevelsAsync("duo"));
        Assert.Empty(await desk.Store.Files.RefusedAsync(default));
        var statuses = (await new StatusViews(desk.Services).FilesAsync(10, default))
            .Rows.Where(row => Equals(row[0], "prices-bad.csv"))
            .Select(row => row[1]);
        Assert.Equal(["taken in", "refused, since replaced"], statuses);
    }

    [Fact]
    public async Task A_refused_file_is_read_again_when_its_profile_arrives()
    {
        var desk = await PublishedAsync(1);
        Assert.Equal(1, (await desk.DropAndRunAsync(("acme/x.csv", "tag,papier,letzt\n2024-03-04,A,55\n2024-03-04,B,50\n"))).FilesRefused);

        await desk.DropAndRunAsync(("acme.yaml", "path: acme/*\nfeed: prices\ncolumns: { date: tag, security: papier, close: letzt }\n"));

        Assert.Equal([100m, 105m], await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task A_file_keyed_by_ticker_is_read_after_the_securities_that_come_with_it()
    {
        var desk = await PublishedAsync(1);

        await desk.DropAndRunAsync(
            ("a.csv", "date,ticker,close\n2024-03-04,AAA,55\n2024-03-04,BBB,50\n"),
            ("z.csv", "date,security,ticker,exchange\n2024-01-01,A,AAA,XNYS\n2024-01-01,B,BBB,XNYS\n")
        );

        Assert.Equal([100m, 105m], await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task Shares_keyed_by_ticker_find_the_securities_that_come_with_them()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Top);

        await desk.DropAndRunAsync(
            ("securities-shares.csv", "date,ticker,shares\n2024-02-01,CCC,2000\n"),
            ("securities.csv", "date,security,ticker,shares\n2024-01-01,A,AAA,1000\n2024-01-01,B,BBB,1000\n2024-01-01,C,CCC,1000\n"),
            Prices(1, 4, day => (50, 50, day == 1 ? 40 : 44))
        );

        // With its new shares C is the largest, and half of the index gains a tenth.
        Assert.Equal([100m, 105m], await desk.LevelsAsync("top"));
    }

    [Fact]
    public async Task A_hedge_ratio_changes_only_with_the_month()
    {
        const string Hedged =
            "id: hedged\nbase: { date: 2024-03-01, value: 100 }\nderivedFrom: { index: duo, currency: USD, return: PR }\nhedge: ";
        var desk = await PublishedAsync(5, null, Duo, Hedged + "{ ratio: 1 }");

        var refusal = await Assert.ThrowsAsync<IndexException>(() => desk.DefineAsync([Hedged + "{ ratio: 0.5 }"], effective: March(8)));

        Assert.Contains("first of a month", refusal.Message);
        await desk.DefineAsync([Hedged + "{ ratio: 1 }\nname: Renamed"], effective: March(8));
        await desk.DefineAsync([Hedged + "{ ratio: 0.5 }"], effective: "2024-04-01");

        // June 2024 began on a Saturday, and September with a Sunday and Labor Day.
        await desk.DefineAsync([Hedged + "{ ratio: 0.6 }"], effective: "2024-06-03");
        await desk.DefineAsync([Hedged + "{ ratio: 0.7 }"], effective: "2024-09-03");
        await Assert.ThrowsAsync<IndexException>(() => desk.DefineAsync([Hedged + "{ ratio: 0.8 }"], effective: "2024-09-04"));
    }

    [Fact]
    public async Task One_index_failing_does_not_stop_another_and_the_run_reports_both()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo, Duo.Replace("duo", "orphan"));

        var report = await desk.DropAndRunAsync(Securities, Basket, Prices(1, 4));

        Assert.Equal(
            [("orphan", Standing.Failed), ("duo", Standing.Published)],
            report.Indices.Select(index => (index.Index, index.Standing))
        );
        Assert.Contains("no basket for orphan", report.Indices[0].Message);
        Assert.Equal([100m, 100m], await desk.LevelsAsync("duo"));
        Assert.Contains(desk.Logged, line => line.StartsWith("Run failed: orphan", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Overwriting_or_deleting_a_vendor_blob_loses_nothing()
    {
        var desk = await PublishedAsync(1);
        await desk.UploadAsync("prices.csv", Prices(4, 4, _ => (51, 50, 40)).Item2);
        await desk.DropAsync("prices.csv", Prices(5, 5, _ => (52, 50, 40)).Item2);
        await desk.DropAsync("prices.csv", Prices(5, 6, _ => (53, 50, 40)).Item2);
        await desk.Store.Account.Vendor.DeleteBlobAsync("prices.csv");

        await desk.RunAsync();

        Assert.Equal([100m, 101m, 103m, 103m], await desk.LevelsAsync("duo"));
        Assert.Equal((4, 0), await desk.VerifyAsync("duo"));
    }

    [Fact]
    public async Task Events_that_are_doubled_or_out_of_order_change_nothing()
    {
        var desk = await PublishedAsync(1);
        await desk.UploadAsync("prices-z.csv", Prices(4, 4, _ => (51, 50, 40)).Item2);
        await Task.Delay(1100);
        await desk.UploadAsync("prices-a.csv", Prices(4, 4, _ => (52, 50, 40)).Item2);

        foreach (var name in new[] { "prices-a.csv", "prices-a.csv", "gone.csv", "prices-z.csv", "prices-a.csv" })
        {
            await desk.Store.Vendor.NoticeAsync(name, default);
            await desk.RunAsync(new Orchestrations.RunRequest(Scan: false));
        }

        Assert.Equal([100m, 102m], await desk.LevelsAsync("duo"));
        Assert.Equal(Revised(4), await desk.RevisionsAsync("duo"));
        Assert.Equal(5, (await desk.Store.Files.HistoryAsync(100, default)).Count);
    }

    [Fact]
    public async Task A_file_dropped_during_a_run_is_taken_by_the_next()
    {
        var desk = await PublishedAsync(1);
        desk.Around = async (name, run) =>
        {
            if (name == "Calculate" && desk.Activities.Count(one => one == name) == 2)
                await desk.DropAsync(Prices(5, 5));
            return await run();
        };

        await desk.DropAndRunAsync(Prices(4, 4));
        Assert.Equal(2, (await desk.LevelsAsync("duo")).Length);
        await desk.RunAsync();
        Assert.Equal(3, (await desk.LevelsAsync("duo")).Length);
    }

    [Fact]
    public async Task A_changed_definition_starts_on_its_stated_day_and_leaves_history_alone()
    {
        var desk = await PublishedAsync(5);
        var changed = Duo + "actions: { specialDividends: asRegular }\n";
        Assert.Contains("--effective", (await Assert.ThrowsAsync<IndexException>(() => desk.DefineAsync(changed))).Message);
        await Assert.ThrowsAsync<IndexException>(() => desk.DefineAsync([changed], effective: March(5)));
        Assert.Contains(
            "base cannot change",
            (await Assert.ThrowsAsync<IndexException>(() => desk.DefineAsync([Duo.Replace("100", "1000")], effective: March(8)))).Message
        );
        await desk.DefineAsync([changed], effective: March(8));

        await desk.DropAndRunAsync(
            Prices(6, 11, day => (day < 11 ? 30 : 22, 50, 40)),
            Actions("2024-03-06,A,special_dividend,20,,,,\n2024-03-11,A,special_dividend,8,,,,")
        );

        // The first takes the divisor to 8. The second is a regular dividend: 720 ÷ 8.
        Assert.Equal(Each(11, day => day < 11 ? 100 : 90), await desk.LevelsAsync("duo"));
        await desk.DropAndRunAsync(Close(7, "B", 58));
        Assert.Equal(Each(11, day => day == 7 ? 110
                : day < 11 ? 100
                : 90), await desk.LevelsAsync("duo"));
        Assert.Equal((7, 0), await desk.VerifyAsync("duo"));
    }

    [Fact]
    public async Task Definitions_uploaded_to_their_container_are_picked_up_and_a_bad_one_is_reported()
    {
        var desk = await Desk.OpenAsync();
        foreach (
            var (name, text) in new[]
            {
                ("part.yaml", Duo.Replace("id: duo\n", "")),
                ("a.yaml", "id: duo\nextends: part.yaml\n"),
                ("typo.yaml", Top + "calender: XNYS\n"),
            }
        )
            await desk.Store.Account.Definitions.UploadBlobAsync(name, new BinaryData(text));

        var report = await desk.DropAndRunAsync(Securities, Basket, Prices(1, 1));

        Assert.Equal([100m], await desk.LevelsAsync("duo"));
        Assert.Contains("typo.yaml, line 8", Assert.Single(report.Refusals));
        Assert.True((await desk.RunAsync()).Succeeded);
    }

    [Fact]
    public async Task No_day_is_published_before_it_has_begun()
    {
        var desk = await Desk.OpenAsync();
        desk.Clock = new(new DateTimeOffset(2024, 3, 4, 23, 0, 0, TimeSpan.Zero));
        await desk.DefineAsync(Duo);

        await desk.DropAndRunAsync(Securities, Basket, Prices(1, 6));

        Assert.Equal(2, (await desk.LevelsAsync("duo")).Length);
    }
}
