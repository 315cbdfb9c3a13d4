using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class GateTests
{
    private static string WithCutoff(string then) =>
        Duo + $"publication: {{ cutoff: {{ time: \"18:00\", timeZone: America/New_York, then: {then} }} }}\n";

    private static DateTimeOffset Utc(int month, int day, int hour, int minute = 0) =>
        new(2024, month, day, hour, minute, 0, TimeSpan.Zero);

    [Fact]
    public async Task An_unbelievable_close_holds_its_day_alone_until_a_corrected_file_comes()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo, Duo.Replace("duo", "solo"));

        var report = await desk.DropAndRunAsync(
            Securities,
            Basket,
            ("compositions-solo.csv", "date,index,security,shares\n2024-03-01,solo,A,1\n"),
            Prices(1, 6, day => (50, day == 5 ? 5000 : 50, 40))
        );

        Assert.False(report.Succeeded);
        Assert.Contains("2024-03-05: B closed at 5000", report.Indices[0].Message);
        Assert.Contains("pence for pounds", report.Indices[0].Message);
        Assert.Equal((2, 4), ((await desk.LevelsAsync("duo")).Length, (await desk.LevelsAsync("solo")).Length));
        Assert.Contains(desk.Logged, line => line.StartsWith("Day held: duo on 2024-03-05", StringComparison.Ordinal));
        Assert.True((await desk.DropAndRunAsync(Close(5, "B", 50))).Succeeded);
        Assert.Equal(Each(6, _ => 100), await desk.LevelsAsync("duo"));
        Assert.Equal(Revised(6), await desk.RevisionsAsync("duo"));
    }

    [Fact]
    public async Task Accepting_a_close_releases_that_figure_and_no_other()
    {
        var desk = await PublishedAsync(4);
        await Assert.ThrowsAsync<IndexException>(() =>
            new Decisions(desk.Services).AcceptAsync("duo", null, null, "desk", "nothing", default)
        );
        await desk.DropAndRunAsync(Prices(5, 5, _ => (50, 10, 40)));

        await new Decisions(desk.Services).AcceptAsync("duo", null, null, "desk", "a failed trial", default);
        await desk.RunAsync();

        Assert.Equal([100m, 100m, 60m], await desk.LevelsAsync("duo"));
        Assert.Contains("Accepted by desk: a failed trial", (await desk.DaysAsync("duo"))[^1].Warnings);
        Assert.Equal(1, (await desk.DropAndRunAsync(Close(5, "B", 0.1m))).Held);
        Assert.Equal([100m, 100m, 60m], await desk.LevelsAsync("duo"));
    }

    [Fact]
    public async Task An_unbelievable_correction_replaces_no_published_level()
    {
        var desk = await PublishedAsync(6);

        var report = await desk.DropAndRunAsync(Close(5, "A", 5000), Prices(7, 7));

        Assert.Equal(Standing.Held, report.Indices[0].Standing);
        Assert.Equal(Each(6, _ => 100), await desk.LevelsAsync("duo"));
        await desk.DropAndRunAsync(Close(5, "A", 50));
        Assert.Equal(Revised(7), await desk.RevisionsAsync("duo"));
    }

    [Fact]
    public async Task A_day_without_most_closes_waits_and_one_suspended_stock_does_not()
    {
        var desk = await PublishedAsync(1);

        var report = await desk.DropAndRunAsync(Close(4, "C", 40));

        Assert.True(report.Succeeded);
        Assert.Contains("XNYS has not delivered", Assert.Single(report.Indices, index => index.Standing == Standing.Waiting).Message);
        await desk.DropAndRunAsync(Close(4, "A", 52));
        Assert.Equal([100m, 102m], await desk.LevelsAsync("duo"));
    }

    [Theory]
    [InlineData("publish", 2)]
    [InlineData("wait", 1)]
    public async Task After_the_cut_off_a_day_is_published_on_carried_prices_or_reported_late(string then, int days)
    {
        var desk = await Desk.OpenAsync();
        desk.Clock = new(Utc(3, 4, 22, 59));
        await desk.DefineAsync(WithCutoff(then));
        await desk.DropAsync(Securities, Basket, Prices(1, 1));
        var ticker = new Ticker(desk.Services, desk);
        Assert.NotNull(await ticker.TickAsync(default));
        Assert.Null(await ticker.TickAsync(default));
        Assert.Single(await desk.LevelsAsync("duo"));

        desk.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.NotNull(await ticker.TickAsync(default));

        Assert.Equal(days, (await desk.LevelsAsync("duo")).Length);
        Assert.Equal(then == "wait", desk.Logged.Any(line => line.StartsWith("Index late: duo on 2024-03-04", StringComparison.Ordinal)));
        Assert.Equal(then == "publish", (await desk.DaysAsync("duo"))[^1].Warnings?.Contains("after the cut-off") == true);
        await desk.DropAndRunAsync(Prices(4, 4, _ => (53, 50, 40)));
        Assert.Equal((103m, days), ((await desk.LevelsAsync("duo"))[^1], (await desk.RevisionsAsync("duo"))[^1]));
    }

    [Fact]
    public async Task The_end_of_old_data_is_never_carried_on()
    {
        var desk = await PublishedAsync(4, null, WithCutoff("publish"));

        Assert.Equal([100m, 100m], await desk.LevelsAsync("duo"));
    }

    [Theory]
    [InlineData(3, 8, 23)]
    [InlineData(3, 11, 22)]
    [InlineData(11, 1, 22)]
    [InlineData(11, 4, 23)]
    public void A_cut_off_keeps_its_local_time_across_both_clock_changes(int month, int day, int utcHour)
    {
        var cutoff = new Cutoff(new TimeOnly(18, 0), "America/New_York");

        Assert.Equal(new DateOnly(2024, month, day), cutoff.LastPassed(Utc(month, day, utcHour)));
        Assert.Equal(new DateOnly(2024, month, day).AddDays(-1), cutoff.LastPassed(Utc(month, day, utcHour).AddSeconds(-1)));
    }

    [Fact]
    public void A_cut_off_in_the_hour_that_is_skipped_or_repeated_passes_once()
    {
        Assert.Equal(Utc(3, 10, 7, 30), new Cutoff(new TimeOnly(2, 30), "America/New_York").On(new DateOnly(2024, 3, 10)));
        Assert.Equal(Utc(11, 3, 6, 30), new Cutoff(new TimeOnly(1, 30), "America/New_York").On(new DateOnly(2024, 11, 3)));
    }
}
