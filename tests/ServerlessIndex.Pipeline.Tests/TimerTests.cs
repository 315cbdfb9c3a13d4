using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class TimerTests
{
    [Fact]
    public async Task One_tick_makes_up_for_a_missed_week_across_a_clock_change()
    {
        var desk = await PublishedAsync(5);
        desk.Clock = new(new DateTimeOffset(2024, 3, 13, 23, 0, 0, TimeSpan.Zero));
        foreach (var day in Days.Where(day => day is > 5 and <= 13))
            await desk.UploadAsync($"prices-{day}.csv", Prices(day, day, _ => (50 + day, 50, 40)).Item2);
        var ticker = new Ticker(desk.Services, desk);

        Assert.NotNull(await ticker.TickAsync(default));

        Assert.Equal(Each(13, day => day <= 5 ? 100 : 100 + day), await desk.LevelsAsync("duo"));
        Assert.Null(await ticker.TickAsync(default));
    }

    [Fact]
    public async Task A_run_that_another_timer_is_still_starting_is_not_doubled_and_one_that_it_never_starts_is_made_up()
    {
        var desk = await PublishedAsync(5);
        await desk.DropAsync(Prices(6, 6, _ => (53, 50, 40)));

        // The other desk's hub is not this one's, so its run is claimed but unknown here.
        var other = new Desk(desk.Connection) { Around = (_, _) => throw new OperationCanceledException() };
        await Assert.ThrowsAnyAsync<Exception>(() => new Ticker(other.Services, other).TickAsync(default));
        var ticker = new Ticker(desk.Services, desk);

        Assert.Null(await ticker.TickAsync(default));
        desk.Clock.Advance(TimeSpan.FromSeconds(10));
        Assert.NotNull(await ticker.TickAsync(default));
        Assert.Equal(Each(6, day => day == 6 ? 103 : 100), await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task A_tick_with_nothing_to_do_makes_a_handful_of_calls_and_writes_nothing()
    {
        var desk = await PublishedAsync(5);
        await desk.DropAndRunAsync([
            .. Enumerable.Range(0, 120).Select(at => ($"rates-{at}.csv", $"date,name,rate\n2024-03-08,R{at},0.01\n")),
        ]);
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        var ticker = new Ticker(new Desk(proxy.ConnectionString).Services, desk);
        await ticker.TickAsync(default);
        proxy.TakeCalls();

        Assert.Null(await ticker.TickAsync(default));

        var calls = proxy.TakeCalls();
        Assert.InRange(calls.Count, 1, 8);
        Assert.DoesNotContain(calls, call => call.IsWrite);
    }

    [Fact]
    public async Task A_new_definition_or_a_decision_gives_the_timer_work()
    {
        var desk = await PublishedAsync(8);
        var ticker = new Ticker(desk.Services, desk);
        Assert.Null(await ticker.TickAsync(default));

        await desk.DefineAsync(Top + "publication: { reviewsNeedApproval: true }\n");
        Assert.NotNull(await ticker.TickAsync(default));
        Assert.Null(await ticker.TickAsync(default));
        Assert.False((await desk.GetAsync("approval-top-2024-03-15", default))!.IsFinished);

        await new Decisions(desk.Services).ApproveAsync("top", null, "chair", "as proposed", default);
        Assert.NotNull(await ticker.TickAsync(default));
    }
}
