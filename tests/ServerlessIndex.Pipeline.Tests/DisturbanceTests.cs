using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

/// <summary>However a run is repeated, raced or cut short, it ends as an undisturbed one does. Real workers are killed in the command's tests.</summary>
public class DisturbanceTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Every_activity_is_run_twice(bool atOnce)
    {
        var desk = await Desk.OpenAsync();
        desk.Around = async (_, run) =>
        {
            var first = run();
            if (!atOnce)
                await first;
            return (await Task.WhenAll(first, run()))[1];
        };

        await Story.PlayAsync(desk, async () => Assert.True((await desk.RunAsync()).Succeeded));
    }

    [Fact]
    public async Task The_timer_and_two_commands_race()
    {
        var desk = await Desk.OpenAsync();

        await Story.PlayAsync(desk, () =>
            Task.WhenAll(desk.RunAsync(), new Ticker(desk.Services, desk).TickAsync(default), desk.RunAsync())
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Storage_fails_times_out_and_loses_replies_within_the_real_service_s_limits(int seed)
    {
        var desk = await Desk.OpenAsync();
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        (proxy.Faults, proxy.Stall, proxy.EmptyPages) = (FaultProxy.AtRandom(seed, 0.15), TimeSpan.FromMilliseconds(20), true);
        var shaky = new Desk(proxy.ConnectionString);

        await Story.PlayAsync(shaky, async () => Assert.True((await shaky.RunAsync()).Succeeded));
    }

    [Fact]
    public async Task Every_write_is_applied_and_its_reply_lost()
    {
        var desk = await Desk.OpenAsync();
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        var lost = new HashSet<string>();
        proxy.Faults = call => call.IsWrite && !lost.Remove(call.Path) && lost.Add(call.Path) ? Fault.LostReply : Fault.None;
        var shaky = new Desk(proxy.ConnectionString);

        await Story.PlayAsync(desk, async () => Assert.True((await shaky.RunAsync()).Succeeded));
    }

    [Fact]
    public async Task Runs_are_cut_off_between_writes()
    {
        var desk = await Desk.OpenAsync();
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);

        // Each run is allowed one more write than the last. Then all its calls fail, which ends it as a crash would.
        await Story.PlayAsync(desk, async () =>
        {
            for (var (allowed, finished) = (1, false); !finished; allowed++)
            {
                Assert.InRange(allowed, 1, 60);
                var left = allowed;
                proxy.Faults = call => (call.IsWrite ? left-- : left) <= 0 ? Fault.ServerError : Fault.None;
                var crashing = new Desk(proxy.ConnectionString)
                {
                    Retries = 0,
                    Around = (_, run) => left <= 0 ? throw new OperationCanceledException() : run(),
                };
                finished = await crashing
                    .RunAsync()
                    .ContinueWith(run => run.IsCompletedSuccessfully && run.Result.Succeeded, TaskScheduler.Default);
            }
        });
    }

    [Fact]
    public async Task An_index_whose_storage_stays_down_is_named_and_the_others_publish()
    {
        var desk = await PublishedAsync(4, null, Duo, Top);
        await desk.DropAsync(Prices(5, 5));
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        proxy.Faults = call => call.Path == "state/indices/top" ? Fault.Busy : Fault.None;

        var report = await new Desk(proxy.ConnectionString) { Retries = 0 }.RunAsync();

        Assert.Equal((1, 1, "top"), (report.Published, report.Failed, report.Indices[0].Index));
        Assert.NotNull(await new Ticker(desk.Services, desk).TickAsync(default));
        Assert.Equal(3, (await desk.LevelsAsync("top")).Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_rebalance_that_races_a_run_is_applied_or_refused_and_never_lost(bool rebalanceFirst)
    {
        var desk = await PublishedAsync(6, Story.Closes, Top);
        await desk.DropAsync(Prices(7, 7, _ => (50, 50, 66)));
        var (other, request) = (new Desk(desk.Connection), new Orchestrations.RebalanceRequest("top", Desk.Date(March(6)), "chair", "now"));
        var once = 0;

        // The slower of the two has begun, and pinned its data, when the other goes through.
        desk.Around = async (name, run) =>
        {
            if (name == (rebalanceFirst ? "Calculate" : "RecordRebalance") && once++ == 0)
                await (rebalanceFirst ? new Rebalances(other.Services).RecordAsync(request, default) : other.RunAsync());
            return await run();
        };
        var report = await (rebalanceFirst ? desk.RunAsync() : desk.RebalanceAsync("top", March(6)));
        await other.RunAsync();

        Assert.Equal(rebalanceFirst, report.Succeeded);
        Assert.Equal(rebalanceFirst ? 105m : 100m, (await desk.LevelsAsync("top"))[^1]);
        Assert.Equal(Revised(7), await desk.RevisionsAsync("top"));
    }
}
