using System.IO.Compression;
using ServerlessIndex.Engine;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;
using ServerlessIndex.Web.Api;

namespace ServerlessIndex.Web.Tests.Api;

public class LevelTests(SharedSite shared)
{
    private const string Levels = "/api/indices/pair/levels";

    [Fact]
    public async Task A_ticker_gives_one_series_with_every_digit()
    {
        var answer = await (await shared.OpenAsync()).Reader.GetAsync("/api/indices/PAIR/levels?from=2024-02-23&to=2024-02-26");
        Assert.Equal(["2024-02-23 PR 100.5 2", "2024-02-26 PR 101 2"], answer.Json.Rows("levels", "date", "return", "level", "divisor"));
        Assert.Contains("\"level\":100.500000000000000,", answer.Text);
    }

    [Fact]
    public async Task Pages_hold_whole_days_and_join_up()
    {
        var (reader, rows, sizes) = ((await shared.OpenAsync()).Reader, new List<string>(), new List<int>());
        for (var next = $"{Levels}?limit=5&to=2024-03-07"; next is not null;)
        {
            var page = await reader.GetAsync(next);
            next = (string?)page.Json["next"];
            Assert.Equal(next is null ? null : $"<{next}>; rel=\"next\"", page.Header("Link"));
            rows.AddRange(page.Json.Rows("levels", "date", "return"));
            sizes.Add(page.Json.Rows("levels").Length);
        }

        Assert.Equal([10, 10, 2], sizes);
        Assert.Equal(SmallMarket.Days[..^1].SelectMany(day => new[] { $"{day.Iso()} PR", $"{day.Iso()} TR" }), rows);
    }

    [Fact]
    public async Task CSV_is_what_the_command_prints()
    {
        var site = await shared.OpenAsync();
        var printed = (await Desk.CommandAsync("levels", "pair", "--format", "csv", "--connection", site.Connection)).Out;
        Assert.Equal(printed, (await site.Reader.GetAsync($"{Levels}?format=csv")).Text);
        Assert.Equal(printed, (await site.Reader.GetAsync(Levels, ("Accept", "application/json;q=0.5, text/csv"))).Text);
        Assert.StartsWith("{", (await site.Reader.GetAsync(Levels)).Text);
    }

    [Fact]
    public async Task An_unchanged_reply_is_not_sent_again()
    {
        var reader = (await shared.OpenAsync()).Reader;
        var first = await reader.GetAsync(Levels);
        var again = await reader.GetAsync(Levels, ("If-None-Match", $"\"other\", {first.Header("ETag")}"));
        Assert.Equal((304, ""), (again.Status, again.Text));
        Assert.Equal(200, (await reader.GetAsync($"{Levels}?format=csv", ("If-None-Match", first.Header("ETag")!))).Status);
        Assert.Equal(first.Header("ETag"), (await reader.SendAsync("HEAD", Levels)).Header("ETag"));

        var packed = await reader.GetAsync(Levels, ("Accept-Encoding", "gzip"));
        using var unpacked = new StreamReader(
            new GZipStream(new MemoryStream(await packed.Message.Content.ReadAsByteArrayAsync()), CompressionMode.Decompress)
        );
        Assert.Equal(first.Text, await unpacked.ReadToEndAsync());
    }

    [Fact]
    public async Task A_restated_day_keeps_what_it_said()
    {
        var reader = (await shared.OpenAsync()).Reader;
        var revisions = await reader.ReadAsync("/api/indices/pair/revisions");
        Assert.Equal(
            ["2024-03-07 1 PR_USD 105", "2024-03-07 1 TR_USD 105"],
            revisions.Rows("revisions", "date", "revision", "series", "level")
        );
        const string Day = "/api/indices/PAIR/levels?from=2024-03-07&to=2024-03-07";
        Assert.Equal(["106 2"], (await reader.ReadAsync(Day)).Rows("levels", "level", "revision"));
        var then = ((DateTimeOffset)revisions["revisions"]![0]!["replaced_at"]!).AddMilliseconds(-1).UtcDateTime;
        Assert.Equal(["105 1"], (await reader.ReadAsync($"{Day}&as_of={then:O}")).Rows("levels", "level", "revision"));
    }

    [Fact]
    public async Task Callers_share_a_read_but_never_one_that_began_before_they_asked()
    {
        var (reads, count) = (new TaskCompletionSource<int>[] { new(), new() }, 0);
        var sharing = new SharedReads<int>(_ => reads[count++].Task);
        var (first, second, third) = (sharing.ReadAsync("a", default), sharing.ReadAsync("a", default), sharing.ReadAsync("a", default));

        reads[0].SetException(new TimeoutException());
        await Assert.ThrowsAsync<TimeoutException>(() => first);
        reads[1].SetResult(2);
        Assert.Equal((2, 2, 2), (await second, await third, count));
    }

    [Fact]
    public async Task Levels_are_read_once_for_each_publication_and_never_kept_during_one()
    {
        var (cache, gate, reads) = (new LevelCache(), new TaskCompletionSource(), 0);
        Task<string> Get(IndexHead head) => cache.GetAsync(head, "pair", ReadAsync, _ => 1);

        var together = Task.WhenAll(Get(new() { Sequence = 1 }), Get(new() { Sequence = 1 }));
        gate.SetResult();
        Assert.Equal(["read 1", "read 1"], await together);
        var publishing = new IndexHead { Sequence = 2, Outbox = new Outbox(default, "run") };
        Assert.Equal(
            ["read 1", "read 2", "read 3", "read 4", "read 4"],
            [
                await Get(new() { Sequence = 1 }),
                await Get(publishing),
                await Get(publishing),
                await Get(new() { Sequence = 2 }),
                await Get(new() { Sequence = 2 }),
            ]
        );

        async Task<string> ReadAsync()
        {
            await gate.Task;
            return $"read {++reads}";
        }
    }
}
