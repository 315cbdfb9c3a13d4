using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace ServerlessIndex.Storage.Blobs;

/// <summary>A document as it was read. Both are null when there is none.</summary>
internal readonly record struct Tagged<T>(T? Value, ETag? Tag)
    where T : class;

/// <summary>The few blobs that change. Each is replaced whole, and only if nobody has replaced it since it was read.</summary>
internal sealed class Documents(BlobContainerClient container)
{
    public async Task<Tagged<T>> ReadAsync<T>(string name, CancellationToken cancellation)
        where T : class
    {
        try
        {
            var blob = (await container.GetBlobClient(name).DownloadContentAsync(cancellation)).Value;
            return new Tagged<T>(StoredJson.Decode<T>(name, blob.Content.ToArray()), blob.Details.ETag);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return default;
        }
    }

    /// <summary>
    /// Returns the new tag, or null if the document has changed. That may be this very write, applied once already with its reply lost,
    /// so the caller reads again and assumes nothing.
    /// </summary>
    public async Task<ETag?> TryWriteAsync<T>(string name, T value, ETag? read, CancellationToken cancellation)
    {
        var options = new BlobUploadOptions { Conditions = read is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = read } };
        try
        {
            return (await container.GetBlobClient(name).UploadAsync(new BinaryData(StoredJson.Encode(value)), options, cancellation))
                .Value
                .ETag;
        }
        catch (RequestFailedException error) when (error.Status is 409 or 412)
        {
            return null;
        }
    }

    /// <param name="change">May be given its own result, and must then leave it as it is.</param>
    public async Task<T> UpdateAsync<T>(string name, Func<T?, Task<T>> change, CancellationToken cancellation)
        where T : class
    {
        while (true)
        {
            var (before, tag) = await ReadAsync<T>(name, cancellation);
            var after = await change(before);
            if (StoredJson.Same(before, after) || await TryWriteAsync(name, after, tag, cancellation) is not null)
                return after;
        }
    }
}
