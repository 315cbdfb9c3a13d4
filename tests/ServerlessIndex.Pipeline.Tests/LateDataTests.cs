using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

/// <summary>Corrections that meet each other, a review, or another index, in an unlucky order.</summary>
public class LateDataTests
{
    private static readonly string Best = Top.Replace("id: top", "id: best\nparent: top").Replace("top: 2", "top: 1");

    private static RulingRequest Ruling(string index = "duo", string? correction = null) =>
        new(index, correction, "chair", "minutes of the meeting");

    private static async Task RestateAsync(Desk desk, string index = "duo", string? correction = null) =>
        await desk.RunAsync(await new Rulings(desk.Services).RestateAsync(Ruling(index, correction), default));

    private static async Task<List<Decision>> TakeDividendsAsync(Desk desk) =>
        (await new Rulings(desk.Services).StandAsync(Ruling(), takeDividends: true, default)).Dividends;

    [Theory]
    [InlineData(4, 40, 100)]
    [InlineData(2, 34, 101)]
    [InlineData(6, 42, 99)]
    public async Task An_old_action_on_a_suspended_stock_is_not_lost_because_it_has_moved_no_level_yet(
        int old,
        decimal resumes,
        decimal level
    )
    {
        var desk = await PublishedAsync(4);
        await desk.DropAndRunAsync([.. Days.Where(day => day is > 4 and <= 20).Select(day => Close(day, "B", 50))]);
        await desk.DropAndRunAsync(Actions($"2024-03-06,A,stock_dividend,,1,{old},,"));
        if ((await desk.DropAndRunAsync(Close(21, "A", resumes), Close(21, "B", 50))).Indices[0].PendingCorrections > 0)
            await RestateAsync(desk);
        Assert.Equal(Each(21, day => day < 21 ? 100 : level), await desk.LevelsAsync("duo"));
        await desk.VerifyAsync("duo");
    }

    [Theory]
    [InlineData(false, 103)]
    [InlineData(true, 103.02)]
    public async Task A_late_dividend_that_is_corrected_again_is_taken_once(bool takenBetween, decimal level)
    {
        var desk = await PublishedAsync(20);
        await desk.DropAndRunAsync(Actions("2024-03-05,A,dividend,2,,,,"));
        if (takenBetween)
            await TakeDividendsAsync(desk);
        await desk.DropAndRunAsync(Prices(21, 21));
        await desk.DropAndRunAsync(Actions("2024-03-05,A,dividend,3,,,,"));
        await TakeDividendsAsync(desk);
        await desk.DropAndRunAsync(Prices(22, 22));
        Assert.Equal(level, (await desk.LevelsAsync("duo", "TR_USD"))[^1]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_dividend_taken_into_a_later_level_is_not_restated_as_well(decimal amount)
    {
        var desk = await PublishedAsync(20);
        await desk.DropAndRunAsync(Actions("2024-03-05,A,dividend,2,,,,"));
        var taken = Assert.Single(await TakeDividendsAsync(desk));
        await desk.DropAndRunAsync(Prices(21, 21), Actions($"2024-03-05,A,dividend,{amount},,,,"));
        var id = (await desk.HeadAsync("duo")).Corrections[^1].Id;
        Assert.Contains(
            $"sindex revoke {taken.Id}",
            (await Assert.ThrowsAsync<IndexException>(() => RestateAsync(desk, "duo", id))).Message
        );

        await new Decisions(desk.Services).RevokeAsync(taken.Id, "chair", "to be restated", default);
        await RestateAsync(desk, "duo", id);
        Assert.Equal(Each(21, day => day < 5 ? 100 : 100 + amount), await desk.LevelsAsync("duo", "TR_USD"));
    }

    [Fact]
    public async Task A_dividend_taken_into_a_later_level_and_then_cancelled_is_listed_and_can_be_taken_back()
    {
        var desk = await PublishedAsync(20);
        await desk.DropAndRunAsync(Actions("2024-03-05,A,dividend,2,,,,"));
        await TakeDividendsAsync(desk);
        await desk.DropAndRunAsync(Prices(21, 21));
        Assert.Equal(1, (await desk.DropAndRunAsync(Actions("2024-03-05,A,dividend,2,,,cancelled,"))).Indices[0].PendingCorrections);
        await TakeDividendsAsync(desk);
        Assert.Equal(0, (await desk.DropAndRunAsync(Prices(22, 22))).Indices[0].PendingCorrections);
        Assert.Equal([102m, 99.96m], (await desk.LevelsAsync("duo", "TR_USD"))[^2..]);
    }

    [Fact]
    public async Task A_review_has_taken_effect_once_its_effective_day_is_published()
    {
        var desk = await PublishedAsync(15, Story.Closes, Top, Best);
        var report = await desk.DropAndRunAsync(Close(8, "C", 45));
        Assert.Equal(1, report.Indices.Single(outcome => outcome.Index == "top").ReviewsInDoubt);
        await desk.DropAndRunAsync(Close(14, "A", 51), ("holidays.csv", "exchange,date\nXNYS,2024-10-01\n"), Prices(18, 18, Story.Closes));
        Assert.Equal(Each(18, day => day == 14 ? 101
                : day < 18 ? 100
                : 110), await desk.LevelsAsync("top"));
        Assert.Equal(120m, (await desk.LevelsAsync("best"))[^1]);
        Assert.Equal("it would have taken in B and left out C.", (await desk.HeadAsync("top")).Reviews[1].WouldDiffer);
        Assert.Equal((12, 2), await desk.VerifyAsync("top"));
    }

    [Fact]
    public async Task A_committee_can_still_change_a_review_on_its_effective_evening()
    {
        var desk = await PublishedAsync(15, Story.Closes, Top);
        await new Decisions(desk.Services).DecideAsync(
            [new(Desk.Date(March(15)), DecisionKind.Exclude, "", "chair", "sanctions") { Index = "top", Security = Security.Of("C") }],
            default
        );
        await desk.DropAndRunAsync(Prices(18, 18, Story.Closes));
        Assert.Equal(Each(18, _ => 100), await desk.LevelsAsync("top"));
    }

    [Fact]
    public async Task A_review_that_is_held_is_run_again_on_the_corrected_file()
    {
        var desk = await PublishedAsync(15, day => day == 13 ? (50, 50, 6000) : Story.Closes(day), Top);
        Assert.Equal(1, (await desk.DropAndRunAsync(Prices(18, 18, Story.Closes))).Held);
        await desk.DropAndRunAsync(Close(13, "C", 60));
        Assert.Equal(Each(18, day => day < 18 ? 100 : 110), await desk.LevelsAsync("top"));
    }

    [Fact]
    public async Task A_child_waits_for_the_approval_of_its_parent_s_review()
    {
        var desk = await PublishedAsync(18, Story.Closes, Top + "publication: { reviewsNeedApproval: true }\n", Best);
        Assert.Equal(Desk.Date(March(15)), (await desk.HeadAsync("best")).Through);
        Assert.Contains("sindex approve top", (await desk.HeadAsync("best")).Status.Message);
        await new Decisions(desk.Services).ApproveAsync("top", null, "chair", "as proposed", default);
        await desk.RunAsync();
        Assert.Equal(120m, (await desk.LevelsAsync("best"))[^1]);
    }

    [Fact]
    public async Task A_child_that_is_restated_before_its_parent_still_gets_the_parent_s_acquirer()
    {
        // B, half of the child, is bought by C, which only the parent holds. C then gains a fifth.
        var child = Top.Replace("id: top", "id: best\nparent: top") + "actions: { mergers: replaceFromParent }\n";
        var desk = await PublishedAsync(
            14,
            day => (50, 50, day < 6 ? 40 : 48),
            Top.Replace("top: 2", "top: 3") + "publication: { restateWithin: 1 }\n",
            child
        );
        await desk.DropAndRunAsync(("actions.csv", "ex_date,security,type,other\n2024-03-05,B,merger,C\n"));
        if ((await desk.HeadAsync("best")).Corrections.Any(correction => correction.State == CorrectionState.Pending))
            await RestateAsync(desk, "best");
        await RestateAsync(desk, "top");
        await desk.RunAsync();
        Assert.Equal(Each(14, day => day < 6 ? 100 : 110), await desk.LevelsAsync("best"));
        await desk.VerifyAsync("best");
    }

    [Fact]
    public async Task A_derived_series_does_not_take_a_correction_that_its_underlying_holds()
    {
        const string Hedged =
            "id: hedged\nbase: { date: 2024-03-01, value: 100 }\nderivedFrom: { index: duo, currency: JPY, return: TR }\nhedge: { ratio: 1 }\n";
        const string Header = "date,base,quote,rate,tenor\n";
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo + "currencies: [USD, JPY]\n", Hedged);
        await desk.DropAndRunAsync(
            Securities,
            Basket,
            Prices(1, 8),
            ("fx.csv", Header + string.Concat(Days.Select(day => $"{March(day)},USD,JPY,150,spot\n{March(day)},USD,JPY,150,1M\n")))
        );
        Assert.Equal(1, (await desk.DropAndRunAsync(("fx-2.csv", Header + "2024-03-07,USD,JPY,15,spot\n2024-03-07,USD,JPY,15,1M\n"))).Held);
        Assert.Equal(Each(8, _ => 100), await desk.LevelsAsync("hedged", "TR_JPY"));
        await desk.DropAndRunAsync(("fx-2.csv", Header + "2024-03-07,USD,JPY,150,spot\n2024-03-07,USD,JPY,150,1M\n"), Prices(11, 11));
        Assert.Equal(Revised(11), await desk.RevisionsAsync("hedged"));
    }
}
