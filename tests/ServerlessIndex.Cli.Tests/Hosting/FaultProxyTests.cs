using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Hosting;

public sealed class FaultProxyTests : IAsyncLifetime
{
    private FaultProxy proxy = null!;
    private TableClient table = null!;

    public async ValueTask InitializeAsync()
    {
        proxy = await FaultProxy.StartAsync(await TestStorage.NewAccountAsync());
        table = new TableClient(proxy.ConnectionString, "levels", NoRetries(new TableClientOptions()));
        await table.CreateAsync();
        proxy.TakeCalls();
    }

    public ValueTask DisposeAsync() => proxy.DisposeAsync();

    [Fact]
    public async Task Calls_pass_through_and_are_counted_with_their_bytes()
    {
        var container = new BlobContainerClient(proxy.ConnectionString, "vendor");
        await container.CreateAsync();
        var blob = container.GetBlobClient("2024/prix é+%41.csv");
        await blob.UploadAsync(new BinaryData(new byte[1000]));
        Assert.Equal(1000, (await blob.GetPropertiesAsync()).Value.ContentLength);
        Assert.Equal(1000, (await blob.DownloadContentAsync()).Value.Content.Length);

        var calls = proxy.TakeCalls();
        Assert.Equal((4, 1000, 1000), (calls.Count, calls.Sum(call => call.BytesWritten), calls.Sum(call => call.BytesRead)));
        Assert.Equal(("vendor", "vendor/2024/prix é+%41.csv"), (calls[1].Resource, calls[1].Path));
    }

    [Theory]
    [InlineData(nameof(Fault.ServerError), 500, false)]
    [InlineData(nameof(Fault.Busy), 503, false)]
    [InlineData(nameof(Fault.Timeout), 0, false)]
    [InlineData(nameof(Fault.LostReply), 0, true)]
    public async Task Only_a_write_whose_reply_is_lost_is_applied(string fault, int status, bool applied)
    {
        proxy.Stall = TimeSpan.FromMilliseconds(50);
        proxy.Faults = call => call.IsWrite ? Enum.Parse<Fault>(fault) : Fault.None;

        var error = await Assert.ThrowsAsync<RequestFailedException>(() => table.AddEntityAsync(new TableEntity("a", "1")));
        Assert.Equal(status, error.Status);
        Assert.Equal(applied, (await table.GetEntityIfExistsAsync<TableEntity>("a", "1")).HasValue);
    }

    [Fact]
    public void A_seed_fixes_the_faults()
    {
        static Fault[] Draw(int seed) =>
            [.. Enumerable.Repeat(new StorageCall(StorageService.Blob, "GET", "", "", 0), 200).Select(FaultProxy.AtRandom(seed, 0.5))];

        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
        Assert.Equal(Enum.GetValues<Fault>(), Draw(1).Distinct().Order());
    }

    [Fact]
    public async Task A_query_can_begin_with_an_empty_page()
    {
        await SubmitAsync(Rows(3));
        proxy.EmptyPages = true;

        Assert.Equal([0, 2, 1], table.Query<TableEntity>("PartitionKey eq 'a'", maxPerPage: 2).AsPages().Select(page => page.Values.Count));
    }

    [Fact]
    public async Task Writes_at_the_limits_pass()
    {
        await SubmitAsync(Rows(100));
        await table.UpsertEntityAsync(Wide("it's", 252, 1.5));
        await table.UpsertEntityAsync(Wide("text", 15, new string('x', 32 * 1024)));
        await table.UpsertEntityAsync(Wide("bytes", 1, new byte[64 * 1024]));
        await table.UpsertEntityAsync(
            new TableEntity("a", "kinds")
            {
                ["I"] = 1,
                ["L"] = long.MaxValue,
                ["T"] = DateTimeOffset.UnixEpoch,
            }
        );

        Assert.All(proxy.TakeCalls(), call => Assert.Equal("levels", call.Resource));
    }

    [Fact]
    public async Task Writes_past_the_limits_are_refused_and_named()
    {
        await RefusedAsync("101 entities", () => SubmitAsync(Rows(101)));
        await RefusedAsync("more than one partition", () => SubmitAsync([new("a", "1"), new("b", "1")]));
        await RefusedAsync("more than one partition", () => SubmitAsync([new("a", "1"), new("b", "1")], TableTransactionActionType.Delete));
        await RefusedAsync("twice", () => SubmitAsync([new("a", "1"), new("a", "1")], TableTransactionActionType.Add));
        await RefusedAsync("4 MiB", () => SubmitAsync(Enumerable.Range(0, 70).Select(row => Wide($"{row}", 2, new string('x', 32_000)))));
        await RefusedAsync("253 properties", () => table.AddEntityAsync(Wide("1", 253, 1)));
        await RefusedAsync("1 MiB", () => table.AddEntityAsync(Wide("1", 16, new string('x', 32 * 1024))));
        await RefusedAsync("32K", () => SubmitAsync([Wide("1", 1, new string('x', 32 * 1024 + 1))]));
        await RefusedAsync("decimal", () => table.AddEntityAsync(Wide("1", 1, 1.5m)));
        await RefusedAsync("identifier", () => table.AddEntityAsync(new TableEntity("a", "1") { ["PR-USD"] = 1 }));
        foreach (var key in (string[])["a/b", "a\\b", "a#b", "a?b", "a\tb"])
        {
            await RefusedAsync("the key", () => table.AddEntityAsync(new TableEntity("a", key)));
            await RefusedAsync("the key", () => table.GetEntityAsync<TableEntity>(key, "1"));
        }

        var blob = new BlobClient(proxy.ConnectionString, "vendor", new string('x', 1025));
        await RefusedAsync("blob's name", () => blob.UploadAsync(BinaryData.Empty));
        var queue = new QueueClient(proxy.ConnectionString, "sindex-control-00");
        await RefusedAsync("64 KiB", () => queue.SendMessageAsync(new string('x', 64 * 1024 + 1)));
    }

    [Fact]
    public async Task The_task_hubs_own_messages_are_checked()
    {
        await using var hub = ToyHub.On(proxy.ConnectionString);
        await Assert.ThrowsAnyAsync<Exception>(() => hub.StartAsync("Approval", "large", new string('x', 4 * 1024 * 1024)));
        Assert.Contains("orchestration message", Assert.Single(proxy.TakeViolations()));

        await hub.StartWorkerAsync();
        Assert.True(await hub.StartAsync("Approval", "spilled", new string('x', 1024 * 1024)));
        await hub.StartAsync("Child", "parent", "a/b");
        while (!proxy.TakeViolations().Any(violation => violation.Contains("instance id \"a/b\"", StringComparison.Ordinal)))
            await Task.Delay(20);
        await hub.DisposeAsync();
        proxy.TakeViolations();
    }

    [Fact]
    public async Task A_violation_that_nobody_looked_at_fails_the_test()
    {
        var second = await FaultProxy.StartAsync(proxy.ConnectionString);
        var levels = new TableClient(second.ConnectionString, "levels");
        await Assert.ThrowsAsync<RequestFailedException>(() => levels.AddEntityAsync(Wide("1", 1, 0.1m)));

        await Assert.ThrowsAsync<InvalidOperationException>(async () => await second.DisposeAsync());
    }

    private async Task RefusedAsync(string limit, Func<Task> write)
    {
        Assert.Equal(400, (await Assert.ThrowsAnyAsync<RequestFailedException>(write)).Status);
        Assert.Contains(limit, Assert.Single(proxy.TakeViolations()));
    }

    private Task SubmitAsync(IEnumerable<TableEntity> rows, TableTransactionActionType action = TableTransactionActionType.UpsertReplace) =>
        table.SubmitTransactionAsync(rows.Select(row => new TableTransactionAction(action, row)));

    private static IEnumerable<TableEntity> Rows(int count) => Enumerable.Range(0, count).Select(row => new TableEntity("a", $"{row}"));

    private static TableEntity Wide(string row, int properties, object value) =>
        new(Enumerable.Range(0, properties).ToDictionary(number => $"P{number}", _ => value)) { PartitionKey = "a", RowKey = row };

    private static T NoRetries<T>(T options)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = 0;
        return options;
    }
}
