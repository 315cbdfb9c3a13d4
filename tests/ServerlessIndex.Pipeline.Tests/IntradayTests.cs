using System.Globalization;
using System.Text;
using CsCheck;
using Microsoft.Extensions.Time.Testing;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

/// <summary>The day is Friday 8 March 2024, when New York's hours are from 14:30 to 21:00 UTC.</summary>
public sealed class IntradayTests
{
    private const string Live = Duo + "intraday: { from: \"09:30\", to: \"16:00\", timeZone: America/New_York }\n";
    private const string Header = "time,security,price,currency,base,quote,rate\n";
    private static readonly CancellationToken Token = CancellationToken.None;

    [Fact]
    public async Task Quotes_equal_to_the_closes_give_the_official_levels_in_every_series()
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Live + "currencies: [USD, EUR]\n");
        const string Fx = "date,base,quote,rate\n";
        await desk.DropAndRunAsync(
            ("securities.csv", "date,security,exchange,currency\n2024-01-01,A,XNYS,USD\n2024-01-01,B,XLON,GBp\n2024-01-01,C,XNYS,USD\n"),
            Basket,
            Prices(1, 7, _ => (50, 4000, 40)),
            ("fx.csv", Fx + string.Concat(Days.Take(5).Select(day => $"{March(day)},GBP,USD,1.25\n{March(day)},EUR,GBP,0.8\n"))),
            Actions("2024-03-08,A,split,,2,1,,\n2024-03-08,A,dividend,1,,,,")
        );

        await TickAsync(
            desk,
            "21:00:10",
            "21:00:00Z,A,27,,,,",
            "16:30:00Z,B,45,GBP,,,",
            "21:00:00Z,,,,GBP,USD,1.2",
            "21:00:00Z,,,,EUR,GBP,0.75"
        );
        await desk.DropAndRunAsync(
            Prices(8, 8, _ => (27, 4500, 40)),
            ("fx-8.csv", Fx + "2024-03-08,GBP,USD,1.2\n2024-03-08,EUR,GBP,0.75\n")
        );

        // (20 × 27 + 10 × 45 × 1.2) / 10, with 2 points of dividend, and the euro down from 1 dollar to 0.9.
        var values = (await DayAsync(desk))!.Bars.ToDictionary(bar => bar.Series.ToString(), bar => bar.Last);
        Assert.Equal((108m, 110m, 120m), (values["PR_USD"], values["TR_USD"], values["PR_EUR"]));
        Assert.Equal((await desk.DaysAsync("duo"))[^1].Levels.ToDictionary(level => level.Series.ToString(), level => level.Value), values);
    }

    [Fact]
    public async Task It_keeps_open_high_low_and_last_at_its_cadence_and_within_its_hours()
    {
        var desk = await PublishedAsync(7, null, Live);

        int[] written =
        [
            await TickAsync(desk, "14:29:59", "14:29:00Z,A,51,,,,"),
            await TickAsync(desk, "14:30:00"),
            await TickAsync(desk, "14:30:14", "14:30:10Z,A,60,,,,"),
            await TickAsync(desk, "14:30:15", "14:30:15Z,A,54,,,,"),
            await TickAsync(desk, "14:30:30"),
            await TickAsync(desk, "15:00:00", "09:59:00-05:00,B,44,,,,"),
            await TickAsync(desk, "21:00:01"),
            await TickAsync(desk, "21:00:20", "21:00:00Z,B,48,,,,", "21:00:05Z,B,40,,,,"),
            await TickAsync(desk, "21:02:00", "21:00:00Z,A,40,,,,"),
        ];

        Assert.Equal([0, 1, 0, 1, 0, 1, 0, 1, 0], written);
        Assert.Equal((101m, 104m, 98m, 102m), await BarAsync(desk));
        Assert.Equal(Each(7, _ => 100), await desk.LevelsAsync("duo"));
        var row = (
            await desk.Store.Account.Intraday.GetEntityAsync<Azure.Data.Tables.TableEntity>("duo", "2024-03-08", cancellationToken: Token)
        ).Value;
        Assert.Equal(
            (true, 102d, "102.0000000000"),
            (row.GetBoolean("Indicative"), row.GetDouble("PR_USD_Last"), row.GetString("PR_USD_Last_Exact"))
        );

        await desk.DropAndRunAsync(Close(7, "A", 52), Prices(8, 8));
        Assert.Equal(0, await TickAsync(desk, "21:00:40", "21:00:00Z,A,55,,,,"));
        Assert.Equal((101m, 104m, 98m, 102m), await BarAsync(desk));
    }

    [Fact]
    public async Task Late_wild_early_and_stale_quotes_do_no_harm()
    {
        var desk = await PublishedAsync(7, null, Live);
        await desk.DropAndRunAsync(Actions("2024-03-08,B,split,,5,4,,"));

        // B's quote is from before the hours, and does not show its split yet.
        await TickAsync(desk, "15:00:00", "15:00:00Z,A,52,,,,", "09:00:00Z,B,50,,,,");
        await TickAsync(desk, "15:01:00", "14:45:00Z,A,45,,,,");
        await TickAsync(desk, "15:02:00", "15:02:00Z,A,5200,,,,", "20:00:00Z,A,41,,,,", "20:00:01Z,A,42,,,,", "20:00:02Z,A,43,,,,");

        Assert.Equal((102m, 102m, 102m, 102m), await BarAsync(desk));
        Assert.Equal(
            (2, 1, 1, At("15:00:00")),
            await DayAsync(desk) is { } day ? (day.Constituents, day.Quoted, day.Doubted, day.QuotedAt) : default
        );
    }

    [Fact]
    public async Task Trading_after_the_hours_leaves_the_closing_value_alone()
    {
        var desk = await PublishedAsync(7, null, Live);

        await TickAsync(desk, "21:00:01", "21:00:00Z,A,54,,,,", "21:00:00Z,B,48,,,,");
        await TickAsync(desk, "21:01:00", [.. Enumerable.Range(1, 90).Select(second => $"21:{second / 60:00}:{second % 60:00}Z,A,58,,,,")]);

        Assert.Equal((102m, 102m, 102m, 102m), await BarAsync(desk));
    }

    [Fact]
    public async Task A_feed_whose_clock_is_a_little_fast_still_counts()
    {
        var desk = await PublishedAsync(7, null, Live);

        await TickAsync(desk, "15:00:00", "15:00:00Z,B,48,,,,", "15:00:05Z,A,52,,,,", "15:00:06Z,A,53,,,,", "15:00:07Z,A,54,,,,");

        Assert.Equal(54m + 48m, (await BarAsync(desk)).Last);
    }

    [Fact]
    public async Task Files_that_are_too_many_for_one_sweep_are_read_by_the_next()
    {
        var desk = await Desk.OpenAsync();
        await desk.DropAsync([.. Enumerable.Range(0, 25).Select(at => ($"quotes/{at}.csv", Rows($"15:00:00Z,S{at},50,,,,")))]);
        var quotes = new Quotes(desk.Services);

        await quotes.SweepAsync(Token);
        await quotes.SweepAsync(Token);

        Assert.Equal(25, (await quotes.BookAsync(Token)).Quotes.Count);
    }

    [Fact]
    public async Task An_index_that_is_behind_has_no_value_and_says_so_once()
    {
        var desk = await PublishedAsync(6, null, Live);
        await TickAsync(desk, "15:00:00", "15:00:00Z,A,52,,,,");
        desk.Logged.Clear();
        var valuer = new Valuer(desk.Services);

        await valuer.TickAsync(Token);
        desk.Clock.Advance(TimeSpan.FromMinutes(1));
        await valuer.TickAsync(Token);
        Assert.Equal(
            ["No intraday value: duo on 2024-03-08. It has not published 2024-03-07, so the opening basket is not known."],
            desk.Logged
        );

        await desk.DropAndRunAsync(Prices(7, 7));
        desk.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(1, await valuer.TickAsync(Token));
    }

    [Fact]
    public async Task Dropped_quotes_are_swept_up_and_a_bad_file_is_refused_whole()
    {
        var desk = await PublishedAsync(7, null, Live);
        await desk.DropAsync(
            ("feed/quotes/now.csv", "Timestamp;Security;Last\r\n08.03.2024 15:00:00;A;52,5\r\n"),
            ("quotes-bad.csv", Header + "2024-03-08T15:00:00Z,B,49,,,,\n2024-03-08,A,50,,,,\n")
        );
        var quotes = new Quotes(desk.Services);

        await quotes.SweepAsync(Token);
        await quotes.SweepAsync(Token);
        await TickAsync(desk, "15:00:00");

        Assert.Equal(102.5m, (await BarAsync(desk)).Last);
        Assert.Contains(
            "quotes-bad.csv, line 3, time:",
            Assert.Single(desk.Logged, line => line.StartsWith("Quotes refused", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
        Assert.Equal(0, (await desk.RunAsync()).FilesTaken);
    }

    [Fact]
    public async Task The_command_replays_a_file_and_stores_nothing()
    {
        var desk = await PublishedAsync(7, null, Live);
        var path = Path.Combine(Path.GetTempPath(), $"sindex-{Guid.NewGuid():N}.csv");
        await File.WriteAllTextAsync(
            path,
            Rows("20:00:00Z,A,53,,,,", "15:00:01Z,A,70,,,,", "15:00:02Z,A,51,,,,", "16:00:00Z,B,45,,,,", "22:00:00Z,A,40,,,,"),
            Token
        );
        var (exit, output, _) = await desk.SindexAsync("intraday", "duo", "--replay", path);
        File.Delete(path);

        Assert.Equal(
            (0, "101.0000000000,101.0000000000,96.0000000000,98.0000000000,true"),
            (exit, string.Join(',', output.Split('\n')[1].Split(',')[4..9]))
        );
        Assert.Equal(0, (await desk.SindexAsync("intraday", "duo", "--sample")).Exit);
        Assert.Contains(
            "There are no values.",
            (await desk.SindexAsync("intraday", "duo", "--date", March(8))).Errors,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("2024-03-08 15:00:00Z")]
    [InlineData("2024-03-08 10:00:00 -05:00")]
    [InlineData("8 March 2024 3:00 PM")]
    [InlineData("1709910000000")]
    public void A_time_is_read_however_it_is_spelt(string time) =>
        Assert.Equal(
            [At("15:00:00"), At("15:00:00")],
            QuoteFile
                .Read(
                    new VendorFile("quotes.csv", () =>
                        new MemoryStream(Encoding.UTF8.GetBytes($"{Header}{time},A,51,,,,\n{time},B,49,,,,\n"))
                    )
                )
                .Select(quote => quote.Time)
        );

    [Theory]
    [InlineData("2024-03-07T23:59:59Z", null)]
    [InlineData("2024-03-08T00:00:00Z", "2024-03-08")]
    [InlineData("2024-03-08T21:00:00Z", "2024-03-08")]
    [InlineData("2024-03-10T22:59:59Z", null)]
    [InlineData("2024-03-10T23:00:00Z", "2024-03-11")]
    [InlineData("2024-03-11T20:30:00Z", null)]
    public void Hours_that_begin_the_evening_before_follow_the_change_of_the_clocks(string now, string? day) =>
        Assert.Equal(
            day is null ? null : Desk.Date(day),
            Hours
                .At(
                    new IntradayRules([], new(19, 0), new(16, 0), "America/New_York"),
                    DateTimeOffset.Parse(now, CultureInfo.InvariantCulture)
                )
                ?.Day
        );

    [Fact]
    public void The_book_is_the_same_in_any_order_and_with_any_repeats() =>
        Gen.Select(Gen.Int[0, 15], Gen.Int[1, 3], Gen.OneOfConst("A", "B"), (step, price, id) =>
                new LiveQuote(At("15:00:00").AddSeconds(20 * step), price) { Security = Security.Of(id) }
            )
            .Array[0, 20]
            .SelectMany(quotes => Gen.Shuffle(quotes.Concat(quotes).ToArray()).Select(shuffled => (quotes, shuffled)))
            .ForAll(
                (quotes, shuffled) =>
                    shuffled
                        .Aggregate(QuoteBook.Empty, (book, quote) => book.With([quote]))
                        .Quotes.SequenceEqual(QuoteBook.Empty.With(quotes).Quotes)
            );

    private static DateTimeOffset At(string time) => DateTimeOffset.Parse($"2024-03-08T{time}Z", CultureInfo.InvariantCulture);

    private static string Rows(params string[] rows) => Header + string.Concat(rows.Select(row => $"2024-03-08T{row}\n"));

    /// <summary>Takes quotes in at a time, and then values with a worker that remembers nothing.</summary>
    private static async Task<int> TickAsync(Desk desk, string time, params string[] rows)
    {
        desk.Clock = new FakeTimeProvider(At(time));
        await new Quotes(desk.Services).TakeAsync(
            new VendorFile("quotes.csv", () => new MemoryStream(Encoding.UTF8.GetBytes(Rows(rows)))),
            Token
        );
        return await new Valuer(desk.Services).TickAsync(Token);
    }

    private static async Task<IntradayDay?> DayAsync(Desk desk) =>
        await desk.Store.Intraday.ReadAsync("duo", DateOnly.MinValue, DateOnly.MaxValue, Token).SingleOrDefaultAsync(Token);

    private static async Task<(decimal Open, decimal High, decimal Low, decimal Last)> BarAsync(Desk desk) =>
        (await DayAsync(desk))!
            .Bars.Where(bar => bar.Series.Return == ReturnType.PR)
            .Select(bar => (bar.Open, bar.High, bar.Low, bar.Last))
            .Single();
}
