using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests.Storage;

/// <summary>
/// What a release stored must open in every later one. A fixture is written once, when its format is new, by running these tests with
/// <c>SINDEX_WRITE_FIXTURE</c> set to its path. It is never written again.
/// </summary>
public class FormatTests
{
    private const string Euro =
        "id: euro\nbase: { date: 2024-03-01, value: 100 }\ncurrencies: [USD, EUR]\nreturns: [PR, NTR]\ncomposition: supplied\n";
    private const string Hedged =
        "id: hedged\nbase: { date: 2024-03-01, value: 100 }\nderivedFrom: { index: euro, currency: EUR, return: PR }\nhedge: { ratio: 1 }\n";

    public static TheoryData<int> Formats => [.. Enumerable.Range(1, StoredJson.Format)];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_stored_account_of_each_format_opens_whole_and_carries_on(int format)
    {
        var desk = await Desk.OpenAsync();

        await AccountDump.RestoreAsync(
            Path.Combine(AppContext.BaseDirectory, "Storage", "Fixtures", $"format-{format}.zip"),
            desk.Store.Account
        );

        await CarryOnAsync(desk);
    }

    [Fact]
    public async Task The_account_that_fixtures_are_made_of_carries_on_the_same_way()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo, Top, Top.Replace("id: top", "id: best\nparent: top").Replace("top: 2", "top: 1"), Euro, Hedged);
        await desk.DropAndRunAsync(
            Securities,
            Basket,
            Prices(1, 14, Story.Closes),
            ("compositions-euro.csv", "date,index,security,weight\n2024-03-01,euro,B,1\n"),
            (
                "fx.csv",
                "date,base,quote,rate,tenor\n"
                    + string.Concat(Days.Select(day => $"{March(day)},EUR,USD,1.25,spot\n{March(day)},EUR,USD,1.25,1M\n"))
            ),
            ("withholding.csv", "country,rate\nUS,0.3\n"),
            ("holidays.csv", "exchange,date\nXNYS,2024-03-27\n"),
            ("rates.csv", "date,name,rate\n2024-03-01,SOFR,0.05\n"),
            ("acme.yaml", "path: acme/*\nfeed: prices\ncolumns: { date: tag, security: papier, close: letzt }\n"),
            ("prices-bad.csv", "date,security,close\n2024-03-05,B,dear\n"),
            Actions("2024-03-12,B,dividend,1,,,,b1")
        );
        await new Decisions(desk.Services).DecideAsync(
            [
                new(Desk.Date(March(14)), DecisionKind.Price, "", "chair", "bad print")
                {
                    Index = "duo",
                    Security = Security.Of("A"),
                    Price = 51,
                },
            ],
            default
        );
        await desk.DropAndRunAsync(Actions("2024-03-04,A,dividend,2,,,,", "actions-late.csv"));
        await desk.DropAsync(Prices(15, 15, Story.Closes));
        if (Environment.GetEnvironmentVariable("SINDEX_WRITE_FIXTURE") is { } path)
            await AccountDump.WriteAsync(desk.Store.Account, path);

        await CarryOnAsync(desk);
    }

    [Theory]
    [InlineData("format")]
    [InlineData("market")]
    [InlineData("catalog")]
    [InlineData("indices/duo")]
    public async Task Data_from_a_newer_format_is_refused_and_left_alone(string name)
    {
        var desk = await PublishedAsync(4);
        await desk.DropAsync(Prices(5, 5));
        byte[] newer = [StoredJson.Format + 1, 1, 2, 3];
        await desk.Store.Account.State.GetBlobClient(name).UploadAsync(new BinaryData(newer), overwrite: true);

        var report = await desk.RunAsync();

        Assert.Contains($"state/{name} is in storage format {newer[0]}", report.Error ?? report.Indices[0].Message);
        Assert.Equal(newer, (await desk.Store.Account.State.GetBlobClient(name).DownloadContentAsync()).Value.Content.ToArray());
        Assert.Equal(2, (await desk.LevelsAsync("duo")).Length);
    }

    /// <summary>The account has a fixed review, a restated day, a pending correction, a refused file, a profile and a file that waits.</summary>
    private static async Task CarryOnAsync(Desk desk)
    {
        var (market, status) = (
            await desk.Store.Market.CurrentAsync(default),
            await new StatusViews(desk.Services).StatusAsync(null, 100, default)
        );
        Assert.All(Enum.GetValues<Feed>().Where(feed => feed != Feed.Prices), feed => Assert.NotEmpty(market.All<Fact>(feed)));
        Assert.Equal(
            [("prices-15-15.csv", "waiting"), ("prices-bad.csv", "refused")],
            status["files"].Rows.Where(row => !Equals(row[1], "taken in")).Select(row => ((string)row[0]!, (string)row[1]!))
        );
        Assert.Equal(100m, Assert.Single(await desk.Store.Levels.ReplacedAsync("duo", null, null, default).ToListAsync()).Levels[0].Value);
        Assert.Single((await AuditViews.AuditAsync(await desk.HistoryAsync("duo"), Desk.Date(March(14)), default))["decisions"].Rows);

        Assert.True(
            (await desk.DropAndRunAsync(("acme/x.csv", "tag,papier,letzt\n2024-03-18,A,50\n2024-03-18,B,50\n2024-03-18,C,72\n"))).Succeeded
        );
        await desk.RunAsync(await new Rulings(desk.Services).RestateAsync(new RulingRequest("duo", null, "chair", "material"), default));

        // Dividends of 2% and 1%; half in C, or all in it, when it gains a fifth; 2% less 30% tax; a flat rate.
        (string Index, string Series, decimal Level)[] expected =
        [
            ("duo", "TR_USD", 103.02m),
            ("top", "PR_USD", 110m),
            ("best", "PR_USD", 120m),
            ("euro", "NTR_EUR", 101.4m),
            ("hedged", "PR_EUR", 100m),
        ];
        foreach (var (index, series, level) in expected)
        {
            Assert.Equal(level, (await desk.LevelsAsync(index, series))[^1]);
            Assert.Equal(12, (await desk.VerifyAsync(index)).Days);
        }
    }
}
