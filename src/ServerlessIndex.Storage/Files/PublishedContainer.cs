using System.Globalization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Files;

/// <summary>The CSV files for readers. Each notes the edition that wrote it, so that a slower writer cannot undo a later one.</summary>
internal sealed class PublishedContainer(BlobContainerClient container)
{
    public const string ContentType = "text/csv; charset=utf-8";
    private const string EditionKey = "edition";
    private const string HashKey = "hash";

    /// <summary>Returns whether it wrote. It leaves alone a file that has these bytes already, or is of a later edition.</summary>
    /// <param name="expected">Whether the file is likely to exist. A wrong guess costs one call.</param>
    public async Task<bool> WriteAsync(string path, byte[] bytes, long edition, bool expected, CancellationToken cancellation)
    {
        var (blob, hash) = (container.GetBlobClient(path), ObjectStore.HashOf(bytes));
        for (; ; expected = true)
        {
            var found = expected ? await FindAsync(blob, cancellation) : null;
            if (
                found is not null
                && (EditionOf(found) > edition || (found.Metadata.TryGetValue(HashKey, out var theirs) && theirs == hash))
            )
                return false;
            var options = new BlobUploadOptions
            {
                HttpHeaders = new BlobHttpHeaders { ContentType = ContentType },
                Metadata = new Dictionary<string, string>
                {
                    [EditionKey] = edition.ToString(CultureInfo.InvariantCulture),
                    [HashKey] = hash,
                },
                Conditions = found is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = found.ETag },
            };
            if (await UnlessChangedAsync(blob.UploadAsync(new BinaryData(bytes), options, cancellation)))
                return true;
        }
    }

    /// <summary>Returns whether it deleted. It leaves alone a file of a later edition.</summary>
    public async Task<bool> DeleteAsync(string path, long edition, CancellationToken cancellation)
    {
        var blob = container.GetBlobClient(path);
        while (await FindAsync(blob, cancellation) is { } found && EditionOf(found) <= edition)
        {
            if (
                await UnlessChangedAsync(
                    blob.DeleteIfExistsAsync(conditions: new() { IfMatch = found.ETag }, cancellationToken: cancellation)
                )
            )
                return true;
        }

        return false;
    }

    public IAsyncEnumerable<BlobItem> ListAsync(string prefix, CancellationToken cancellation) =>
        container.GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }, cancellation);

    public async Task<BlobDownloadResult?> ReadAsync(string path, CancellationToken cancellation)
    {
        try
        {
            return await container.GetBlobClient(path).DownloadContentAsync(cancellation);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    private static long EditionOf(BlobProperties blob) =>
        blob.Metadata.TryGetValue(EditionKey, out var text) && long.TryParse(text, CultureInfo.InvariantCulture, out var edition)
            ? edition
            : 0;

    private static async Task<BlobProperties?> FindAsync(BlobClient blob, CancellationToken cancellation)
    {
        try
        {
            return await blob.GetPropertiesAsync(cancellationToken: cancellation);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    /// <summary>A lease or a retention policy also answers 409 or 412, and no second try would get past it.</summary>
    private static async Task<bool> UnlessChangedAsync(Task call)
    {
        try
        {
            await call;
            return true;
        }
        catch (RequestFailedException error)
            when (error.ErrorCode == BlobErrorCode.ConditionNotMet || error.ErrorCode == BlobErrorCode.BlobAlreadyExists)
        {
            return false;
        }
    }
}
