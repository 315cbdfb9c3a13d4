using System.Net;
using System.Text.Json.Nodes;
using ServerlessIndex.Cli.Commands;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Testing;

[assembly: AssemblyFixture(typeof(ServerlessIndex.Web.Tests.SharedSite))]

namespace ServerlessIndex.Web.Tests;

/// <summary>The API on a loopback port, over an account of its own and a real task hub, with both keys set.</summary>
internal sealed class TestSite(Session session, WebServer server, string connection, StringWriter log) : IAsyncDisposable
{
    public const string ReaderKey = "reader-0123456789abcdef0123456789abcdef";
    public const string OperatorKey = "operator-0123456789abcdef0123456789abcdef";

    public Session Session => session;

    public string Connection => connection;

    public Uri Address => server.Address;

    public string Log => log.ToString();

    public ApiClient Reader { get; } = new(server.Address, ReaderKey);

    public ApiClient Operator { get; } = new(server.Address, OperatorKey);

    public ApiClient Stranger { get; } = new(server.Address, null);

    public static string? Keys(string name) => name == WebAccess.ReaderSetting ? ReaderKey : OperatorKey;

    public static async Task<TestSite> EmptyAsync(TimeProvider? clock = null)
    {
        var (connection, log) = (await TestStorage.NewAccountAsync(), new StringWriter());
        var session = await Session.OpenAsync(new Terminal(TextWriter.Null, log), connection, default, clock);
        session.Log.Lines = true;
        return new TestSite(session, await ServeAsync(session, WebAccess.Local(Keys)), connection, log);
    }

    /// <summary>With the small market published for some definitions.</summary>
    public static Task<TestSite> PublishedAsync(params string[] definitions) => PublishedAsync(TimeProvider.System, definitions);

    public static async Task<TestSite> PublishedAsync(TimeProvider clock, params string[] definitions)
    {
        var site = await EmptyAsync(clock);
        await new Desk(site.Connection).DefineAsync(definitions);
        await site.Session.Hub.StartWorkerAsync(default);
        var run = await site.DropAndRunAsync(SmallMarket.Files);
        Assert.True((bool)run["succeeded"]!, run.ToString());
        return site;
    }

    public static Task<WebServer> ServeAsync(Session session, WebAccess access) =>
        WebServer.StartAsync(new WebApp(session.Services, session.Orchestrations, access), new IPEndPoint(IPAddress.Loopback, 0), default);

    public async Task<JsonNode> DropAndRunAsync(params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
            Assert.Equal(202, (await Operator.UploadAsync(name, text)).Status);
        return await Operator.RunAsync("/api/runs");
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        await session.DisposeAsync();
    }
}

/// <summary>One published site for all the tests that change nothing.</summary>
public sealed class SharedSite : IAsyncDisposable
{
    private readonly Lazy<Task<TestSite>> site = new(async () =>
    {
        var made = await TestSite.PublishedAsync(SmallMarket.Pair, SmallMarket.Top, SmallMarket.Fee);

        // A restated last day but one, a correction too old to restate, and a refused file.
        await made.DropAndRunAsync(
            ("prices-fix.csv", SmallMarket.Closes(("2024-03-07", 112))),
            ("prices-old.csv", SmallMarket.Closes(("2024-02-23", 103))),
            (
                "prices-bad.csv",
                SmallMarket.Closes(("2024-03-11", 1), ("2024-03-12", 2)).Replace("AAA,2", "AAA,<b>two</b>", StringComparison.Ordinal)
            )
        );
        return made;
    });

    internal Task<TestSite> OpenAsync() => site.Value;

    public async ValueTask DisposeAsync()
    {
        if (site.IsValueCreated)
            await (await site.Value).DisposeAsync();
    }
}
