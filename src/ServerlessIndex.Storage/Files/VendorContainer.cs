using System.Collections.Concurrent;
using System.Globalization;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Files;

/// <summary>
/// The <c>vendor</c> container. A file's bytes are copied and queued as soon as it is noticed, and read from that copy, so what happens
/// to the blob afterwards does not matter.
/// </summary>
internal sealed class VendorContainer(BlobContainerClient container, RawFiles raw, FileLedger ledger)
{
    /// <summary>A drop puts quotes under this, so that they can be found without listing every other file.</summary>
    public const string QuotesPrefix = "quotes";

    // Marks a blob as part of a drop, which queues its files together once all are there.
    private const string DropMark = "sindexdrop";
    private const int SweepPage = 900;
    private const int LongestName = 1024;
    private static readonly TimeSpan LongestDrop = TimeSpan.FromMinutes(30);

    public RawFiles Raw => raw;

    public static bool IsQuotes(string name) => !VendorReader.IsIgnored(name) && VendorReader.IsQuotes(name);

    public static void CheckName(string name)
    {
        if (
            name.Length > LongestName
            || name.Any(letter => char.IsControl(letter) || letter == '\\')
            || name.Split('/').Any(part => part.Length == 0 || part.EndsWith('.'))
        )
            throw new IndexException(
                $"\"{name}\" cannot name a vendor file. Use a relative path with forward slashes, in which no part is empty or ends in a dot."
            );
    }

    /// <summary>Uploads files as one delivery, in which a later one corrects an earlier one.</summary>
    public async Task DropAsync(IReadOnlyList<VendorFile> files, Action<int>? uploaded, CancellationToken cancellation)
    {
        files =
        [
            .. files.Select(file =>
                IsQuotes(file.Path) && !file.Path.StartsWith(QuotesPrefix, StringComparison.Ordinal)
                    ? file with
                    {
                        Path = $"{QuotesPrefix}/{file.Path}",
                    }
                    : file
            ),
        ];
        foreach (var file in files)
            CheckName(file.Path);
        var time = await NowAsync(cancellation);
        var replaced = new ConcurrentBag<DateTimeOffset>();
        await EachAsync(
            files,
            async file =>
            {
                if (await FindAsync(file.Path, cancellation) is not { } blob)
                    return;
                replaced.Add(Stamps.TimeOf(blob.Drop?.Stamp ?? Stamps.OfBlob(blob.Modified)).AddMilliseconds(1));
                await QueueAsync([blob], null, cancellation);
            },
            cancellation
        );
        time = replaced.Append(time).Max();

        var (arrivals, done) = (new ConcurrentBag<(Arrival File, string)>(), 0);
        await EachAsync(
            files.Index(),
            async place =>
            {
                var (file, stamp) = (place.Item, Stamps.Of(time, place.Index));
                await using var bytes = file.Open();
                var options = new BlobUploadOptions { TransferOptions = RawFiles.Transfer };
                var hash = IsMarketData(file.Path) ? await raw.KeepAsync(bytes, cancellation) : null;
                if (hash is not null)
                    options.Metadata = new Dictionary<string, string> { [DropMark] = FormattableString.Invariant($"{stamp}-{hash}") };
                var size = bytes.Length;
                bytes.Position = 0;
                var tag = (await container.GetBlobClient(file.Path).UploadAsync(bytes, options, cancellation)).Value.ETag;
                if (hash is not null)
                    arrivals.Add((new Arrival(file.Path, hash, size, stamp) { KeptAt = time }, tag.Bare()));
                uploaded?.Invoke(Interlocked.Increment(ref done));
            },
            cancellation
        );
        await ledger.QueueAsync([.. arrivals.OrderBy(arrival => arrival.File.Stamp)], cancellation);
    }

    /// <summary>Queues a blob that an event named, unless it has been queued already or is gone.</summary>
    public async Task NoticeAsync(string name, CancellationToken cancellation)
    {
        if (await FindAsync(name, cancellation) is { } blob)
            await QueueAsync([blob], null, cancellation);
    }

    /// <summary>Queues every new blob in the container.</summary>
    public async Task ScanAsync(SpareCopy spare, CancellationToken cancellation)
    {
        string? position = null;
        do position = await ScanPageAsync(position, spare, cancellation);
        while (position is not null);
    }

    /// <summary>Looks at one page of the container, a different one each time, for files whose event never came.</summary>
    public async Task SweepAsync(CancellationToken cancellation)
    {
        var position = await ledger.SweepPositionAsync(cancellation);
        if (await ScanPageAsync(position, null, cancellation) is var next && next != position)
            await ledger.SetSweepPositionAsync(next, cancellation);
    }

    private static bool IsMarketData(string name) => !VendorReader.IsIgnored(name) && !VendorReader.IsQuotes(name);

    private static Task EachAsync<T>(IEnumerable<T> items, Func<T, Task> work, CancellationToken cancellation) =>
        Parallel.ForEachAsync(items, new ParallelOptions { MaxDegreeOfParallelism = 4, CancellationToken = cancellation }, (item, _) =>
            new ValueTask(work(item))
        );

    /// <summary>This machine's time if it agrees with storage's, since a slow clock would make a correction look old.</summary>
    private async Task<DateTimeOffset> NowAsync(CancellationToken cancellation)
    {
        var theirs = (await container.GetPropertiesAsync(cancellationToken: cancellation)).GetRawResponse().Headers.Date;
        var ours = DateTimeOffset.UtcNow;
        return theirs is { } second && (ours < second || ours > second.AddSeconds(2)) ? second.AddSeconds(1) : ours;
    }

    private async Task<Blob?> FindAsync(string name, CancellationToken cancellation)
    {
        try
        {
            var found = (await container.GetBlobClient(name).GetPropertiesAsync(cancellationToken: cancellation)).Value;
            return new Blob(name, found.ETag, found.LastModified, found.ContentLength, found.Metadata);
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    private async Task<string?> ScanPageAsync(string? position, SpareCopy? spare, CancellationToken cancellation)
    {
        var page = await container
            .GetBlobsAsync(new GetBlobsOptions { Traits = BlobTraits.Metadata }, cancellation)
            .AsPages(position, SweepPage)
            .FirstAsync(cancellation);
        await QueueAsync(
            [
                .. page.Values.Select(item => new Blob(
                    item.Name,
                    item.Properties.ETag!.Value,
                    item.Properties.LastModified!.Value,
                    item.Properties.ContentLength ?? 0,
                    item.Metadata
                )),
            ],
            spare,
            cancellation
        );
        return string.IsNullOrEmpty(page.ContinuationToken) ? null : page.ContinuationToken;
    }

    private async Task QueueAsync(List<Blob> blobs, SpareCopy? spare, CancellationToken cancellation)
    {
        blobs.RemoveAll(blob =>
            !IsMarketData(blob.Name)
            || blob.IsFolder
            || (blob.Drop is var (stamp, _) && DateTimeOffset.UtcNow - Stamps.TimeOf(stamp) < LongestDrop)
        );
        var seen = await ledger.SeenAsync(blobs.ConvertAll(blob => blob.Name), cancellation);
        var arrivals = new ConcurrentBag<(Arrival, string)>();
        await EachAsync(
            blobs.Where(blob => seen.GetValueOrDefault(blob.Name) != blob.Tag.Bare()),
            async blob =>
            {
                if (await KeepAsync(blob, spare, cancellation) is { } arrival)
                    arrivals.Add(arrival);
            },
            cancellation
        );
        await ledger.QueueAsync([.. arrivals], cancellation);
    }

    private async Task<(Arrival, string)?> KeepAsync(Blob blob, SpareCopy? spare, CancellationToken cancellation)
    {
        try
        {
            var tag = new ETag($"\"{blob.Tag.Bare()}\"");
            var hash = await raw.KeepAsync(container.GetBlobClient(blob.Name), blob.Size, tag, spare, cancellation);
            var stamp = blob.Drop is { } drop && drop.Hash == hash ? drop.Stamp : Stamps.OfBlob(blob.Modified);
            return (new Arrival(blob.Name, hash, blob.Size, stamp) { KeptAt = DateTimeOffset.UtcNow }, blob.Tag.Bare());
        }
        catch (RequestFailedException error) when (error.Status is 404 or 412)
        {
            return await FindAsync(blob.Name, cancellation) is { } newer && newer.Tag.Bare() != blob.Tag.Bare()
                ? await KeepAsync(newer, spare, cancellation)
                : null;
        }
    }

    private sealed record Blob(string Name, ETag Tag, DateTimeOffset Modified, long Size, IDictionary<string, string>? Metadata)
    {
        /// <summary>Accounts with a hierarchical namespace, and some tools, list a folder as an empty blob.</summary>
        public bool IsFolder => Size == 0 && (Name.EndsWith('/') || Metadata?.ContainsKey("hdi_isfolder") == true);

        /// <summary>The mark counts only if it fits the blob's own time: copying or editing a blob keeps its metadata.</summary>
        public (long Stamp, string Hash)? Drop =>
            Metadata is not null
            && Metadata.TryGetValue(DropMark, out var mark)
            && mark.Split('-') is [var digits, var hash]
            && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var stamp)
            && Modified - Stamps.TimeOf(stamp) is var took
            && took > TimeSpan.FromSeconds(-5)
            && took < LongestDrop
                ? (stamp, hash)
                : null;
    }
}
