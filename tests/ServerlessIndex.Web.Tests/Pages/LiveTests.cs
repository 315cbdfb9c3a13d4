using Microsoft.Extensions.Time.Testing;
using ServerlessIndex.Pipeline.Intraday;
using static Microsoft.Playwright.Assertions;

namespace ServerlessIndex.Web.Tests.Pages;

public class LiveTests(Chromium chromium)
{
    [Fact]
    public async Task Posted_quotes_become_indicative_values_that_the_console_follows()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2024, 3, 11, 15, 0, 0, TimeSpan.Zero));
        await using var site = await TestSite.PublishedAsync(clock, SmallMarket.Pair);
        var valuer = new Valuer(site.Session.Services);
        Assert.Empty((await site.Reader.ReadAsync("/api/intraday")).Rows("values"));

        Assert.Equal("1 1", await QuoteAsync("time,security,price\n2024-03-11T14:59:59Z,AAA,120\n2024-03-11T19:00:00Z,AAA,90\n"));
        Assert.Equal(
            ["PR 110 true"],
            (await site.Reader.ReadAsync("/api/indices/PAIR/intraday")).Rows("values", "return", "last", "indicative")
        );
        Assert.Equal(
            ["pair PR 110", "pair TR 110"],
            (await site.Reader.ReadAsync("/api/intraday")).Rows("values", "index", "return", "last")
        );

        Chromium.SkipIfMissing();
        await using var tab = await chromium.OpenAsync(site.Address, TestSite.ReaderKey);
        await tab.SeesAsync("Indicative", "thead");
        await tab.SeesAsync("110.00+4.27%", "tbody");
        await tab.GoAsync("/indices/pair");
        await Expect(tab.Card("Live")).ToContainTextAsync("Indicative");

        // From a close of 105.5: last, change, open, high and low.
        Assert.Equal("1 0", await QuoteAsync("""[{"time": "2024-03-11T15:00:14Z", "security": "AAA", "price": 100}]"""));
        await Expect(tab.Card("Live")).ToContainTextAsync("Price USD100.00−5.21%110.00110.00100.001 of 2");
        await Expect(tab.Card("Live").Locator("canvas")).ToBeVisibleAsync();

        // The official level, (113 + 100) / 2, takes their place on a page that was left open.
        await site.DropAndRunAsync(("prices-2.csv", SmallMarket.Closes(("2024-03-11", 113))));
        await tab.SeesAsync("106.50", ".quote");
        await Expect(tab.Card("Live")).ToBeHiddenAsync();

        async Task<string> QuoteAsync(string quotes)
        {
            var answer = await site.Operator.SendAsync("POST", "/api/quotes", new StringContent(quotes));
            Assert.True(answer.Status == 200, answer.Text);
            await valuer.TickAsync(default);
            clock.Advance(TimeSpan.FromSeconds(15));
            return answer.Json.Cells("taken", "early");
        }
    }
}
