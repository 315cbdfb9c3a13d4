using System.Globalization;
using Parquet.Serialization;
using ServerlessIndex.Pipeline.DailyFiles;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public sealed class DailyFileTests
{
    private static readonly CancellationToken Token = CancellationToken.None;

    [Fact]
    public async Task A_catch_up_writes_the_recent_days_and_a_run_with_nothing_new_writes_nothing()
    {
        const string Fee =
            "id: fee\nbase: { date: 2024-03-01, value: 100 }\nderivedFrom: { index: duo, currency: USD, return: PR }\ndecrement: { points: 365 }\n";
        var desk = await PublishedAsync(28, null, Duo, Fee);
        int[] recent = [22, 25, 26, 27, 28];
        string[] kinds = ["actions", "closing", "levels", "opening"];

        Assert.Equal(
            [
                .. recent.SelectMany(day => kinds.Select(kind => $"duo/{March(day)}/{kind}.csv")),
                .. recent.Select(day => $"fee/{March(day)}/levels.csv"),
            ],
            (await TagsAsync(desk)).Keys
        );
        Assert.Equal(["73.0000000000"], await RowsAsync(desk, "fee/2024-03-28/levels.csv", "level"));
        Assert.Equal(
            "2024-04-01 A 1000 10 500 0.50000000000000 10",
            (
                await RowsAsync(
                    desk,
                    "duo/2024-03-28/opening.csv",
                    "effective_date id shares_outstanding index_shares market_value weight divisor"
                )
            )[0]
        );

        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        await new Desk(proxy.ConnectionString).RunAsync();
        Assert.DoesNotContain(proxy.TakeCalls(), call =>
            call.Resource == "published" || (call.IsWrite && call.Path.StartsWith("state/indices", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task An_evening_costs_one_call_for_each_file()
    {
        var desk = await PublishedAsync(7);
        await desk.DropAsync(Prices(8, 8));
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);

        await new Desk(proxy.ConnectionString).RunAsync();

        Assert.Equal(
            ["PUT", "PUT", "PUT", "PUT"],
            proxy.TakeCalls().Where(call => call.Resource == "published").Select(call => call.Method)
        );
    }

    [Fact]
    public async Task An_action_that_arrives_later_refreshes_the_opening_which_then_gives_the_next_level()
    {
        var desk = await PublishedAsync(7);
        var before = await TagsAsync(desk);

        await desk.DropAndRunAsync(
            Actions(
                "2024-03-08,A,split,,2,1,,\n2024-03-08,B,special_dividend,10,,,,\n2024-03-08,A,dividend,1,,,,\n2024-03-12,C,dividend,1,,,,"
            )
        );

        Assert.Equal(
            ["duo/2024-03-07/actions.csv", "duo/2024-03-07/opening.csv"],
            (await TagsAsync(desk)).Except(before).Select(file => file.Key)
        );
        Assert.Equal(["A split", "B special_dividend", "A dividend"], await RowsAsync(desk, "duo/2024-03-07/actions.csv", "id type"));

        // The special dividend takes 100 off a market value of 1000.
        Assert.Equal(
            ["A 25 2000 20 1 9", "B 40 1000 10 0 9"],
            await RowsAsync(desk, "duo/2024-03-07/opening.csv", "id local_price shares_outstanding index_shares dividend divisor")
        );
        await desk.DropAndRunAsync(Prices(8, 8, _ => (27, 45, 40)));
        Assert.Equal(((20m * 27) + (10m * 45)) / 9, (await desk.LevelsAsync("duo"))[^1]);
        Assert.Equal(["A 1", "B 0"], await RowsAsync(desk, "duo/2024-03-08/closing.csv", "id dividend"));
    }

    [Fact]
    public async Task An_action_that_comes_with_its_own_day_corrects_the_opening_before()
    {
        var desk = await PublishedAsync(7);

        await desk.DropAndRunAsync(Actions("2024-03-08,A,split,,2,1,,"), Prices(8, 8, _ => (25, 50, 40)));

        Assert.Equal(["20", "10"], await RowsAsync(desk, "duo/2024-03-07/opening.csv", "index_shares"));
    }

    [Fact]
    public async Task A_review_is_restricted_until_it_is_announced_and_has_a_pro_forma_from_its_pricing_day()
    {
        var desk = await PublishedAsync(
            8,
            Overtaking,
            Top.Replace("pricing:", "announcement: 1 business day before effective, pricing:", StringComparison.Ordinal)
        );
        Assert.Equal(
            ["addition C", "deletion B", "stays A"],
            await RowsAsync(desk, "_restricted/top/announcements/2024-03-15.csv", "change id")
        );
        Assert.DoesNotContain("top/announcements/2024-03-15.csv", (await TagsAsync(desk)).Keys);

        // The review is fixed only after both days are published.
        await desk.DropAndRunAsync(Prices(11, 14, Overtaking));
        Assert.Equal(
            ["_restricted/top/2024-03-13/proforma-2024-03-15.csv", "_restricted/top/2024-03-14/proforma-2024-03-15.csv"],
            (await TagsAsync(desk)).Keys.Where(name => name.StartsWith('_'))
        );
        Assert.Equal(["A 1", "C 0.625"], await RowsAsync(desk, "_restricted/top/2024-03-13/proforma-2024-03-15.csv", "id index_shares"));
        Assert.Equal(["A", "B"], await RowsAsync(desk, "top/2024-03-14/opening.csv", "id"));

        await desk.DropAndRunAsync(Prices(15, 15, Overtaking));
        Assert.Equal(["A", "B"], await RowsAsync(desk, "top/2024-03-15/closing.csv", "id"));
        Assert.Equal(
            ["A 1 1 1", "C 0.625 1 1"],
            await RowsAsync(desk, "top/2024-03-15/opening.csv", "id index_shares capping_factor divisor")
        );

        var files = new IndexFiles(await desk.HistoryAsync("top"));
        var listed = await files.ListAsync(null, Token);
        Assert.Equal(["2024-03-15/proforma-2024-03-15.csv"], listed.Where(file => file.NeedsOperator).Select(file => file.Name));
        Assert.Contains(listed, file => file.Name == "announcements/2024-03-15.csv");
        foreach (var file in listed)
            Assert.Equal(file.NeedsOperator, (await files.OpenAsync(file.Name, Token)).File.NeedsOperator);
        foreach (
            var name in new[]
            {
                "../_restricted/top/2024-03-15/proforma-2024-03-15.csv",
                "2024-03-15/../2024-03-15/closing.csv",
                "",
                "2024-03-16/closing.csv",
            }
        )
            await Assert.ThrowsAsync<NotFoundException>(() => files.OpenAsync(name, Token));
    }

    [Fact]
    public async Task A_review_that_is_priced_on_its_effective_day_has_a_pro_forma_from_its_selection_day()
    {
        var desk = await PublishedAsync(
            8,
            Overtaking,
            Top.Replace(" pricing: 2 business days before effective,", " pricing: effective,", StringComparison.Ordinal)
        );

        Assert.Equal(["A 1", "C 0.625"], await RowsAsync(desk, "_restricted/top/2024-03-08/proforma-2024-03-15.csv", "id index_shares"));
    }

    [Fact]
    public async Task A_review_that_lacks_its_approval_shows_in_no_public_file()
    {
        var desk = await PublishedAsync(15, Overtaking, Top + "publication: { reviewsNeedApproval: true }\n");
        string[] awaited = ["top/2024-03-15/opening.csv", "top/announcements/2024-03-15.csv"];
        Assert.Empty((await TagsAsync(desk)).Keys.Intersect(awaited));

        await new Decisions(desk.Services).ApproveAsync("top", null, "committee", "test", Token);
        await desk.RunAsync();

        Assert.Equal(awaited, (await TagsAsync(desk)).Keys.Intersect(awaited));
        Assert.DoesNotContain("_restricted/top/announcements/2024-03-15.csv", (await TagsAsync(desk)).Keys);
    }

    [Fact]
    public async Task A_rebalance_on_demand_and_a_supplied_basket_reach_the_files()
    {
        var desk = await PublishedAsync(6, Overtaking, Top, Duo);

        await desk.DropAndRunAsync(("compositions-2.csv", "date,index,security,shares\n2024-03-12,duo,C,25\n"));
        await desk.RebalanceAsync("top", March(6));

        Assert.Equal(["A", "C"], await RowsAsync(desk, "top/2024-03-06/opening.csv", "id"));
        Assert.Equal(["addition", "deletion", "stays"], await RowsAsync(desk, "top/announcements/2024-03-06.csv", "change"));
        Assert.Equal(["C 2000 20"], await RowsAsync(desk, "_restricted/duo/2024-03-06/proforma-2024-03-12.csv", "id market_value divisor"));
    }

    [Fact]
    public async Task A_restatement_rewrites_its_days_and_a_slower_publisher_does_not_undo_it()
    {
        var desk = await PublishedAsync(8);
        var (slow, before) = (await desk.HistoryAsync("duo"), await TagsAsync(desk));
        await desk.DropAndRunAsync(Close(6, "A", 51));
        var after = await TagsAsync(desk);

        Assert.Equal(
            ["duo/2024-03-06/closing.csv", "duo/2024-03-06/levels.csv", "duo/2024-03-06/opening.csv"],
            after.Except(before).Select(file => file.Key).Where(before.ContainsKey)
        );
        Assert.Equal(["101.0000000000", "101.0000000000"], await RowsAsync(desk, "duo/2024-03-06/levels.csv", "level"));
        await PublishAgainAsync(desk, slow, 4);
        Assert.Equal(after, await TagsAsync(desk));
    }

    [Fact]
    public async Task A_file_that_no_longer_applies_stays_deleted_though_a_slower_publisher_writes_it()
    {
        var desk = await PublishedAsync(7);
        var slow = await desk.HistoryAsync("duo");

        var report = await desk.DropAndRunAsync(Actions("2024-03-08,A,dividend,70,,,,"));
        await PublishAgainAsync(desk, slow, 7);

        Assert.StartsWith("2024-03-07/opening.csv cannot be made.", report.Indices[0].FilesMissing, StringComparison.Ordinal);
        Assert.DoesNotContain("duo/2024-03-07/opening.csv", (await TagsAsync(desk)).Keys);
        Assert.Contains("Daily files are missing.", (await desk.SindexAsync("status")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Levels_go_on_while_the_container_fails_and_the_files_follow()
    {
        var desk = await PublishedAsync(7);
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        proxy.Faults = call => call.Resource == "published" ? Fault.ServerError : Fault.None;
        var troubled = new Desk(proxy.ConnectionString) { Retries = 0 };

        await troubled.DropAndRunAsync(Prices(8, 8));
        var report = await troubled.DropAndRunAsync(Prices(11, 11));

        Assert.Equal((Desk.Date(March(11)), true), ((await desk.DaysAsync("duo"))[^1].Date, report.Interrupted));
        Assert.Contains(troubled.Logged, line => line.StartsWith("Files missing: duo on 2024-03-11", StringComparison.Ordinal));
        Assert.Null((await desk.RunAsync()).Indices[0].FilesMissing);
        Assert.Equal(4 * 7, (await TagsAsync(desk)).Keys.Count(name => name.StartsWith("duo/2024", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Export_makes_any_day_as_the_run_would_have_and_as_parquet()
    {
        var desk = await PublishedAsync(28, day => (50 + day, 50, 40));
        await desk.DropAndRunAsync(
            ("securities-2.csv", "date,security,name\n2024-04-01,A,=1+1\n"),
            ("prices-april.csv", "date,security,close\n2024-04-01,A,78\n2024-04-01,B,50\n")
        );
        var folder = Directory.CreateTempSubdirectory("sindex-test-").FullName;
        try
        {
            Assert.Equal(0, (await desk.SindexAsync("export", "duo", "--from", March(4), "--out", folder)).Exit);
            Assert.Equal(0, (await desk.SindexAsync("export", "duo", "--date", March(5), "--format", "parquet", "--out", folder)).Exit);
            Assert.Equal(1, (await desk.SindexAsync("export", "duo", "--date", March(2), "--out", folder)).Exit);
            Assert.Equal(2, (await desk.SindexAsync("export", "duo", "--date", March(5), "--to", March(6), "--out", folder)).Exit);

            var latest = await File.ReadAllTextAsync(Path.Combine(folder, "duo/2024-04-01/closing.csv"), Token);
            Assert.Equal((await desk.Store.Published.ReadAsync("duo/2024-04-01/closing.csv", Token))!.Content.ToString(), latest);
            Assert.Contains(",'=1+1,", latest, StringComparison.Ordinal);
            await using var parquet = File.OpenRead(Path.Combine(folder, "duo/2024-03-05/closing.parquet"));
            var row = (await ParquetSerializer.DeserializeUntypedAsync(parquet, cancellationToken: Token)).Data[0];
            Assert.Equal(
                ("A", 550m, new DateTime(2024, 3, 5)),
                (Convert.ToString(row["id"], CultureInfo.InvariantCulture), (decimal)row["market_value"], (DateTime)row["date"])
            );
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>C rises to 80 by the 6th, and so is one of the two largest. The others stay at 50.</summary>
    private static (decimal, decimal, decimal) Overtaking(int day) =>
        (
            50,
            50,
            day switch
            {
                1 => 40,
                4 => 45,
                5 => 60,
                _ => 80,
            }
        );

    /// <summary>A worker that read an old head, when its files were still owed, and only now gets to write them.</summary>
    private static async Task PublishAgainAsync(Desk desk, History.IndexHistory old, int from) =>
        await new Publisher(desk.Services).PublishAsync(
            old with
            {
                Head = old.Head with { Files = new(old.Head.Files!.Edition, "") { Owed = Desk.Date(March(from)) } },
            },
            "slow",
            Token
        );

    private static async Task<SortedDictionary<string, string>> TagsAsync(Desk desk) =>
        new(
            await desk.Store.Published.ListAsync("", Token).ToDictionaryAsync(blob => blob.Name, blob => blob.Properties.ETag.ToString()!),
            StringComparer.Ordinal
        );

    private static async Task<string[]> RowsAsync(Desk desk, string path, string columns)
    {
        var blob = await desk.Store.Published.ReadAsync(path, Token) ?? throw new FileNotFoundException(path);
        var rows = blob.Content.ToString().TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => string.Join(' ', columns.Split(' ').Select(column => row[Array.IndexOf(rows[0], column)])))];
    }
}
