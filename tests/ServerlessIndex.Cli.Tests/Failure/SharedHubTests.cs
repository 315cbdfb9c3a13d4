using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Cli.Tests.Failure;

public class SharedHubTests
{
    [Fact]
    public async Task Three_workers_share_a_hub_and_one_is_killed()
    {
        var desk = await Desk.OpenAsync();
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        var killed = new TaskCompletionSource();
        Worker? victim = null;
        var kill = Worker.KillAt(1, applied: true, () => victim!, _ => killed.SetResult());
        proxy.Faults = call => call.IsWrite && call.Path.StartsWith("state/indices/", StringComparison.Ordinal) ? kill(call) : Fault.None;
        using var first = victim = new Worker(proxy.ConnectionString, "serve", "--port", "0");
        Worker? second = null;
        try
        {
            // The first server's timer finds the drop, and dies with the first index that it commits.
            await Story.PlayAsync(desk, async () =>
            {
                await killed.Task.WaitAsync(TimeSpan.FromMinutes(2));
                second ??= new Worker(desk.Connection, "serve", "--port", "0");
                using var third = new Worker(desk.Connection, "run");
                await third.SucceedAsync();
            });
        }
        finally
        {
            second?.Dispose();
        }
    }

    [Fact]
    public async Task The_timer_a_drop_a_command_and_a_rebalance_race_on_one_index()
    {
        var desk = await PublishedAsync(6, Story.Closes, Top);
        using var server = new Worker(desk.Connection, "serve", "--port", "0");
        using var rebalance = new Worker(desk.Connection, "rebalance", "top", "--effective", March(12));
        using var run = new Worker(desk.Connection, "run");

        await desk.DropAsync(Prices(7, 12, Story.Closes));
        await Task.WhenAll(rebalance.SucceedAsync(), run.SucceedAsync());
        await desk.UploadAsync("prices.csv", Prices(13, 13, _ => (50, 50, 66)).Item2);
        for (var waited = 0; (await desk.LevelsAsync("top")).Length < 9 && waited < 1200; waited++)
            await Task.Delay(100);

        // Half of the index has been in C since the 12th, when it gains a tenth.
        Assert.Equal(Each(13, day => day < 13 ? 100 : 105), await desk.LevelsAsync("top"));
        Assert.Equal(Revised(13), await desk.RevisionsAsync("top"));
    }
}
