using Xunit;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Testing;

/// <summary>What failure tests disturb: three indices catch up through a review, and then a close is corrected as a new day arrives.</summary>
internal static class Story
{
    private static readonly string[] Definitions = [Duo, Top, Top.Replace("id: top", "id: best\nparent: top").Replace("top: 2", "top: 1")];

    /// <summary>C overtakes B on the 5th, and rises by a fifth on the 18th. A and B never move.</summary>
    public static (decimal, decimal, decimal) Closes(int day) =>
        (
            50,
            50,
            day < 5 ? 40
            : day < 18 ? 60
            : 72
        );

    /// <summary>Plays both halves, and checks that no day is lost, doubled or needlessly revised.</summary>
    /// <param name="run">Runs the pipeline to its end, by whatever road.</param>
    public static async Task PlayAsync(Desk desk, Func<Task> run)
    {
        await desk.DefineAsync(Definitions);
        await desk.DropAsync(Securities, Basket, Prices(1, 18, Closes));
        await run();
        await desk.DropAsync(Close(14, "A", 51), Prices(19, 19, Closes));
        await run();

        Assert.Equal(Each(19, day => day == 14 ? 101 : 100), await desk.LevelsAsync("duo"));
        Assert.Equal(Each(19, day => day == 14 ? 101
                : day < 18 ? 100
                : 110), await desk.LevelsAsync("top"));
        Assert.Equal(Each(19, day => day == 14 ? 102
                : day < 18 ? 100
                : 120), await desk.LevelsAsync("best"));
        foreach (var index in new[] { "duo", "top", "best" })
        {
            Assert.Equal(Revised(19, 14), await desk.RevisionsAsync(index));
            Assert.Single(await desk.Store.Levels.ReplacedAsync(index, null, null, default).ToListAsync());
            Assert.Equal(13, (await desk.VerifyAsync(index)).Days);
        }

        Assert.Equal(5, (await desk.Store.Files.HistoryAsync(100, default)).Count);
        Assert.Equal(2, (await desk.Store.Market.CurrentAsync(default)).Manifest.Number);
    }
}
