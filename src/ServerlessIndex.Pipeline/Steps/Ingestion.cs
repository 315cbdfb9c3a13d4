using Microsoft.Extensions.Logging;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Files;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>
/// Reads waiting files into a new data version. The version and the record of its files are committed by one write, so each file is
/// taken in exactly once, whoever else is trying and whenever this is killed.
/// </summary>
internal sealed class Ingestion(Services services, string runId, SpareCopy spare)
{
    private const int MostFiles = 1000;

    // A batch's rows are in memory together. A larger file makes a batch by itself.
    private const long MostBytes = 64L << 20;

    private Store Store => services.Store;

    /// <summary>Reads one batch. Returns what became of its files, which is nothing once none wait.</summary>
    public async Task<IReadOnlyList<Arrival>> TakeAsync(CancellationToken cancellation)
    {
        IReadOnlyList<Arrival>? done = null;
        while (true)
        {
            var (head, tag) = await Store.Market.HeadAsync(cancellation);
            if (head.Unrecorded is { } records)
            {
                await Store.Files.RecordAsync(Store.Objects.Get<Arrival[]>(records), cancellation);
                if (await Store.Market.TryReplaceAsync(head with { Unrecorded = null }, tag, cancellation) is not null && done is not null)
                    return done;
                continue;
            }

            if (done is not null || await Store.Files.WaitingAsync(MostFiles, cancellation) is not { Count: > 0 } waiting)
                return done ?? [];
            if (await Store.Files.RepeatsAsync(waiting, cancellation) is { Count: > 0 } repeats)
            {
                await Store.Files.DequeueAsync(repeats, cancellation);
                continue;
            }

            var batch = new FileBatch(Store, head, spare);
            await ReadAsync(batch, waiting, cancellation);
            if (await Store.Market.TryReplaceAsync(await batch.SaveAsync(cancellation), tag, cancellation) is not null)
                done = batch.Files;
        }
    }

    /// <summary>Profiles and securities go first, since other files may need them. Their arrival gives refused files another try.</summary>
    private async Task ReadAsync(FileBatch batch, List<Arrival> waiting, CancellationToken cancellation)
    {
        var files = batch.Numbered(waiting).ConvertAll(file => file with { RunId = runId });
        foreach (var profile in files.Where(file => VendorProfile.IsProfile(file.Name)))
            await batch.ReadAsync(profile, cancellation);
        var (reader, bytes, first, later) = (batch.Reader, 0L, new List<Arrival>(), new List<Arrival>());
        foreach (
            var file in files
                .Where(file => !VendorProfile.IsProfile(file.Name))
                .OrderBy(file => (!reader.MayHoldSecurities(file.Name), FileNames.FeedOf(file.Name) is null))
        )
        {
            if (bytes > 0 && bytes + file.Size > MostBytes)
                break;
            bytes += file.Size;
            (reader.MayHoldSecurities(file.Name) ? first : later).Add(file);
        }

        await batch.ReadTogetherAsync(first, cancellation);
        foreach (var file in later)
            await batch.ReadAsync(file, cancellation);

        foreach (var refused in batch.Files.Where(file => file.State == FileState.Refused))
            services.Log.LogWarning("File refused in run {RunId}: {Reason}", runId, refused.Message);
        if (!batch.MayHelpRefused)
            return;
        foreach (var file in (await Store.Files.RefusedAsync(cancellation)).Where(file => !files.Exists(newer => newer.Name == file.Name)))
            await batch.ReadAsync(file, cancellation);
    }
}
