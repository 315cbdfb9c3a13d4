using System.Diagnostics;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Files;

namespace ServerlessIndex.Benchmarks.Calculation;

internal sealed class Ingest : IBenchmark
{
    private const int Rounds = 7;

    public string Name => "ingest";

    public string Work => "12.6 million price rows in one file, from the vendor container to a data version, on Azurite";

    public async Task RunAsync(Scorecard score)
    {
        var prices = Path.Combine(new SeededMarket(5000, SeededMarket.TenYears).Folder(), "prices.csv");
        var rounds = new List<Round>();
        while (rounds.Count < Rounds)
            rounds.Add(await RoundAsync(prices));
        rounds.Sort((a, b) => a.Ratio.CompareTo(b.Ratio));
        var median = rounds[Rounds / 2];
        score.Figure("the file", new FileInfo(prices).Length / 1e6, "MB");
        score.Figure("its upload", median.Upload, "s");
        score.Figure("Sep sums the closes, warm", median.Sep, "s");
        score.Figure("sindex run", median.Run);
        score.AtMost("against Sep plus the upload", median.Ratio, 3);
        score.Figure("  in the best round", rounds[0].Ratio);
        score.Figure("  in the worst", rounds[^1].Ratio);
        score.AtMost("memory", rounds.Max(round => round.Run.Megabytes), 1000, "MB");
    }

    private static async Task<Round> RoundAsync(string prices)
    {
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        var store = new Store(Account.From(azurite.ConnectionString));
        await store.ReadyAsync();

        // As a vendor's own tool would put it there, so that the run has to fetch it and keep its bytes too.
        var clock = Stopwatch.StartNew();
        await store
            .Account.Vendor.GetBlobClient("prices.csv")
            .UploadAsync(prices, new Azure.Storage.Blobs.Models.BlobUploadOptions { TransferOptions = RawFiles.Transfer });
        var (upload, sep) = (clock.Elapsed.TotalSeconds, Yardsticks.SepSeconds(prices));
        var run = Child.Sindex(["run", "--connection", azurite.ConnectionString]);
        return (await store.Market.CurrentAsync(default)).LastPriceDate is null
            ? throw new InvalidOperationException($"The file was not taken in: {run.Output}")
            : new Round(upload, sep, run);
    }

    private sealed record Round(double Upload, double Sep, Usage Run)
    {
        public double Ratio => Run.Seconds / (Sep + Upload);
    }
}
