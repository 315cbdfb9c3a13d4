using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Hosting;

public sealed class HubFailureTests
{
    private const int Children = 8;

    // Each waits for leases and messages to expire, so they wait together.
    [Fact]
    public Task Work_is_finished_whatever_befalls_its_worker_or_its_storage() =>
        Task.WhenAll(A_worker_is_cut_off_Async(), A_worker_is_stopped_Async(), Azurite_restarts_Async(), Storage_fails_at_random_Async());

    // To storage, a worker that is never heard from again is one that was killed.
    private static async Task A_worker_is_cut_off_Async()
    {
        var account = await TestStorage.NewAccountAsync();
        await using var proxy = await FaultProxy.StartAsync(account);
        await using var first = await StartUntilWorkingAsync(proxy.ConnectionString, Task.Delay(Timeout.Infinite));
        await using var second = ToyHub.On(account);
        await second.StartWorkerAsync();
        proxy.Faults = _ => Fault.Busy;

        await AssertFinishesAsync(second);
    }

    private static async Task A_worker_is_stopped_Async()
    {
        var account = await TestStorage.NewAccountAsync();
        await (await StartUntilWorkingAsync(account, Task.Delay(Timeout.Infinite))).DisposeAsync();

        await using var second = ToyHub.On(account);
        await second.StartWorkerAsync();
        await AssertFinishesAsync(second);
    }

    private static async Task Azurite_restarts_Async()
    {
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        var restarting = new TaskCompletionSource();
        await using var hub = await StartUntilWorkingAsync(azurite.ConnectionString, restarting.Task);
        var restart = azurite.RestartAsync();
        restarting.SetResult();
        await restart;

        await AssertFinishesAsync(hub);
    }

    private static async Task Storage_fails_at_random_Async()
    {
        await using var proxy = await FaultProxy.StartAsync(await TestStorage.NewAccountAsync());
        proxy.Faults = FaultProxy.AtRandom(seed: 1, share: 0.1);
        await using var hub = await StartUntilWorkingAsync(proxy.ConnectionString, Task.CompletedTask);

        await AssertFinishesAsync(hub);
        Assert.Contains(proxy.TakeCalls(), call => call is { IsTaskHub: true, Fault: Fault.LostReply });
    }

    private static async Task<LocalTaskHub> StartUntilWorkingAsync(string connection, Task activitiesMayFinish)
    {
        var working = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var hub = ToyHub.On(connection, async number =>
        {
            working.TrySetResult();
            await activitiesMayFinish;
            return number * number;
        });
        await hub.StartWorkerAsync();
        await hub.StartAsync("FanOut", "run", Children);
        await working.Task.WaitAsync(TimeSpan.FromMinutes(2));
        return hub;
    }

    private static async Task AssertFinishesAsync(LocalTaskHub hub) =>
        Assert.Equal(ToyHub.SumOfSquares(Children), (await hub.WaitAsync("run").WaitAsync(TimeSpan.FromMinutes(2))).ReadOutput<int>());
}
