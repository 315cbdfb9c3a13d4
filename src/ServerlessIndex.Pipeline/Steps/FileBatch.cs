using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Storage.Market;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Files that are read into one new data version.</summary>
internal sealed class FileBatch
{
    private readonly Store store;
    private readonly MarketHead head;
    private readonly SpareCopy spare;
    private readonly StoredMarket before;
    private readonly MarketDraft draft;
    private readonly SortedDictionary<string, string> profiles;
    private VendorReader? reader;
    private IdentifierMap? identifiers;

    public FileBatch(Store store, MarketHead head, SpareCopy spare)
    {
        (this.store, this.head, this.spare, before) = (store, head, spare, store.Market.Open(head.Version));
        draft = new MarketDraft(before);
        profiles = new SortedDictionary<string, string>(head.Profiles.ToDictionary(), StringComparer.Ordinal);
    }

    public List<Arrival> Files { get; } = [];

    public bool MayHelpRefused { get; private set; }

    public VendorReader Reader =>
        reader ??= new VendorReader([
            .. profiles.Select(profile => VendorProfile.Parse(profile.Key, store.Objects.Get<string>(profile.Value))),
        ]);

    /// <summary>Files of one second count in the ordinal order of their names, as a folder's do.</summary>
    public List<Arrival> Numbered(List<Arrival> waiting)
    {
        var (numbered, last) = (new List<Arrival>(), 0L);
        foreach (
            var file in waiting.OrderBy(file => file.Stamp).ThenBy(file => file.Name, StringComparer.Ordinal).ThenBy(file => file.KeptAt)
        )
        {
            var taken = Stamps.TimeOf(head.LastSource) == file.ArrivedAt() ? Math.Max(last, head.LastSource) : last;
            numbered.Add(file with { Source = last = Math.Max(file.Stamp, taken + 1) });
        }

        return numbered;
    }

    /// <summary>Reads the files that may hold securities.</summary>
    public async Task ReadTogetherAsync(List<Arrival> files, CancellationToken cancellation)
    {
        var opened = new List<(Arrival File, Stream Bytes)>();
        try
        {
            foreach (var file in files)
                opened.Add((file, await OpenAsync(file, cancellation)));
            var putOff = SecuritiesFirst.Read(
                opened,
                source: each => each.File.Source,
                known: Securities,
                read: (each, ids) => TryRead(each.File, each.Bytes, ids),
                take: (each, delivery) => Take(each.File, delivery)
            );
            foreach (var (file, bytes) in putOff)
                await ReadAsync(file, bytes, cancellation);
        }
        finally
        {
            foreach (var (_, bytes) in opened)
                await bytes.DisposeAsync();
        }

        // A file is refused only once every security is known.
        Delivery? TryRead(Arrival file, Stream bytes, IdentifierMap ids)
        {
            try
            {
                return Read(file, bytes, ids);
            }
            catch (Exception error) when (IsFaultOfFile(error))
            {
                return null;
            }
        }
    }

    public async Task ReadAsync(Arrival file, CancellationToken cancellation)
    {
        await using var bytes = await OpenAsync(file, cancellation);
        await ReadAsync(file, bytes, cancellation);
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

    /// <summary>Whatever a file does to the reader, it must not stop the files behind it.</summary>
    private static bool IsFaultOfFile(Exception error) => !Account.IsOutage(error) && error is not OperationCanceledException;

    private IEnumerable<SecurityRow> Securities() => draft.All<SecurityRow>(Feed.Securities);

    private async Task<Stream> OpenAsync(Arrival file, CancellationToken cancellation) =>
        spare.Take(file.Hash) ?? await store.Vendor.Raw.OpenAsync(file, cancellation);

    private Delivery Read(Arrival file, Stream bytes, IdentifierMap ids) =>
        Reader.Read(new VendorFile(file.Name, () => RawFiles.Reopen(bytes)), ids);

    private async Task ReadAsync(Arrival file, Stream bytes, CancellationToken cancellation)
    {
        Delivery? delivery = null;
        try
        {
            if (VendorProfile.IsProfile(file.Name))
                await ReadProfileAsync(file.Name, bytes, cancellation);
            else
                delivery = Read(file, bytes, identifiers ??= new IdentifierMap(Securities));
        }
        catch (Exception error) when (IsFaultOfFile(error))
        {
            var message =
                error is IndexException
                    ? error.Message
                    : $"{file.Name}: it cannot be read ({error.Message}). Save it as plain CSV, and drop it again.";
            if (file.State != FileState.Refused || Tables.Clipped(message) != file.Message)
                Files.Add(file with { State = FileState.Refused, Message = message, Line = (error as FileRefusedException)?.Line });
            return;
        }

        Take(file, delivery);
    }

    /// <param name="delivery">Null for a profile.</param>
    private void Take(Arrival file, Delivery? delivery)
    {
        if (delivery is not null)
            draft.Add(delivery, file.Source);
        if (delivery?.Facts.Exists(fact => fact is SecurityRow) != false)
            (identifiers, MayHelpRefused) = (null, true);
        Files.Add(
            file with
            {
                State = FileState.Taken,
                Rows = delivery?.Rows ?? 0,
                Line = null,
                Message = delivery?.Warnings is { Count: > 0 } warnings ? Tables.Clipped(string.Join('\n', warnings)) : null,
            }
        );
    }

    private async Task ReadProfileAsync(string name, Stream scratch, CancellationToken cancellation)
    {
        await using var bytes = RawFiles.Reopen(scratch);
        var text = TextFile.Decode(name, (await BinaryData.FromStreamAsync(bytes, cancellation)).ToMemory().Span);
        VendorProfile.Parse(name, text);
        (profiles[name], reader) = (await store.Objects.PutAsync(text, cancellation), null);
    }
}
