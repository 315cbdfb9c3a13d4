using System.Security.Cryptography;
using System.Text;
using Azure;
using Azure.Data.Tables;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests;

public class AuditTests
{
    [Fact]
    public async Task An_audit_shows_the_basket_the_divisor_and_the_files_behind_a_level()
    {
        var desk = await PublishedAsync(4);
        var prices = Prices(5, 5, _ => (33, 50, 40));
        await desk.DropAndRunAsync(prices, Actions("2024-03-05,A,special_dividend,20,,,,"));
        await desk.DropAndRunAsync(Prices(6, 6, _ => (33, 50, 40)));

        var audit = await AuditViews.AuditAsync(await desk.HistoryAsync("duo"), Desk.Date(March(5)), default);

        // 830 ÷ 8, once 200 has been paid out of 1,000.
        Assert.Equal([103.75m, 8m], audit["levels"].Rows[0][2..]);
        Assert.Equal(
            [("B", 50m, 1m, 10m), ("A", 33m, 1m, 10m)],
            audit["constituents"].Rows.Select(row => ((string)row[1]!, (decimal)row[5]!, (decimal)row[7]!, (decimal)row[8]!))
        );
        Assert.Equal(
            "A special_dividend 10 8",
            string.Join(
                ' ',
                audit["adjustments"].Rows.Single().Where((_, at) => at is 1 or 2 or 4 or 5).Select(Formats.Published.Sheet.TextOf)
            )
        );
        Assert.Equal(["securities.csv", "compositions.csv", "prices-05-05.csv", "actions.csv"], audit["files"].Rows.Select(row => row[0]));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(prices.Item2))), audit["files"].Rows[2][1]);
        Assert.StartsWith("2 (", (string)audit["basis"].Rows.Single(row => Equals(row[0], "data version"))[1]!);
        Assert.Contains(
            "last one before it is on 2024-03-01",
            (
                await Assert.ThrowsAsync<NotFoundException>(async () =>
                    await AuditViews.AuditAsync(await desk.HistoryAsync("duo"), Desk.Date(March(2)), default)
                )
            ).Message
        );
    }

    [Theory]
    [InlineData("2024-03-04", "PR_USD_Exact", "100.0000000001", "has been edited")]
    [InlineData("2024-03-04", "TR_USD", 100.01, "has been edited")]
    [InlineData("2024-03-02", "PR_USD", 100.0, "no run published")]
    [InlineData("2024-03-04", null, null, "the table has no level")]
    public async Task Verify_notices_what_was_done_to_the_table_and_can_repair_it(
        string date,
        string? property,
        object? value,
        string message
    )
    {
        var desk = await PublishedAsync(5);
        var table = new TableClient(desk.Connection, "levels");
        await (
            property is null
                ? table.DeleteEntityAsync("duo", date, ETag.All)
                : table.UpsertEntityAsync(new TableEntity("duo", date) { [property] = value })
        );

        var error = await Assert.ThrowsAsync<IndexException>(() => desk.VerifyAsync("duo"));

        Assert.StartsWith($"duo, {date}: ", error.Message);
        Assert.Contains(message, error.Message);
        Assert.Equal(0, (await desk.SindexAsync("verify", "--repair")).Exit);
        Assert.Equal(Each(5, _ => 100), await desk.LevelsAsync("duo", "TR_USD"));
        Assert.Equal(1, (await desk.DaysAsync("duo"))[^1].Revision);
    }

    [Fact]
    public async Task An_edited_input_is_noticed()
    {
        var desk = await PublishedAsync(5);
        var partition = (await desk.Store.Market.CurrentAsync(default)).HashOf(
            Engine.Market.Feed.Prices,
            Engine.Market.Month.Of(Desk.Date(March(1)))
        );
        var blob = desk.Store.Account.State.GetBlobClient($"objects/{partition}");
        var bytes = (await blob.DownloadContentAsync()).Value.Content.ToArray();
        bytes[^6]++;
        await blob.UploadAsync(new BinaryData(bytes), overwrite: true);

        Assert.Contains("missing or damaged", (await Assert.ThrowsAsync<IndexException>(() => desk.VerifyAsync("duo"))).Message);
    }
}
