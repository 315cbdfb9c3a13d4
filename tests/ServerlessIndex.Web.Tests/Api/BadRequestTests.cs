using CsCheck;

namespace ServerlessIndex.Web.Tests.Api;

public class BadRequestTests(SharedSite shared)
{
    [Theory]
    [InlineData("/api/indices/pair/levels?from=03/04/2024", 400, "Write it as 2024-03-15")]
    [InlineData("/api/indices/pair/levels?from=0001-01-01", 400, "not a date")]
    [InlineData("/api/indices/pair/levels?from=2024-03-02&to=2024-03-01", 400, "from is after to")]
    [InlineData("/api/indices/pair/levels?form=2024-03-01", 400, "takes from, to")]
    [InlineData("/api/indices/pair/levels?limit=0", 400, "from 1 to 10000")]
    [InlineData("/api/indices/pair/levels?limit=1&limit=2", 400, "given twice")]
    [InlineData("/api/indices/pair/levels?format=xml", 400, "one of json, csv")]
    [InlineData("/api/indices/top/preview", 400, "effective is missing")]
    [InlineData("/api/indices/piar/levels", 404, "No index is defined")]
    [InlineData("/api/indices/x' or PartitionKey ne 'x/levels", 404, "No index is defined")]
    [InlineData("/api/indices/..%2Fcatalog", 404, "No index is defined")]
    [InlineData("/api/indices/pair/constituents?date=2024-02-25", 404, "on 2024-02-23")]
    [InlineData("/api/indices/top/reviews/2024-03-01", 404, "no stored review")]
    [InlineData("/api/indices/top/preview?effective=2024-03-01", 422, "cannot change its past")]
    [InlineData("/api/runs/run-x' or 1 eq 1", 404, "no such run")]
    [InlineData("/api/indices/pair/files/..%2F_restricted%2Ftop%2Fannouncements/2024-03-15.csv", 404, "has no file")]
    [InlineData("/api/runs/run-1", 404, "no such run")]
    [InlineData("/api/files/refusal?name=prices.csv", 404, "stands refused")]
    [InlineData("/api/nothing", 404, "openapi.json")]
    [InlineData("/console/..%2Freport-start.html", 404, "no such file")]
    [InlineData("/api/indices/top/approve", 405, "takes POST")]
    public async Task A_wrong_read_is_told_what_to_do(string path, int status, string detail) =>
        AssertProblem(await (await shared.OpenAsync()).Operator.GetAsync(path), status, detail);

    [Theory]
    [InlineData("/api/runs", "{", 400, "not JSON")]
    [InlineData("/api/runs", "[]", 400, "JSON object")]
    [InlineData("/api/runs", """{"indices":[]}""", 400, "one or more")]
    [InlineData("/api/runs", """{"indices":[1]}""", 400, "indices: 1")]
    [InlineData("/api/runs", """{"index":"top"}""", 400, "takes indices, to")]
    [InlineData("/api/runs", """{"to":"\ud800"}""", 400, "not Unicode")]
    [InlineData("/api/runs?to=2024-03-01", "", 400, "JSON body")]
    [InlineData("/api/indices/top/rebalance", """{"effective":"2024-03-15","preview":true}""", 400, "\"preview\" is not a field")]
    [InlineData("/api/indices/top/rebalance", """{"effective":"2024-03-01"}""", 422, "cannot change its past")]
    [InlineData("/api/indices/top/accept", "{}", 400, "reason is missing")]
    [InlineData("/api/indices/top/accept", """{"reason":"a\nb"}""", 400, "one line")]
    [InlineData("/api/indices/top/accept", """{"reason":"Checked"}""", 422, "nothing to accept")]
    [InlineData("/api/indices/pair/approve", "", 422, "does not ask for approvals")]
    [InlineData("/api/indices/pair/restate", """{"correction":"x"}""", 404, "no such correction")]
    [InlineData("/api/quotes", "time,security,price\n2024-03-11T15:00:00Z,AAA,oops\n", 422, "line 2")]
    [InlineData("/api/quotes", "", 422, "quotes")]
    [InlineData("/api/files?name=../state/catalog", "x", 422, "cannot name a vendor file")]
    [InlineData("/api/files?name=/prices.csv", "x", 422, "cannot name a vendor file")]
    [InlineData("/api/files?name=a%5Cb.csv", "x", 422, "cannot name a vendor file")]
    [InlineData("/api/files?name=prices-2.csv", "", 422, "empty")]
    [InlineData("/api/files?name=top.yaml", SmallMarket.Top, 422, "sindex define")]
    [InlineData("/api/files?name=decisions.csv", "x", 422, "sindex decide")]
    public async Task A_wrong_change_is_refused(string path, string body, int status, string detail) =>
        AssertProblem(await (await shared.OpenAsync()).Operator.SendAsync("POST", path, new StringContent(body)), status, detail);

    [Fact]
    public async Task A_form_or_a_huge_body_is_refused()
    {
        var client = (await shared.OpenAsync()).Operator;
        AssertProblem(
            await client.SendAsync("POST", "/api/files?name=prices-2.csv", new MultipartFormDataContent { new StringContent("x") }),
            415,
            "--data-binary"
        );
        AssertProblem(await client.PostAsync("/api/runs", new { to = new string('x', 70_000) }), 413, "65,536 bytes");
    }

    [Fact]
    public async Task Odd_text_is_never_a_failure_of_the_server()
    {
        var client = (await shared.OpenAsync()).Operator;
        string[] places =
        [
            "/api/indices/§/levels",
            "/api/runs/run-§",
            "/api/status?index=§",
            "/api/files/refusal?name=§",
            "/api/indices/top/reviews/2024-02-22/reasons?security=§",
        ];
        foreach (
            var (place, text) in Gen.Select(Gen.OneOfConst(places), Gen.String[Gen.Char["q1'\"/\\#?%&=+. <>{}*é\t\r\n"], 1, 12]).Cases(60)
        )
            Assert.InRange(
                (await client.GetAsync(place.Replace("§", Uri.EscapeDataString(text), StringComparison.Ordinal))).Status,
                400,
                404
            );
    }

    [Fact]
    public async Task A_file_keeps_its_odd_name_and_stays_in_its_container()
    {
        await using var site = await TestSite.EmptyAsync();
        const string Name = "%2e%2e/state/prices ?a=1#é'.csv";
        Assert.Equal(202, (await site.Operator.UploadAsync(Name, "x")).Status);
        Assert.Equal([Name], await site.Session.Store.Account.Vendor.GetBlobsAsync().Select(blob => blob.Name).ToListAsync());
        Assert.Equal([$"{Name} waiting"], (await site.Reader.ReadAsync("/api/files")).Rows("files", "file", "status"));
    }

    [Fact]
    public async Task Storage_that_fails_is_a_reason_to_try_again()
    {
        await using var site = await TestSite.EmptyAsync();
        await site.Session.Store.Account.Vendor.DeleteAsync();
        var answer = await site.Operator.UploadAsync("prices.csv", "x");
        AssertProblem(answer, 503, "Try again");
        Assert.NotNull(answer.Header("Retry-After"));
        Assert.Contains("Storage failed", site.Log);
        Assert.Equal(200, (await site.Stranger.GetAsync("/api/health")).Status);
    }

    private static void AssertProblem(Answer answer, int status, string detail)
    {
        Assert.Contains(detail, answer.Detail);
        Assert.Equal(
            (status, status, "application/problem+json"),
            (answer.Status, (int)answer.Json["status"]!, answer.Header("Content-Type"))
        );
    }
}
