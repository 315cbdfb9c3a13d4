using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ServerlessIndex.Web.Tests.Pages;

public class ConsoleTests
{
    private static readonly string[] Places =
    [
        "/",
        "/indices/pair",
        "/indices/pair/holdings",
        "/indices/pair/reviews/2024-02-22",
        "/indices/fee",
        "/indices/top/reviews",
        "/indices/top/reviews/2024-03-15",
        "/indices/top/preview/2024-03-15",
        "/indices/fee/attribution",
        "/indices/top/downloads",
        "/files",
        "/runs",
    ];

    private readonly SharedSite shared;
    private readonly Chromium chromium;

    public ConsoleTests(SharedSite shared, Chromium chromium)
    {
        Chromium.SkipIfMissing();
        (this.shared, this.chromium) = (shared, chromium);
    }

    [Theory]
    [InlineData(1280, ColorScheme.Light, "rgb(244, 246, 249)")]
    [InlineData(360, ColorScheme.Dark, "rgb(13, 18, 25)")]
    public async Task Every_page_loads_fits_the_screen_and_keeps_markup_as_text(int width, ColorScheme colours, string background)
    {
        await using var tab = await OpenAsync(TestSite.OperatorKey, width, colours);
        foreach (var place in Places)
        {
            await tab.GoAsync(place);
            Assert.Equal(
                (place, 0),
                (place, await tab.Page.Locator("main img, main b, main .blank").Or(tab.Button("Try again")).CountAsync())
            );
            Assert.Equal(
                (place, width),
                (place, await tab.Page.EvaluateAsync<int>("Math.max(innerWidth, document.documentElement.scrollWidth)"))
            );
        }

        await Expect(tab.Page.Locator("body")).ToHaveCSSAsync("background-color", background);
    }

    [Fact]
    public async Task A_reader_signs_in_and_can_look_but_not_act()
    {
        await using var tab = await OpenAsync(null);
        foreach (
            var (key, outcome) in new[]
            {
                ("wrong", "That key was not accepted"),
                (TestSite.ReaderKey, "3 indices, with closes up to 2024-03-08"),
            }
        )
        {
            await tab.Page.GetByLabel("Key").FillAsync(key);
            await tab.Button("Sign in").ClickAsync();
            await tab.SeesAsync(outcome);
        }

        await tab.SeesAsync("105.50−0.47%", "tr:has-text('PAIR ·')");
        await tab.SeesAsync(SmallMarket.Markup);
        await tab.SeesAsync("approval awaited");
        await Expect(tab.Page.Locator(".spark polyline")).ToHaveCountAsync(3);
        await Expect(tab.Page.Locator("main .button")).ToHaveCountAsync(0);
        await tab.GoAsync("/indices/top/reviews/2024-03-15");
        await tab.SeesAsync("For the operator only");
        await tab.Button("Sign out").ClickAsync();
        await Expect(tab.Page.GetByLabel("Key")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task An_index_has_its_charts_marks_and_downloads()
    {
        await using var tab = await OpenAsync(TestSite.ReaderKey);
        await tab.GoAsync("/indices/pair");
        await Expect(tab.Page.Locator("canvas")).ToHaveCountAsync(3);
        await Expect(tab.Card("Levels").Locator(".key")).ToHaveTextAsync(["Review", "Restatement"]);
        await Expect(tab.Card("Returns and risk")).ToContainTextAsync("+5.50%");
        await tab.Card("Levels")
            .Locator(".u-over")
            .HoverAsync(
                new()
                {
                    Position = new() { X = 1, Y = 50 },
                }
            );
        await Expect(tab.Card("Levels")).ToContainTextAsync("2024-02-22: composition");
        await Expect(tab.Card("Levels")).ToContainTextAsync("Price USD100.00");

        await tab.GoAsync("/indices/pair/attribution");
        await Expect(tab.Card("Added most")).ToContainTextAsync("Alpha+5.50%");
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "By" }).SelectOptionAsync("Sector");
        await Expect(tab.Card("Added most")).ToContainTextAsync("Energy+5.50%");

        await tab.GoAsync("/indices/pair/downloads");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Button("Levels").ClickAsync());
        Assert.Equal(
            ("pair-levels.csv", 1 + (2 * 12)),
            (download.SuggestedFilename, (await File.ReadAllLinesAsync(await download.PathAsync())).Length)
        );
        download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Button("2024-03-08/closing.csv").ClickAsync());
        Assert.Equal(
            ("pair-2024-03-08-closing.csv", 1 + 2),
            (download.SuggestedFilename, (await File.ReadAllLinesAsync(await download.PathAsync())).Length)
        );
    }

    [Fact]
    public async Task A_review_says_who_came_and_went_and_why()
    {
        await using var tab = await OpenAsync(TestSite.OperatorKey);
        await tab.GoAsync("/indices/top/reviews/2024-03-15");
        await Expect(tab.Card("Additions")).ToContainTextAsync("Delta");
        await Expect(tab.Card("Deletions")).ToContainTextAsync("Failed \"Largest\"");

        // AAA is 672 of 1,172 before its cap.
        await Expect(tab.Card("Before and after capping")).ToContainTextAsync("Alpha57.34%50.00%");
        await tab.Button("Gamma").ClickAsync();
        await tab.SeesAsync("Failed", "dialog");
    }

    [Fact]
    public async Task An_operator_drops_files_and_clears_what_waits()
    {
        await using var site = await TestSite.PublishedAsync(SmallMarket.Top);
        await using var tab = await chromium.OpenAsync(site.Address, TestSite.OperatorKey);
        await tab.GoAsync("/files");
        var dragged = await tab.Page.EvaluateHandleAsync(
            "texts => { const data = new DataTransfer(); texts.forEach((text, at) => data.items.add(new File([text], `prices-${at}.csv`))); return data; }",
            new[] { SmallMarket.Closes(("2024-03-11", 1110)), "date,security,close\n2024-03-12,AAA,100\n2024-03-12,BBB,oops\n" }
        );
        await tab.Page.Locator(".drop").DispatchEventAsync("drop", new { dataTransfer = dragged });
        await tab.SeesAsync("32024-03-12,BBB,oopsprices-1.csv, line 3, close", ".lines .fault");

        await tab.GoAsync("/");
        await tab.SeesAsync("Top three is held on 2024-03-11");

        // A close that arrives while the dialog is open is not what the operator has looked at.
        await tab.DecideAsync("Accept", () => site.DropAndRunAsync(("prices-2.csv", SmallMarket.Closes(("2024-03-11", 1120)))));
        await tab.SeesAsync("This has changed", "dialog");
        await tab.Button("Cancel").ClickAsync();
        await tab.SeesAsync("1120");
        await tab.DecideAsync("Accept");
        await tab.SeesAsync("6,100.00");

        await tab.GoAsync("/indices/top/reviews/2024-03-15");
        await tab.DecideAsync("Approve");
        await tab.SeesAsync("Approval given");

        await tab.GoAsync("/indices/top/reviews");
        await tab.Button("Preview").ClickAsync();
        await tab.SeesAsync("Preview: extra");
        await tab.DecideAsync("Start rebalance");
        await Expect(tab.Page.Locator("#notices .notice:not(.busy)", new() { HasText = "Rebalance top on 2024-03-11" })).ToBeVisibleAsync();
        Assert.Contains("2024-03-11", (await site.Reader.ReadAsync("/api/indices/top/schedule?year=2024")).Rows("schedule", "effective"));
    }

    [Fact]
    public async Task An_empty_store_and_a_lost_server_both_say_what_to_do()
    {
        await using var site = await TestSite.EmptyAsync();
        await using var tab = await chromium.OpenAsync(site.Address, TestSite.OperatorKey);
        await tab.SeesAsync("sindex demo");
        await tab.GoAsync("/indices/none");
        await tab.SeesAsync("No index is defined as \"none\"");
        await tab.Page.Context.SetOfflineAsync(true);
        await tab.GoAsync("/files");
        await tab.SeesAsync("The server did not answer");
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.Button("Try again").ClickAsync();
        await tab.SeesAsync("No file has been dropped yet");
    }

    private async Task<Tab> OpenAsync(string? key, int width = 1280, ColorScheme colours = ColorScheme.Light) =>
        await chromium.OpenAsync((await shared.OpenAsync()).Address, key, width, colours);
}
