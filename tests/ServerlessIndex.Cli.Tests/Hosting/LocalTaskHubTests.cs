using Azure.Data.Tables;
using DurableTask.Core;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Engine;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Hosting;

public sealed class LocalTaskHubTests
{
    [Fact]
    public async Task Sub_orchestrations_and_fresh_starts_give_their_results()
    {
        await using var hub = await WorkerAsync();

        Assert.Equal(ToyHub.SumOfSquares(10), (await RunAsync(hub, "FanOut", 10)).ReadOutput<int>());
        Assert.Equal(ToyHub.SumOfSquares(6), (await RunAsync(hub, "Countdown", new[] { 6, 0 })).ReadOutput<int>());
        Assert.Equal("run", (await RunAsync(hub, "Family", "")).ReadOutput<string>());
    }

    [Fact]
    public async Task An_activity_is_retried_and_a_lasting_failure_keeps_its_message()
    {
        var calls = 0;
        await using var hub = await WorkerAsync(number =>
            Interlocked.Increment(ref calls) == 3 ? Task.FromResult(number) : throw new IOException("The disk is full.")
        );

        Assert.Equal(7, (await RunAsync(hub, "Once", 7)).ReadOutput<int>());
        var failed = await RunAsync(hub, "Once", 7);
        Assert.Equal((OrchestrationStatus.Failed, null, 6), (failed.Status, failed.Output, calls));
        Assert.Contains("The disk is full.", failed.Failure);
        Assert.Contains("no task named \"Gone\"", (await RunAsync(hub, "Gone", null)).Failure);
    }

    [Fact]
    public async Task A_client_starts_work_that_waits_for_a_worker_and_then_for_an_event()
    {
        var account = await TestStorage.NewAccountAsync();
        var question = new string('q', 70_000);
        await using var client = ToyHub.On(account);
        Assert.True(await client.StartAsync("Approval", "it's 1", question));
        Assert.False(await client.StartAsync("Approval", "it's 1", "another"));
        Assert.Equal(OrchestrationStatus.Pending, (await client.GetAsync("it's 1"))!.Status);

        await using var worker = ToyHub.On(account);
        await worker.StartWorkerAsync();
        var status = new TaskCompletionSource<string?>();
        var waiting = client.WaitAsync("it's 1", instance => status.TrySetResult(instance.ReadCustomStatus<string>()));
        Assert.Equal("waiting", await status.Task);
        Assert.Single(await client.ListAsync("it's", unfinishedOnly: true));
        Assert.Equal(0, await client.PurgeAsync(DateTimeOffset.UtcNow));
        Assert.True(await client.RaiseEventAsync("it's 1", "Answer", "yes"));

        Assert.Equal(question + "yes", (await waiting).ReadOutput<string>());
        Assert.False(await client.RaiseEventAsync("it's 1", "Answer", "again"));
    }

    [Fact]
    public async Task Runs_are_listed_newest_first_and_purged_by_age()
    {
        await using var hub = await WorkerAsync();
        await RunAsync(hub, "Once", 1, "day-1");
        var between = DateTimeOffset.UtcNow;
        // Azurite compares times to the millisecond.
        await Task.Delay(5);
        await RunAsync(hub, "Once", 2, "day-2");
        await RunAsync(hub, "Once", 3, "other");

        Assert.Equal(["day-2", "day-1"], (await hub.ListAsync("day-")).Select(run => run.Id));
        Assert.Empty(await hub.ListAsync(unfinishedOnly: true));
        Assert.Equal(1, await hub.PurgeAsync(between));
        Assert.Equal(["other", "day-2"], (await hub.ListAsync()).Select(run => run.Id));
        await Assert.ThrowsAsync<IndexException>(() => hub.WaitAsync("day-1"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("@entity")]
    [InlineData("a/b")]
    [InlineData("line\nbreak")]
    public async Task An_id_that_Azure_would_refuse_never_reaches_storage(string id)
    {
        await using var hub = ToyHub.On("no connection");

        await Assert.ThrowsAsync<ArgumentException>(() => hub.StartAsync("Once", id, 1));
        Assert.Null(await hub.GetAsync(id));
    }

    [Fact]
    public async Task A_hub_made_with_more_partitions_keeps_them()
    {
        var account = await TestStorage.NewAccountAsync();
        var leases = new TableClient(account, "sindexPartitions");
        await leases.CreateAsync();
        for (var partition = 0; partition < 4; partition++)
            await leases.AddEntityAsync(new TableEntity("", $"sindex-control-0{partition}"));

        await using var hub = ToyHub.On(account);
        await hub.StartWorkerAsync();
        Assert.Equal(ToyHub.SumOfSquares(8), (await RunAsync(hub, "FanOut", 8)).ReadOutput<int>());
        Assert.Equal(5, new Azure.Storage.Queues.QueueServiceClient(account).GetQueues().Count());
    }

    private static async Task<LocalTaskHub> WorkerAsync(Func<int, Task<int>>? work = null)
    {
        var hub = ToyHub.On(await TestStorage.NewAccountAsync(), work);
        await hub.StartWorkerAsync();
        return hub;
    }

    private static async Task<HubInstance> RunAsync(LocalTaskHub hub, string name, object? input, string id = "run")
    {
        Assert.True(await hub.StartAsync(name, id, input));
        return await hub.WaitAsync(id).WaitAsync(TimeSpan.FromMinutes(2));
    }
}
