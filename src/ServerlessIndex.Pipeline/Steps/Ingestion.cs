using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Storage.Market;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>
/// Reads waiting files into a new data version. The version and the record of its files are committed by one write, so each file is
/// taken in exactly once, whoever else is trying and whenever this is killed.
/// </summary>
internal sealed class Ingestion(Services services, string runId)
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

            var batch = new Batch(Store, head);
            await ReadAsync(batch, waiting, cancellation);
            if (await Store.Market.TryReplaceAsync(await batch.SaveAsync(cancellation), tag, cancellation) is not null)
                done = batch.Files;
        }
    }

    /// <summary>Profiles and securities go first, since other files may need them. Their arrival gives refused files another try.</summary>
    private async Task ReadAsync(Batch batch, List<Arrival> waiting, CancellationToken cancellation)
    {
        var files = batch.Numbered(waiting).ConvertAll(file => file with { RunId = runId });
        foreach (var profile in files.Where(file => VendorProfile.IsProfile(file.Name)))
            await batch.ReadAsync(profile, cancellation);
        var (reader, bytes) = (batch.Reader, 0L);
        foreach (var file in files.Where(file => !VendorProfile.IsProfile(file.Name)).OrderBy(file => !reader.MayHoldSecurities(file.Name)))
        {
            if (bytes > 0 && bytes + file.Size > MostBytes)
                break;
            bytes += file.Size;
            await batch.ReadAsync(file, cancellation);
        }

        foreach (var refused in batch.Files.Where(file => file.State == FileState.Refused))
            services.Log.LogWarning("File refused in run {RunId}: {Reason}", runId, refused.Message);
        if (!batch.MayHelpRefused)
            return;
        foreach (var file in (await Store.Files.RefusedAsync(cancellation)).Where(file => !files.Exists(newer => newer.Name == file.Name)))
            await batch.ReadAsync(file, cancellation);
    }

    private sealed class Batch
    {
        private readonly Store store;
        private readonly MarketHead head;
        private readonly StoredMarket before;
        private readonly MarketDraft draft;
        private readonly SortedDictionary<string, string> profiles;
        private VendorReader? reader;
        private IdentifierMap? identifiers;

        public Batch(Store store, MarketHead head)
        {
            (this.store, this.head, before) = (store, head, store.Market.Open(head.Version));
            draft = new MarketDraft(before);
            profiles = new SortedDictionary<string, string>(head.Profiles.ToDictionary(), StringComparer.Ordinal);
        }

        public List<Arrival> Files { get; } = [];

        public bool MayHelpRefused { get; private set; }

        public VendorReader Reader => reader ??= new VendorReader([.. profiles.Select(profile => VendorProfile.Parse(profile.Key, store.Objects.Get<string>(profile.Value)))]);

        /// <summary>Files of one second count in the ordinal order of their names, as a folder's do.</summary>
        public List<Arrival> Numbered(List<Arrival> waiting)
        {
            var (numbered, last) = (new List<Arrival>(), 0L);
            foreach (var file in waiting.OrderBy(file => file.Stamp).ThenBy(file => file.Name, StringComparer.Ordinal).ThenBy(file => file.KeptAt))
            {
                var taken = Stamps.TimeOf(head.LastSource) == file.ArrivedAt() ? Math.Max(last, head.LastSource) : last;
                numbered.Add(file with { Source = last = Math.Max(file.Stamp, taken + 1) });
            }

            return numbered;
        }

        public async Task ReadAsync(Arrival file, CancellationToken cancellation)
        {
            await using var bytes = await store.Vendor.Raw.OpenAsync(file, cancellation);
            Delivery? delivery = null;
            try
            {
                if (VendorProfile.IsProfile(file.Name))
                    await ReadProfileAsync(file.Name, bytes, cancellation);
                else
                    delivery = Reader.Read(new VendorFile(file.Name, () => RawFiles.Reopen(bytes)), identifiers ??= new IdentifierMap(() => draft.All<SecurityRow>(Feed.Securities)));
            }
            catch (Exception error) when (!Account.IsOutage(error) && error is not OperationCanceledException)
            {
                // Whatever a file does to the reader, it must not stop the files behind it.
                var message = error is IndexException ? error.Message : $"{file.Name}: it cannot be read ({error.Message}). Save it as plain CSV, and drop it again.";
                if (file.State != FileState.Refused || Tables.Clipped(message) != file.Message)
                    Files.Add(file with { State = FileState.Refused, Message = message, Line = (error as FileRefusedException)?.Line });
                return;
            }

            if (delivery is not null)
                draft.Add(delivery, file.Source);
            if (delivery?.Facts.Exists(fact => fact is SecurityRow) != false)
                (identifiers, MayHelpRefused) = (null, true);
            Files.Add(file with
            {
                State = FileState.Taken,
                Rows = delivery?.Rows ?? 0,
                Line = null,
                Message = delivery?.Warnings is { Count: > 0 } warnings ? Tables.Clipped(string.Join('\n', warnings)) : null,
            });
        }

        public async Task<MarketHead> SaveAsync(CancellationToken cancellation)
        {
            var version = await store.Market.SaveAsync(before, draft, cancellation);
            var number = store.Market.Open(version).Manifest.Number;
            Arrival[] records = [.. Files.Select(file => file.State == FileState.Taken ? file with { Version = number } : file)];
            return new MarketHead(version)
            {
                LastSource = Math.Max(head.LastSource, records.Max(file => file.Source)),
                Profiles = profiles,
                Unrecorded = await store.Objects.PutAsync(records, cancellation),
            };
        }

        private async Task ReadProfileAsync(string name, Stream scratch, CancellationToken cancellation)
        {
            await using var bytes = RawFiles.Reopen(scratch);
            var text = TextFile.Decode(name, (await BinaryData.FromStreamAsync(bytes, cancellation)).ToMemory().Span);
            VendorProfile.Parse(name, text);
            (profiles[name], reader) = (await store.Objects.PutAsync(text, cancellation), null);
        }
    }
}
