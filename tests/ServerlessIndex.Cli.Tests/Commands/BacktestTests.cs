using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Cli.Tests.Commands;

public sealed class BacktestTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task It_writes_levels_reviews_and_adjustments_and_can_write_them_beside_its_data()
    {
        folder.Fill(
            "data",
            Securities,
            Basket,
            Prices(1, 4, day => (day == 1 ? 50 : 33, 50, 40)),
            Actions("2024-03-04,A,special_dividend,20,,,,")
        );

        Assert.Equal(0, (await BacktestAsync("data")).Exit);
        var (exit, output, _) = await BacktestAsync("data");

        Assert.Equal((0, "index,first_date,last_date,series,level\nduo,2024-03-01,2024-03-04,PR_USD,103.7500000000\n"), (exit, output));
        Assert.Contains("duo,2024-03-04,USD,TR,103.7500000000,8,false", File.ReadLines(folder["data/levels.csv"]));
        Assert.Contains("duo,2024-03-01,A,0.50000000000000,0.50000000000000,10", File.ReadLines(folder["data/reviews.csv"]));
        Assert.Equal("duo,2024-03-01,A,special_dividend,10,8,PR", File.ReadLines(folder["data/adjustments.csv"]).Last());
    }

    [Fact]
    public async Task What_would_hold_a_day_is_a_warning_or_with_strict_a_failure()
    {
        folder.Fill("data", Securities, Basket, Prices(1, 4, day => (day == 1 ? 50 : 25, 50, 40)));

        var (lenient, strict) = (await BacktestAsync("out"), await BacktestAsync("out", "--strict"));

        Assert.Equal((0, 1), (lenient.Exit, strict.Exit));
        Assert.Contains("warning: duo, 2024-03-04: A closed at 25", lenient.Errors);
        Assert.Contains("error: duo, 2024-03-04: A closed at 25", strict.Errors);
    }

    [Fact]
    public async Task It_reads_decisions_from_a_file()
    {
        folder.Fill(
            "data",
            Securities,
            Basket,
            Prices(1, 4),
            ("decisions.csv", "date,decision,security,price,author,reason\n2024-03-04,remove,B,20,chair,fraud\n")
        );

        Assert.EndsWith(",70.0000000000\n", (await BacktestAsync("out")).Out);
    }

    [Fact]
    public async Task A_bad_file_fails_it_with_file_line_and_column_and_writes_nothing()
    {
        folder.Fill("data", Securities, Basket, ("prices.csv", "date,security,close\n2024-03-01,A,50\n2024-03-01,B,dear\n"));

        var (exit, _, errors) = await BacktestAsync("out");

        Assert.Equal(1, exit);
        Assert.Contains("error: prices.csv, line 3, close:", errors);
        Assert.False(File.Exists(folder["out/levels.csv"]));
    }

    [Fact]
    public async Task Validate_reports_on_each_file_and_prints_the_clean_form()
    {
        var prices = folder.Write("prices.csv", "Security;Date;Close\r\nA;2024-03-01;50,5\r\n");

        var (exit, output, errors) = await Desk.CommandAsync(
            "validate",
            folder.Write("duo.yaml", Duo),
            folder.Write("typo.yaml", Duo + "calender: XNYS\n"),
            prices
        );

        Assert.Equal(1, exit);
        Assert.Equal($"{folder["duo.yaml"]}: ok, defines duo\n{prices}: ok, 1 rows of prices\n", output);
        Assert.Contains("typo.yaml, line 6", errors);
        Assert.Equal("date,security,close\n2024-03-01,A,50.5\n", (await Desk.CommandAsync("validate", prices, "--format", "csv")).Out);
    }

    private Task<(int Exit, string Out, string Errors)> BacktestAsync(string output, params string[] more) =>
        Desk.CommandAsync([
            "backtest",
            "--data",
            folder["data"],
            "--out",
            folder[output],
            "--index",
            folder.Write("duo.yaml", Duo),
            .. more,
        ]);
}
