using System.Text;
using Azure.Data.Tables;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Files;

/// <summary>
/// Which vendor files have been seen, which wait to be read, and what became of the rest. The <c>inbox</c> table holds only those that
/// wait, so finding work costs the same however many files were ever dropped.
/// </summary>
internal sealed class FileLedger(TableClient files, TableClient inbox)
{
    private const string Waiting = "waiting";
    private const string Seen = "seen";
    private const string History = "history";
    private const string Refused = "refused";

    // A key has room for 512 characters.
    private const int NameBytesInAKey = 200;

    /// <summary>The tag that each blob had when its bytes were last kept.</summary>
    public async Task<Dictionary<string, string>> SeenAsync(IReadOnlyCollection<string> names, CancellationToken cancellation)
    {
        var keys = names.Select(KeyOf).Order(StringComparer.Ordinal).ToList();
        return keys.Count == 0
            ? []
            : await files
                .RangeAsync(Seen, keys[0], keys[^1], cancellation)
                .ToDictionaryAsync(row => row.GetString("Name"), row => row.GetString("BlobTag"), cancellationToken: cancellation);
    }

    /// <summary>Queues files first and marks them seen second, so that a crash in between loses none.</summary>
    public async Task QueueAsync(IReadOnlyList<(Arrival File, string BlobTag)> arrivals, CancellationToken cancellation)
    {
        await inbox.UpsertAsync(arrivals.Select(arrival => arrival.File.ToEntity(Waiting, arrival.File.Key())), cancellation);
        await files.UpsertAsync(
            arrivals.Select(arrival => new TableEntity(Seen, KeyOf(arrival.File.Name))
            {
                ["Name"] = arrival.File.Name,
                ["BlobTag"] = arrival.BlobTag,
            }),
            cancellation
        );
    }

    /// <summary>Oldest first.</summary>
    public async Task<List<Arrival>> WaitingAsync(int most, CancellationToken cancellation) =>
        await inbox.PartitionAsync(Waiting, cancellation, most).Take(most).Select(Arrival.From).ToListAsync(cancellation);

    /// <summary>Those of the files that were dealt with before, and have been queued a second time.</summary>
    public async Task<List<Arrival>> RepeatsAsync(IReadOnlyList<Arrival> waiting, CancellationToken cancellation)
    {
        var known = await Between(waiting.Min(file => file.Stamp), waiting.Max(file => file.Stamp), cancellation)
            .Select(file => file.Key())
            .ToHashSetAsync(cancellationToken: cancellation);
        return [.. waiting.Where(file => known.Contains(file.Key()))];
    }

    public Task DequeueAsync(IEnumerable<Arrival> arrivals, CancellationToken cancellation) =>
        inbox.DeleteAsync(Waiting, arrivals.Select(file => file.Key()), cancellation);

    /// <summary>Records what became of files, and takes them out of the inbox. A refusal stands until a later file of that name is taken.</summary>
    public async Task RecordAsync(IReadOnlyList<Arrival> arrivals, CancellationToken cancellation)
    {
        await files.UpsertAsync(arrivals.Select(file => file.ToEntity(History, file.Key(newestFirst: true))), cancellation);
        var standing = await RefusedAsync(cancellation);
        var latest = standing
            .Concat(arrivals)
            .GroupBy(file => file.Name, (_, alike) => alike.OrderBy(file => file.Stamp).Last())
            .ToLookup(file => file.State);
        await files.UpsertAsync(
            latest[FileState.Refused].Except(standing).Select(file => file.ToEntity(Refused, KeyOf(file.Name))),
            cancellation
        );
        await files.DeleteAsync(
            Refused,
            latest[FileState.Taken].Select(file => file.Name).Intersect(standing.Select(file => file.Name)).Select(KeyOf),
            cancellation
        );
        await DequeueAsync(arrivals, cancellation);
    }

    /// <summary>The refusals that stand.</summary>
    public async Task<List<Arrival>> RefusedAsync(CancellationToken cancellation) =>
        await files.PartitionAsync(Refused, cancellation).Select(Arrival.From).ToListAsync(cancellation);

    /// <summary>Newest first.</summary>
    public async Task<List<Arrival>> HistoryAsync(int most, CancellationToken cancellation) =>
        await files.PartitionAsync(History, cancellation, most).Take(most).Select(Arrival.From).ToListAsync(cancellation);

    /// <summary>The files behind source numbers, oldest first.</summary>
    public async Task<List<Arrival>> OfSourcesAsync(IEnumerable<long> sources, CancellationToken cancellation)
    {
        var found = new List<Arrival>();
        foreach (var together in sources.Distinct().GroupBy(Stamps.TimeOf))
            found.AddRange(
                await Between(Stamps.Of(together.Key), together.Max(), cancellation)
                    .Where(file => together.Contains(file.Source))
                    .ToListAsync(cancellation)
            );
        return [.. found.OrderBy(file => file.Source)];
    }

    /// <summary>Where the next sweep of the container starts.</summary>
    public async Task<string?> SweepPositionAsync(CancellationToken cancellation) =>
        (await inbox.FindAsync("sweep", "position", cancellation))?.GetString("Token");

    public Task SetSweepPositionAsync(string? token, CancellationToken cancellation) =>
        inbox.UpsertAsync([new TableEntity("sweep", "position") { ["Token"] = token }], cancellation);

    /// <summary>Hexadecimal keeps the order of names, so that one query covers a page of the container's listing.</summary>
    private static string KeyOf(string name) =>
        Encoding.UTF8.GetBytes(name) is var bytes && bytes.Length <= NameBytesInAKey
            ? Convert.ToHexStringLower(bytes)
            : Convert.ToHexStringLower(bytes.AsSpan(0, NameBytesInAKey)) + ObjectStore.HashOf(bytes);

    private IAsyncEnumerable<Arrival> Between(long first, long last, CancellationToken cancellation) =>
        files
            .RangeAsync(History, Stamps.Key(last, newestFirst: true), Stamps.Key(first, newestFirst: true) + "~", cancellation)
            .Select(Arrival.From);
}
