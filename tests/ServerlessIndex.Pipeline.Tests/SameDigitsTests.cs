using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Samples;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Pipeline.Tests;

/// <summary>A level is a function of the definition and the data, and not of how the data arrived.</summary>
public sealed class SameDigitsTests : IDisposable
{
    private const string First = "2024-08-28";
    private const string Last = "2024-09-24";
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sindex-digits-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public async Task A_day_at_a_time_everything_at_once_and_a_backtest_give_the_same_digits()
    {
        var data = Path.Combine(folder.FullName, "data");
        var files = SampleMarket.Write(data).Select(path => (Name: Path.GetFileName(path), Lines: File.ReadAllLines(path))).ToList();
        string[] indices =
        [
            "snetwork-europe",
            "snetwork-europe-esg",
            "sp-global-oil",
            "sp-global-oil-cny-hedged",
            "alerian-natural-gas-mlp",
        ];
        var backtest = await Desk.CommandAsync([
            "backtest",
            "--data",
            data,
            "--base-date",
            First,
            "--to",
            Last,
            "--out",
            folder.FullName,
            "--index",
            .. indices,
        ]);
        Assert.True(backtest.Exit == 0, backtest.Errors);
        var expected = File.ReadLines(Path.Combine(folder.FullName, "levels.csv")).Skip(1).Order(StringComparer.Ordinal).ToList();
        Assert.Contains(expected, line => line.StartsWith($"sp-global-oil-cny-hedged,{Last}", StringComparison.Ordinal));

        var (atOnce, daily) = (await Desk.OpenAsync(), await Desk.OpenAsync());
        await atOnce.DefineAsync(indices, First);
        await atOnce.DropAndRunAsync(Slice("", Last));
        await daily.DefineAsync(indices, First);
        for (var (after, day) = ("", Desk.Date(First)); day <= Desk.Date(Last); day = day.AddDays(1))
        {
            if (day.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday)
                continue;
            Assert.True((await daily.DropAndRunAsync(Slice(after, Sheet.TextOf(day)))).Succeeded);
            after = Sheet.TextOf(day);
        }

        foreach (var desk in new[] { atOnce, daily })
        {
            var rows = new List<object?[]>();
            foreach (var index in indices)
            {
                rows.AddRange((await new LevelViews(desk.Store).LevelsAsync(index, null, null, null, default)).Rows);
                await desk.VerifyAsync(index);
            }

            Assert.Equal(expected, rows.Select(row => string.Join(',', row[..7].Select(Sheet.TextOf))).Order(StringComparer.Ordinal));
            Assert.All(rows, row => Assert.Equal(1, row[7]));
        }

        // An action is delivered when it is declared, and calendars and tax rates from the start.
        (string, string)[] Slice(string after, string through) =>
            [
                .. from file in files
                let undated = !file.Lines[0].StartsWith("date", StringComparison.Ordinal) && file.Name != "actions.csv"
                let rows = file
                    .Lines.Skip(1)
                    .Where(line =>
                        undated
                            ? after == ""
                            : (file.Name == "actions.csv" && line[^1] != ',' ? line[^10..] : line[..10]) is var known
                                && string.CompareOrdinal(known, after) > 0
                                && string.CompareOrdinal(known, through) <= 0
                    )
                    .ToList()
                where rows.Count > 0
                select (file.Name, string.Join('\n', rows.Prepend(file.Lines[0])) + "\n"),
            ];
    }
}
