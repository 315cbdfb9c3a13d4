using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class CorrectionTests
{
    private const string Fee =
        "id: fee\nbase: { date: 2024-03-01, value: 1000 }\nderivedFrom: { index: duo, currency: USD, return: TR }\ndecrement: { points: 365 }\n";

    private static RulingRequest Ruling(string? correction = null) => new("duo", correction, "chair", "minutes of the meeting");

    private static async Task RestateAsync(Desk desk, string? correction = null) =>
        await desk.RunAsync(await new Rulings(desk.Services).RestateAsync(Ruling(correction), default));

    [Fact]
    public async Task A_recent_close_restates_its_own_day_and_every_revision_is_kept()
    {
        var desk = await PublishedAsync(15);
        var first = desk.Clock.GetUtcNow();
        desk.Clock.Advance(TimeSpan.FromHours(1));

        var report = await desk.DropAndRunAsync(Close(13, "A", 51));
        desk.Clock.Advance(TimeSpan.FromHours(1));
        await desk.DropAndRunAsync(Close(13, "A", 52));

        Assert.Equal(1, report.Indices[0].DaysRestated);
        Assert.Equal(Each(15, day => day == 13 ? 102 : 100), await desk.LevelsAsync("duo"));
        Assert.Equal(Revised(15, 13, 13), await desk.RevisionsAsync("duo"));
        var day = Desk.Date(March(13));
        foreach (var (minutes, seen) in new (int, decimal?)[] { (-1, null), (0, 100), (59, 100), (60, 101), (119, 101), (120, 102) })
            Assert.Equal(
                seen,
                (await desk.Store.Levels.AsOfAsync("duo", day, day, first.AddMinutes(minutes), default)).SingleOrDefault()?.Levels[0].Value
            );
        var notice = (
            await desk.Store.Account.Published.GetBlobClient("duo/notices/2026-01-05-restatement-2.csv").DownloadContentAsync()
        ).Value.Content.ToString();
        Assert.Contains(
            "duo,2024-03-13,USD,PR,100.0000000000,101.0000000000,A close on 2024-03-13 changed from 50 to 51,prices-A-13.csv,",
            notice
        );
        Assert.Equal((11, 0), await desk.VerifyAsync("duo"));
    }

    [Theory]
    [InlineData("", 8, true)]
    [InlineData("", 7, false)]
    [InlineData("publication: { restateWithin: 6 }", 7, true)]
    [InlineData("publication: { restateWithin: 0 }", 14, false)]
    public async Task The_window_is_five_calculation_days_unless_it_is_set(string setting, int day, bool restated)
    {
        var desk = await PublishedAsync(15, null, Duo + setting);

        await desk.DropAndRunAsync(Close(day, "A", 51));

        Assert.Equal(restated ? Revised(15, day) : Revised(15), await desk.RevisionsAsync("duo"));
        Assert.Equal(restated ? 0 : 1, (await desk.HeadAsync("duo")).Corrections.Count);
    }

    [Fact]
    public async Task A_change_that_touches_no_constituent_touches_no_index()
    {
        var desk = await PublishedAsync(15);

        await desk.DropAndRunAsync(Close(4, "C", 41), Close(14, "C", 41));

        Assert.Equal((1, 0), ((await desk.HeadAsync("duo")).Sequence, (await desk.HeadAsync("duo")).Corrections.Count));
    }

    [Fact]
    public async Task An_old_error_waits_with_its_impact_and_leaks_into_no_other_restatement()
    {
        var desk = await PublishedAsync(20);

        // Each dividend is 10 shares × 2 ÷ a divisor of 10: two points, or 2%.
        var report = await desk.DropAndRunAsync(
            Actions("2024-03-05,A,dividend,2,,,,", "actions-1.csv"),
            Actions("2024-03-07,B,dividend,2,,,,", "actions-2.csv"),
            Close(19, "A", 51)
        );

        Assert.Equal((true, 2), (report.Succeeded, report.Indices[0].PendingCorrections));
        Assert.Equal(Each(20, day => day == 19 ? 101 : 100), await desk.LevelsAsync("duo", "TR_USD"));
        var corrections = (await desk.HeadAsync("duo")).Corrections;
        Assert.Equal(
            (Desk.Date(March(5)), 12, 200m, 2m),
            (
                corrections[0].Impact!.First,
                corrections[0].Impact!.Days,
                corrections[0].Impact!.BasisPoints,
                corrections[0].Impact!.LatestPoints
            )
        );
        Assert.Equal(["actions-2.csv"], corrections[1].Files);

        await new Rulings(desk.Services).StandAsync(Ruling(corrections[1].Id), takeDividends: false, default);
        await desk.DropAndRunAsync(Prices(21, 21));
        await RestateAsync(desk);

        Assert.Equal(Each(21, day => day < 5 ? 100
                : day == 19 ? 103.02m
                : 102), await desk.LevelsAsync("duo", "TR_USD"));
        Assert.Equal(CorrectionState.Stands, Assert.Single((await desk.HeadAsync("duo")).Corrections).State);
        Assert.Equal((15, 0), await desk.VerifyAsync("duo"));

        await RestateAsync(desk, corrections[1].Id);
        Assert.Equal(104.04m, (await desk.LevelsAsync("duo", "TR_USD"))[^1]);
    }

    [Fact]
    public async Task An_old_error_that_the_vendor_takes_back_is_forgotten()
    {
        var desk = await PublishedAsync(20);
        await desk.DropAndRunAsync(Close(5, "A", 51));

        await desk.DropAndRunAsync(Close(5, "A", 50));

        Assert.Empty((await desk.HeadAsync("duo")).Corrections);
        Assert.Equal(Revised(20), await desk.RevisionsAsync("duo"));
    }

    [Fact]
    public async Task A_dividend_moved_from_an_old_day_to_a_recent_one_is_never_paid_twice()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo);
        await desk.DropAndRunAsync(Securities, Basket, Prices(1, 20), Actions("2024-03-05,A,dividend,2,,,,x1"));

        await desk.DropAndRunAsync(Actions("2024-03-19,A,dividend,2,,,,x1"), Close(18, "B", 51));
        Assert.Equal(102m, (await desk.LevelsAsync("duo", "TR_USD"))[^1]);
        await RestateAsync(desk);

        Assert.Equal(Each(20, day => day == 18 ? 101
                : day < 19 ? 100
                : 102), await desk.LevelsAsync("duo", "TR_USD"));
    }

    [Theory]
    [InlineData("", "2024-03-05,A,dividend,2,,,,", 100, 102)]
    [InlineData("2024-03-05,A,dividend,5,,,,", "2024-03-05,A,dividend,5,,,cancelled,", 105, 99.75)]
    public async Task A_late_or_cancelled_dividend_can_be_taken_into_the_next_level(
        string known,
        string correction,
        decimal before,
        decimal after
    )
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo);
        await desk.DropAndRunAsync(Securities, Basket, Prices(1, 20), Actions(known));
        await desk.DropAndRunAsync(Actions(correction));

        await new Rulings(desk.Services).StandAsync(Ruling(), takeDividends: true, default);

        await desk.DropAndRunAsync(Prices(21, 21));
        Assert.Equal([before, after], (await desk.LevelsAsync("duo", "TR_USD"))[^2..]);
        Assert.Equal(Revised(21), await desk.RevisionsAsync("duo"));
    }

    [Fact]
    public async Task Only_dividends_can_be_taken_into_the_next_level()
    {
        var desk = await PublishedAsync(20);
        await desk.DropAndRunAsync(Close(5, "A", 51));

        await Assert.ThrowsAsync<IndexException>(() => new Rulings(desk.Services).StandAsync(Ruling(), takeDividends: true, default));

        Assert.Equal(CorrectionState.Pending, (await desk.HeadAsync("duo")).Corrections[0].State);
    }

    [Fact]
    public async Task A_derived_series_is_restated_with_its_underlying_however_far_back()
    {
        var desk = await PublishedAsync(20, null, Duo, Fee);
        await desk.DropAndRunAsync(Actions("2024-03-04,A,dividend,2,,,,"));
        Assert.Equal(Each(20, day => 1001 - day), await desk.LevelsAsync("fee", "TR_USD"));
        Assert.Empty((await desk.HeadAsync("fee")).Corrections);

        await RestateAsync(desk);

        // A point a calendar day comes off, after a gain of 2% on the 4th.
        Assert.Equal(Each(20, day => day == 1 ? 1000 : 1021 - day), await desk.LevelsAsync("fee", "TR_USD"));
        Assert.Equal((14, 0), await desk.VerifyAsync("fee"));
    }

    [Fact]
    public async Task A_late_basket_is_restated_with_the_older_facts_that_it_needs()
    {
        var desk = await PublishedAsync(20);

        await desk.DropAndRunAsync(
            ("securities-d.csv", "date,security,exchange,currency\n2020-01-01,D,XNYS,USD\n"),
            ("prices-d.csv", "date,security,close\n2024-03-04,D,10\n2024-03-19,D,10\n2024-03-20,D,11\n"),
            ("compositions-d.csv", "date,index,security,weight\n2024-03-19,duo,D,1\n")
        );

        Assert.Equal(Each(20, day => day < 20 ? 100 : 110), await desk.LevelsAsync("duo"));
        Assert.Empty((await desk.HeadAsync("duo")).Corrections);
    }

    [Fact]
    public async Task A_history_of_many_evenings_is_restated_across_its_archive()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo);
        var days = Weekdays(70);
        await desk.DropAsync(Securities, Basket, FlatPrices(days));
        foreach (var day in days)
            await desk.RunAsync(day.Iso());
        Assert.NotNull((await desk.HeadAsync("duo")).Archive);
        await desk.DropAndRunAsync(Actions("2024-03-06,A,dividend,2,,,,"));

        await RestateAsync(desk);

        // Every weekday but Good Friday.
        Assert.Equal(Enumerable.Repeat(100m, 3).Concat(Enumerable.Repeat(102m, days.Count - 4)), await desk.LevelsAsync("duo", "TR_USD"));
        Assert.Equal((days.Count - 1, 0), await desk.VerifyAsync("duo"));
    }
}
