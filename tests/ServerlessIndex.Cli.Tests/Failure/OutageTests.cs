using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Failure;

public class OutageTests
{
    [Fact]
    public async Task Azurite_is_restarted_in_the_middle_of_a_run()
    {
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        var desk = new Desk(azurite.ConnectionString);
        await desk.Store.ReadyAsync();
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);

        await Story.PlayAsync(desk, async () =>
        {
            var publishing = new TaskCompletionSource();
            proxy.Faults = call =>
                call is { IsWrite: true, Resource: "levels" } && publishing.TrySetResult() ? Fault.LostReply : Fault.None;
            using var worker = new Worker(proxy.ConnectionString, "run");
            await publishing.Task.WaitAsync(TimeSpan.FromMinutes(2));
            await azurite.RestartAsync();
            await worker.SucceedAsync();
        });
    }

    [Fact]
    public async Task Storage_fails_times_out_and_loses_replies_under_a_real_worker()
    {
        var desk = await Desk.OpenAsync();
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        (proxy.Faults, proxy.Stall, proxy.EmptyPages) = (FaultProxy.AtRandom(seed: 7, share: 0.08), TimeSpan.FromMilliseconds(200), true);

        await Story.PlayAsync(desk, async () =>
        {
            using var worker = new Worker(proxy.ConnectionString, "run");
            await worker.SucceedAsync();
        });
    }
}
