using System.Globalization;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

/// <summary>However data is delivered and corrected, restating all that is pending ends at the digits of a back-test of the final data.</summary>
public sealed class ConvergenceTests : IDisposable
{
    private const string Prompt = Duo + "publication: { restateWithin: 2 }\n";
    private const string Fee =
        "id: fee\nbase: { date: 2024-03-01, value: 1000 }\nderivedFrom: { index: duo, currency: USD, return: TR }\ndecrement: { percent: 0.05 }\n";
    private static readonly string[] Names = ["A", "B", "C"];
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sindex-convergence-");

    /// <summary><c>SINDEX_SEEDS</c> asks for a longer run.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("SINDEX_SEEDS") ?? "2", CultureInfo.InvariantCulture))];

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Deliveries_and_corrections_in_any_order_end_at_the_digits_of_a_backtest(int seed)
    {
        var (random, desk, data, count) = (new Random(seed), await Desk.OpenAsync(), folder.CreateSubdirectory("data").FullName, 0);
        await desk.DefineAsync(Prompt, Fee);
        await DeliverAsync([Securities, Basket, Prices(1, 1)]);
        foreach (var day in Days.Skip(1).Take(11))
        {
            // A is often suspended, but never with another, so that each day is complete.
            var closes = string.Concat(Names.Skip(random.Next(2)).Select(name => $"{March(day)},{name},{random.Next(47, 54)}\n"));
            await DeliverAsync([
                ("prices.csv", "date,security,close\n" + closes),
                .. Enumerable.Range(0, random.Next(4)).Select(_ => Correction(random, day)),
            ]);
            if (random.Next(4) == 0 && await PendingAsync() is { Count: > 0 } pending)
                await RestateAsync(pending[random.Next(pending.Count)].Id);
            await desk.VerifyAsync("duo");
            await desk.VerifyAsync("fee");
        }

        while (await PendingAsync() is { Count: > 0 } pending)
            await RestateAsync(pending[random.Next(pending.Count)].Id);
        var (duo, fee) = (Path.Combine(folder.FullName, "duo.yaml"), Path.Combine(folder.FullName, "fee.yaml"));
        await Task.WhenAll(File.WriteAllTextAsync(duo, Prompt), File.WriteAllTextAsync(fee, Fee));
        var backtest = await Desk.CommandAsync("backtest", "--data", data, "--out", folder.FullName, "--index", duo, fee);
        Assert.True(backtest.Exit == 0, backtest.Errors);
        foreach (var index in new[] { "duo", "fee" })
        {
            await desk.VerifyAsync(index);
            Assert.Equal(
                File.ReadLines(Path.Combine(folder.FullName, "levels.csv"))
                    .Where(line => line.StartsWith(index + ",", StringComparison.Ordinal))
                    .Select(line => string.Join(',', line.Split(',')[..5])),
                (await new LevelViews(desk.Store).LevelsAsync(index, null, null, null, default)).Rows.Select(row =>
                    string.Join(',', row[..5].Select(Sheet.TextOf))
                )
            );
        }

        async Task<List<Correction>> PendingAsync() =>
            [.. (await desk.HeadAsync("duo")).Corrections.Where(correction => correction.State == CorrectionState.Pending)];

        async Task RestateAsync(string id)
        {
            foreach (
                var date in (await PendingAsync())
                    .Single(one => one.Id == id)
                    .Findings.Where(finding => finding.Kind == FindingKind.Implausible)
                    .Select(finding => finding.Date)
                    .Distinct()
            )
                await new Decisions(desk.Services).AcceptAsync("duo", date, null, "chair", "test", default);
            await ReleaseAsync(
                await desk.RunAsync(await new Rulings(desk.Services).RestateAsync(new RulingRequest("duo", id, "chair", "test"), default))
            );
        }

        // A folder's files count in the order of their paths.
        async Task DeliverAsync((string Name, string Text)[] files)
        {
            files = Array.ConvertAll(files, file => ($"{count++:000}/{file.Name}", file.Text));
            foreach (var (name, text) in files)
                await File.WriteAllTextAsync(
                    Path.Combine(Directory.CreateDirectory(Path.Combine(data, name[..3])).FullName, name[4..]),
                    text
                );
            await ReleaseAsync(await desk.DropAndRunAsync(files));
        }

        // Random actions need not show in random prices, so the gate's doubts are overruled.
        async Task ReleaseAsync(RunReport report)
        {
            for (var round = 0; report.Held > 0 && round < 20; round++)
            {
                await new Decisions(desk.Services).AcceptAsync("duo", null, null, "chair", "test", default);
                report = await desk.RunAsync();
            }

            Assert.True(report.Succeeded, string.Join('\n', report.Refusals.Concat(report.Indices.Select(index => index.Message))));
        }
    }

    /// <summary>Few days, securities and values, so that corrections often replace and undo one another.</summary>
    private static (string, string) Correction(Random random, int today)
    {
        var days = Days.Where(day => day > 1 && day <= today).ToList();
        var (day, name) = (
            days[random.Next(2) == 0 ? random.Next(Math.Min(2, days.Count)) : random.Next(days.Count)],
            Names[random.Next(3)]
        );
        var status = random.Next(4) == 0 ? "cancelled" : "";
        return random.Next(7) switch
        {
            0 or 1 => Close(day, name, random.Next(49, 52)),
            2 => Actions($"{March(day)},{name},dividend,{random.Next(1, 3)},,,{status},"),
            3 => Actions($"{March(day)},A,special_dividend,1,,,{status},x1"),
            4 => Actions($"{March(day)},{name},stock_dividend,,1,{(random.Next(2) == 0 ? 24 : 30)},{status},"),
            5 => ("holidays.csv", $"exchange,date,status\nXNYS,{March(day)},{(random.Next(2) == 0 ? "open" : "closed")}\n"),
            _ => (
                "compositions.csv",
                $"date,index,security,shares\n{March(day)},duo,A,10\n{March(day)},duo,B,{random.Next(10, 12)}\n{March(day)},duo,C,5\n"
            ),
        };
    }
}
