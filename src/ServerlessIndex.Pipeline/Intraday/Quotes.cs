using Azure;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Storage.Files;

namespace ServerlessIndex.Pipeline.Intraday;

/// <param name="Early">Quotes that were left out because their time has not come.</param>
internal sealed record QuotesTaken(int Taken, int Early);

/// <summary>Takes quotes in. They are no part of the market data: they have no versions, and no level rests on them.</summary>
internal sealed class Quotes(Services services)
{
    private const string Name = "quotes";

    // The rest wait for the next sweep, so that a backlog never keeps the newest snapshot waiting.
    private const int MostFilesInASweep = 20;
    private static readonly TimeSpan ClockError = TimeSpan.FromSeconds(30);
    private readonly HashSet<(string, ETag?)> swept = [];

    public async Task<QuoteBook> BookAsync(CancellationToken cancellation) =>
        (await services.Store.Documents.ReadAsync<QuoteBook>(Name, cancellation)).Value ?? QuoteBook.Empty;

    /// <exception cref="FileRefusedException">Anything is wrong with the file. None of it is then taken.</exception>
    public Task<QuotesTaken> TakeAsync(VendorFile file, CancellationToken cancellation) => TakeAsync(QuoteFile.Read(file), cancellation);

    /// <summary>A quote from the future is left out, or it would crowd out the true ones until its time came.</summary>
    public async Task<QuotesTaken> TakeAsync(IReadOnlyList<LiveQuote> quotes, CancellationToken cancellation)
    {
        var limit = services.Clock.GetUtcNow() + ClockError;
        var timely = quotes.Where(quote => quote.Time <= limit).ToList();
        if (timely.Count > 0)
            await services.Store.Documents.UpdateAsync<QuoteBook>(
                Name,
                book => Task.FromResult((book ?? QuoteBook.Empty).With(timely)),
                cancellation
            );
        return new QuotesTaken(timely.Count, quotes.Count - timely.Count);
    }

    /// <summary>Takes in a blob of the <c>vendor</c> container, unless it is gone. What is wrong with it goes to the log.</summary>
    public async Task NoticeAsync(string name, CancellationToken cancellation)
    {
        try
        {
            using var blob = (
                await services.Store.Account.Vendor.GetBlobClient(name).DownloadStreamingAsync(cancellationToken: cancellation)
            ).Value;
            if (blob.Details.ContentLength > QuoteFile.MostBytes)
                throw new FileRefusedException(
                    name,
                    $"it is over {QuoteFile.MostBytes >> 20} MiB, which is the limit for quotes. Send the latest snapshot alone."
                );
            var bytes = await BinaryData.FromStreamAsync(blob.Content, cancellation);
            if (await TakeAsync(new VendorFile(name, bytes.ToStream), cancellation) is { Early: > 0 and var early })
                services.Log.LogWarning("Quotes left out: {File} has {Count} from the future. Check their time zone.", name, early);
        }
        catch (FileRefusedException refusal)
        {
            services.Log.LogWarning("Quotes refused: {Reason}", refusal.Message);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            services.Log.LogDebug("{File} was deleted before its quotes were read", name);
        }
    }

    /// <summary>Where storage sends no events, takes in the quote files that this object has not read yet, newest first.</summary>
    public async Task SweepAsync(CancellationToken cancellation)
    {
        var blobs = await services
            .Store.Account.Vendor.GetBlobsAsync(new GetBlobsOptions { Prefix = VendorContainer.QuotesPrefix }, cancellation)
            .Where(blob => VendorContainer.IsQuotes(blob.Name))
            .OrderByDescending(blob => blob.Properties.LastModified)
            .ToListAsync(cancellation);
        swept.IntersectWith(blobs.Select(blob => (blob.Name, blob.Properties.ETag)));
        foreach (var blob in blobs.Where(blob => !swept.Contains((blob.Name, blob.Properties.ETag))).Take(MostFilesInASweep))
        {
            await NoticeAsync(blob.Name, cancellation);
            swept.Add((blob.Name, blob.Properties.ETag));
        }
    }
}
