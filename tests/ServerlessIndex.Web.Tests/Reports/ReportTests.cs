using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using Microsoft.Playwright;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Testing;
using ServerlessIndex.Web.Reports;
using ServerlessIndex.Web.Tests.Pages;

namespace ServerlessIndex.Web.Tests.Reports;

public sealed class ReportTests(Chromium chromium) : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("sindex-report-").FullName;

    private string Page => Path.Combine(folder, "data", "report.html");

    [Fact]
    public async Task A_back_test_draws_its_report_with_nothing_from_outside()
    {
        Chromium.SkipIfMissing();
        await BacktestAsync(SmallMarket.Pair, SmallMarket.Top, SmallMarket.Fee);
        await using var tab = await chromium.OpenAsync(new Uri(Page));
        await tab.SeesAsync($"Pair {SmallMarket.Markup}");
        await Assertions.Expect(tab.Card("Indices")).ToContainTextAsync("pairPrice USD2024-02-222024-03-08105.505.50%");

        // Levels and drawdown for each, and a divisor for the two baskets.
        await Assertions.Expect(tab.Page.Locator("canvas")).ToHaveCountAsync(8);
        await Assertions.Expect(tab.Card("Sectors").First).ToContainTextAsync("Energy52.61%Utilities47.39%");
    }

    [Fact]
    public async Task Many_indices_all_get_a_row_but_only_the_first_get_charts()
    {
        string[] definitions =
        [
            .. Enumerable
                .Range(0, BacktestReport.MostCharted + 3)
                .Select(at => SmallMarket.Top.Replace("id: top", $"id: top-{at}", StringComparison.Ordinal)),
        ];
        await BacktestAsync(definitions);
        var first = await File.ReadAllTextAsync(Page);
        var sections = JsonNode.Parse(Regex.Match(first, "id=\"data\">(.*?)</script>").Groups[1].Value)!["sections"]!.AsArray();
        Assert.Equal(
            (1 + BacktestReport.MostCharted, definitions.Length),
            (sections.Count, sections[0]!["blocks"]![0]!["rows"]!.AsArray().Count)
        );

        // The report now lies among the vendor files, and is not read as one.
        await BacktestAsync(definitions);
        Assert.Equal(first, await File.ReadAllTextAsync(Page));
    }

    [Fact]
    public void Any_text_stays_inside_its_script_element() =>
        Gen.String[Gen.OneOf(Gen.Char["</script>!-\"\\\n\u2028"], Gen.Char[' ', '\ud7ff'])]
            .ForAll(
                text => new ScriptJson().Text(text).ToString() is var json && !json.Contains('<') && (string?)JsonNode.Parse(json) == text,
                iter: 200
            );

    [Fact]
    public void Returns_and_risk_follow_from_the_levels()
    {
        DateOnly[] dates = [new(2020, 3, 31), new(2023, 12, 29), new(2024, 2, 29), new(2024, 3, 31)];
        var figures = Performance
            .Of([new Track("PR", dates, [100, 200, 100, 150])])
            .Rows[0][1..]
            .Select(cell => (double)((FixedNumber)cell!).Value)
            .ToArray();

        // The returns are 1, -0.5 and 0.5, whose sample variance is 7/12. The four years are 1,461 days.
        Assert.Equal([0.5, 0.5, -0.25, 0.5, 0.5, Math.Pow(1.5, 0.25) - 1, Math.Sqrt(252 * 7 / 12.0), -0.5], figures, (a, b) =>
            Math.Abs(a - b) < 1e-8
        );
    }

    [Fact]
    public void A_short_or_ruined_series_leaves_figures_blank()
    {
        var rows = Performance
            .Of([
                new Track("new", [new(2024, 3, 1)], [100]),
                new Track("zero", [new(2024, 3, 1), new(2024, 3, 4), new(2024, 3, 5)], [100, 0, 0]),
            ])
            .Rows;
        Assert.Equal(
            ["new,,,,,0.00000000,,,0.00000000", "zero,,,,,-1.00000000,,,-1.00000000"],
            rows.Select(row => string.Join(',', row.Select(Sheet.TextOf)))
        );
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private async Task BacktestAsync(params string[] definitions)
    {
        var data = Directory.CreateDirectory(Path.Combine(folder, "data")).FullName;
        foreach (var (name, text) in SmallMarket.Files)
            await File.WriteAllTextAsync(Path.Combine(data, name), text);
        var paths = definitions.Select((_, at) => Path.Combine(folder, $"{at}.yaml")).ToArray();
        await Task.WhenAll(paths.Zip(definitions, (path, text) => File.WriteAllTextAsync(path, text)));
        var (exit, _, errors) = await Desk.CommandAsync(["backtest", "--data", data, "--out", data, "--index", .. paths]);
        Assert.True(exit == 0, errors);
        Assert.DoesNotContain("report.html", errors);
    }
}
