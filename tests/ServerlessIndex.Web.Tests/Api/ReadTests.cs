using ServerlessIndex.Web.Api;

namespace ServerlessIndex.Web.Tests.Api;

public class ReadTests(SharedSite shared)
{
    [Fact]
    public async Task Every_operation_that_reads_answers_as_the_served_document_says()
    {
        var client = new ApiClient((await shared.OpenAsync()).Address, TestSite.OperatorKey);
        var document = await client.ReadAsync("/api/openapi.json");
        Assert.Equal(ApiClient.Document.GetRawText(), document.ToJsonString());
        var examples = new Dictionary<string, string>
        {
            ["id"] = "top",
            ["effective"] = "2024-03-15",
            ["security"] = "D",
            ["by"] = "sector",
            ["from"] = "2024-02-22",
            ["to"] = "2024-03-08",
            ["name"] = "prices-bad.csv",
            ["folder"] = "2024-03-08",
            ["file"] = "closing.csv",
            ["run"] = (await client.ReadAsync("/api/runs")).Rows("runs", "id")[0],
        };
        foreach (var (path, item) in document["paths"]!.AsObject().Where(path => path.Value!["get"] is not null))
        {
            var needed = item!["get"]!["parameters"]!
                .AsArray()
                .Where(one => (bool)one!["required"]!)
                .ToLookup(one => (string)one!["in"]!, one => (string)one!["name"]!);
            var address =
                needed["path"].Aggregate(path, (text, name) => text.Replace($"{{{name}}}", examples[name], StringComparison.Ordinal))
                + "?"
                + string.Concat(needed["query"].Select(name => $"{name}={examples[name]}&"));
            var answer = await client.GetAsync(address);
            Assert.True(answer.Status == 200, $"{address}: {answer.Text}");
            foreach (var sheet in Routes.Api.Single(route => route.Path == path && route.Method == "GET").Gives.Where(part => !part.IsHead))
                Assert.StartsWith(
                    string.Join(',', sheet.Columns.Select(column => column.Name)) + "\n",
                    (await client.GetAsync($"{address}format=csv&sheet={sheet.Name}")).Text
                );
        }

        Assert.Equal(Routes.Api.Where(route => route.Method == "GET").Select(route => route.Name).Order(), client.Done.Distinct().Order());
    }

    [Fact]
    public void The_manual_lists_every_route_with_its_role()
    {
        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "http-api.md"));
        Assert.All(Routes.Api.Select(route => $"| `{route.Method} {route.Path}` | {route.Role.ToString().ToLowerInvariant()} |"), row =>
            Assert.Contains(row, manual)
        );
    }

    [Fact]
    public async Task The_overview_gives_each_index_its_level_and_change()
    {
        var overview = await (await shared.OpenAsync()).Reader.ReadAsync("/api/overview");
        Assert.Equal(["fee published", "pair published", "top published"], overview.Rows("indices", "index", "status"));

        // From 106 to 105.5.
        Assert.Equal("PAIR 105.5 -0.00471698", overview["indices"]![1]!.Cells("ticker", "level", "change"));
        Assert.Equal("100 100.5 101 101.5 102 102.5 103 103.5 104 104.5 106 105.5", overview["indices"]![1]!.Cells("recent_levels"));
    }

    [Fact]
    public async Task Weights_add_up_by_sector_and_country()
    {
        var basket = await (await shared.OpenAsync()).Reader.ReadAsync("/api/indices/top/constituents?date=2024-02-22");
        Assert.Equal(["AAA 0.5", "BBB 0.375", "CCC 0.125"], basket.Rows("constituents", "security", "weight"));
        Assert.Equal(["Energy 2 0.625", "Utilities 1 0.375"], basket.Rows("sectors", "group", "constituents", "weight"));
        Assert.Equal(["US 0.625", "CA 0.375"], basket.Rows("countries", "group", "weight"));
    }

    [Fact]
    public async Task A_review_shows_weights_before_and_after_capping()
    {
        var launch = await (await shared.OpenAsync()).Reader.ReadAsync("/api/indices/top/reviews/2024-02-22");
        Assert.Equal("launch applied 3 0 -", launch.Cells("kind", "status", "additions", "deletions", "turnover"));
        Assert.Equal(
            ["AAA - 0.6 0.5 0.5", "BBB - 0.3 0.375 0.375", "CCC - 0.1 0.125 0.125"],
            launch.Rows("changes", "security", "weight_before", "weight_uncapped", "target_weight", "weight_after")
        );
    }

    [Fact]
    public async Task A_coming_review_shows_who_comes_and_goes_and_why()
    {
        var review = await (await shared.OpenAsync()).Operator.ReadAsync("/api/indices/top/reviews/2024-03-15");
        Assert.Equal("fixed awaited", review.Cells("status", "approval"));
        Assert.Equal(
            ["DDD addition 0.2", "CCC deletion -", "AAA stays 0.5", "BBB stays 0.3"],
            review.Rows("changes", "security", "change", "target_weight")
        );
        Assert.StartsWith("Failed \"Largest\"", review.Rows("changes", "reason")[1]);

        // AAA and BBB are 555 and 375 of 1,055, both above their targets, so only DDD is bought.
        Assert.Equal(0.2m, (decimal)review["turnover"]!);
    }

    [Fact]
    public async Task A_supplied_index_has_compositions_and_a_derived_one_has_no_basket()
    {
        var reader = (await shared.OpenAsync()).Reader;
        Assert.Equal(
            ["2024-02-22 composition"],
            (await reader.ReadAsync("/api/indices/pair/reviews")).Rows("reviews", "effective_date", "kind")
        );
        Assert.Equal(
            ["AAA 0.5", "BBB 0.5"],
            (await reader.ReadAsync("/api/indices/pair/reviews/2024-02-22")).Rows("changes", "security", "weight_after")
        );
        Assert.Equal(
            "derived pair TR_USD, less 5% a year",
            (await reader.ReadAsync("/api/indices/fee")).Cells("basket", "depends_on", "overlay")
        );
        Assert.Contains("See pair", (await reader.GetAsync("/api/indices/fee/constituents")).Detail);
    }

    [Fact]
    public async Task Attribution_gives_the_whole_return_to_the_name_that_moved()
    {
        const string Period = "?from=2024-02-22&to=2024-03-08";
        var reader = (await shared.OpenAsync()).Reader;
        Assert.Equal(
            ["AAA 0.055", "BBB 0"],
            (await reader.ReadAsync($"/api/indices/PAIR/attribution{Period}")).Rows("contributions", "security", "total")
        );
        Assert.Equal(
            ["Energy 0.055", "Utilities 0"],
            (await reader.ReadAsync($"/api/indices/pair/attribution/sector{Period}")).Rows("contributions", "group", "total")
        );
    }

    [Fact]
    public async Task Restricted_files_are_listed_for_the_operator_only()
    {
        var site = await shared.OpenAsync();
        var (all, open) = (await site.Operator.ReadAsync("/api/indices/top/files"), await site.Reader.ReadAsync("/api/indices/top/files"));
        Assert.Equal(
            ["2024-03-08/proforma-2024-03-15.csv", "announcements/2024-03-15.csv"],
            all.Rows("files", "name").Except(open.Rows("files", "name"))
        );
        foreach (var name in open.Rows("files", "name"))
            Assert.StartsWith("index,", (await site.Reader.GetAsync($"/api/indices/top/files/{name}")).Text);
    }

    [Fact]
    public async Task A_refusal_comes_with_the_header_and_the_lines_around_it()
    {
        var refusal = await (await shared.OpenAsync()).Operator.ReadAsync("/api/files/refusal?name=prices-bad.csv");
        Assert.Equal(6, (int)refusal["line"]!);
        Assert.Equal(["1", "3", "4", "5", "6", "7", "8", "9"], refusal.Rows("lines", "line"));
        Assert.Equal("2024-03-12,AAA,<b>two</b>", refusal.Rows("lines", "text")[4]);
    }

    [Fact]
    public async Task A_name_that_is_a_formula_stays_text_in_CSV() =>
        Assert.Contains(",'=<img", (await (await shared.OpenAsync()).Reader.GetAsync("/api/indices/pair/constituents?format=csv")).Text);
}
