using System.Security.Cryptography;
using System.Text;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests.Storage;

public class RawFileTests
{
    [Fact]
    public async Task A_file_of_several_blocks_is_fetched_once_and_kept_whole_under_its_hash()
    {
        var desk = await PublishedAsync(1);
        var others = Enumerable.Range(0, 5_000).Select(number => $"an-id-that-is-long-enough-to-fill-a-file-{number}").ToList();
        var filler = Weekdays(100).SelectMany(day => others.Select(id => $"{day.AddYears(-1):yyyy-MM-dd},{id},12.5\n"));
        var large = $"date,security,close\n{March(4)},A,53\n{string.Concat(filler)}{March(4)},B,51\n";
        Assert.True(large.Length > 16 << 20);
        await desk.UploadAsync("prices-large.csv", large);
        await desk.UploadAsync("prices-small.csv", Prices(5, 5, _ => (54, 52, 40)).Item2);
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);

        await new Desk(proxy.ConnectionString).RunAsync();

        Assert.Equal([100m, 53m + 51m, 54m + 52m], await desk.LevelsAsync("duo"));
        var kept = $"raw/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(large)))}";
        Assert.Equal(large, (await desk.Store.Account.State.GetBlobClient(kept).DownloadContentAsync()).Value.Content.ToString());
        Assert.InRange(proxy.TakeCalls().Sum(call => call.BytesRead), large.Length, large.Length * 1.2);
    }
}
