using System.Text.RegularExpressions;
using ServerlessIndex.Engine;
using ServerlessIndex.Web.Api;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Tests.Api;

public class AccessTests(SharedSite shared)
{
    [Fact]
    public void Only_health_and_the_page_shell_are_open_and_only_the_operator_changes_anything()
    {
        Assert.Equal(
            ["/api/health", "/", "/console/{*file}"],
            Routes.All.Where(route => route.Role == Role.Anyone).Select(route => route.Path)
        );
        Assert.All(Routes.All.Where(route => route.Method != "GET"), route => Assert.Equal(Role.Operator, route.Role));
    }

    [Fact]
    public async Task Every_route_refuses_whoever_lacks_its_role()
    {
        var site = await shared.OpenAsync();
        foreach (var route in Routes.Api.Where(route => route.Role != Role.Anyone))
        {
            var refused = await site.Stranger.SendAsync(route.Method, PathOf(route));
            Assert.Equal((401, "Bearer"), (refused.Status, refused.Header("WWW-Authenticate")));
            Assert.Equal(
                401,
                (await new ApiClient(site.Address, TestSite.OperatorKey[..^1]).SendAsync(route.Method, PathOf(route))).Status
            );
            if (route.Role == Role.Operator)
                Assert.Equal(403, (await site.Reader.SendAsync(route.Method, PathOf(route))).Status);
        }

        Assert.Equal(401, (await site.Stranger.GetAsync("/api/nothing")).Status);
        Assert.Equal(401, (await site.Stranger.GetAsync($"/api/indices?key={TestSite.OperatorKey}")).Status);
        Assert.Equal("reader", (await site.Stranger.GetAsync("/api/session", ("X-Api-Key", TestSite.ReaderKey))).Json.Cells("role"));
        Assert.DoesNotContain("0123456789abcdef0123", site.Log);
    }

    [Theory]
    [InlineData("/api/indices/top/reviews/2024-03-15")]
    [InlineData("/api/indices/top/reviews/2024-03-15?format=csv")]
    [InlineData("/api/indices/top/reviews/2024-03-15/reasons?security=DDD")]
    [InlineData("/api/indices/top/preview?effective=2024-03-15")]
    [InlineData("/api/indices/top/files/2024-03-08/proforma-2024-03-15.csv")]
    [InlineData("/api/indices/top/files/announcements/2024-03-15.csv")]
    public async Task What_a_coming_review_will_do_needs_the_operators_key(string path)
    {
        var site = await shared.OpenAsync();
        Assert.Contains("DDD", (await site.Operator.GetAsync(path)).Text);
        Assert.Equal(403, (await site.Reader.GetAsync(path)).Status);
    }

    [Fact]
    public async Task No_route_tells_a_reader_which_name_is_coming_in()
    {
        var site = await shared.OpenAsync();
        foreach (var route in Routes.Api.Where(route => route is { Role: Role.Reader, Method: "GET" }))
            Assert.DoesNotContain("DDD", (await site.Reader.GetAsync(PathOf(route))).Text);
    }

    [Fact]
    public async Task On_Azure_with_no_key_set_nobody_gets_in()
    {
        await using var server = await TestSite.ServeAsync((await shared.OpenAsync()).Session, WebAccess.Azure(_ => ""));
        foreach (var key in new[] { null, "", " ", TestSite.OperatorKey })
            Assert.Equal(401, (await new ApiClient(server.Address, key).GetAsync("/api/indices")).Status);
        Assert.Equal(200, (await new ApiClient(server.Address, null).GetAsync("/api/health", ("Host", "app.example"))).Status);
    }

    [Theory]
    [InlineData("Host", "localhost:1", 200)]
    [InlineData("Host", "[::1]:1", 200)]
    [InlineData("Host", "other.example", 403)]
    [InlineData("Host", "localhost.other.example", 403)]
    [InlineData("Origin", "http://{0}", 200)]
    [InlineData("Origin", "http://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    public async Task Loopback_needs_no_key_but_refuses_other_sites(string header, string value, int status)
    {
        await using var server = await TestSite.ServeAsync((await shared.OpenAsync()).Session, WebAccess.Local(_ => null));
        var answer = await new ApiClient(server.Address, null).GetAsync(
            "/api/session",
            (header, value.Replace("{0}", server.Address.Authority, StringComparison.Ordinal))
        );
        Assert.Equal(status, answer.Status);
        Assert.Null(answer.Header("Access-Control-Allow-Origin"));
    }

    [Fact]
    public void Weak_or_missing_keys_stop_the_host_and_are_not_repeated()
    {
        Assert.Contains("needs a key", Assert.Throws<IndexException>(() => WebAccess.Local(_ => null, loopbackOnly: false)).Message);
        Assert.DoesNotContain("hunter2", Assert.Throws<IndexException>(() => WebAccess.Azure(_ => "hunter2")).Message);
        Assert.Contains("are the same", Assert.Throws<IndexException>(() => WebAccess.Azure(_ => TestSite.ReaderKey)).Message);
    }

    private static string PathOf(Route route) =>
        Regex.Replace(route.Path.Replace("{effective}", "2024-03-15", StringComparison.Ordinal), "{.*?}", "top");
}
