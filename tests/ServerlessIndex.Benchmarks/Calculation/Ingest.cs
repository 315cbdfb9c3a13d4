using System.Diagnostics;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Files;

namespace ServerlessIndex.Benchmarks.Calculation;

internal sealed class Ingest : IBenchmark
{
    public string Name => "ingest";

    public string Work => "12.6 million price rows in one file, from the vendor container to a data version, on Azurite";

    public async Task RunAsync(Scorecard score)
    {
        var prices = Path.Combine(new SeededMarket(5000, SeededMarket.TenYears).Folder(), "prices.csv");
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
        if ((await store.Market.CurrentAsync(default)).LastPriceDate is null)
            throw new InvalidOperationException($"The file was not taken in: {run.Output}");
        score.Figure("the file", new FileInfo(prices).Length / 1e6, "MB");
        score.Figure("its upload", upload, "s");
        score.Figure("Sep sums the closes, warm", sep, "s");
        score.Figure("sindex run", run);
        score.AtMost("against Sep plus the upload", run.Seconds / (sep + upload), 3);
        score.AtMost("memory", run.Megabytes, 1000, "MB");
    }
}
