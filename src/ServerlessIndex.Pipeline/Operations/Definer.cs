using Azure.Storage.Blobs.Models;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Keeps the catalog: from <c>define</c>, and from files put in the <c>definitions</c> container.</summary>
internal sealed class Definer(Store store)
{
    // Far above any definition, and what the reader would refuse anyway.
    private const int LargestFile = 8 << 20;

    /// <summary>Finds the text of an index that is already defined.</summary>
    public Func<string, string?> StoredTexts(Catalog catalog) =>
        id => catalog.Indices.GetValueOrDefault(id) is { } entry ? store.Catalog.Text(entry.Versions[^1].Hash) : null;

    /// <summary>Stores all of the definitions, or none. Returns the catalog as it was and as it is.</summary>
    /// <param name="effective">The first day of a change to a live index, in place of its <c>effectiveFrom</c>.</param>
    public async Task<(Catalog Before, Catalog After)> DefineAsync(
        IReadOnlyList<LoadedDefinition> definitions,
        DateOnly? effective,
        CancellationToken cancellation
    )
    {
        var before = await store.Catalog.CurrentAsync(cancellation);
        var proposed = await WithAsync(before, definitions, effective, cancellation);
        var files = new Dictionary<string, DefinitionFile>();
        foreach (
            var (index, text) in definitions.Where(loaded =>
                proposed.Indices[loaded.Definition.Id] != before.Indices.GetValueOrDefault(loaded.Definition.Id)
            )
        )
        {
            var blob = await store
                .Account.Definitions.GetBlobClient($"{index.Id}.yaml")
                .UploadAsync(new BinaryData(text), overwrite: true, cancellation);
            files[$"{index.Id}.yaml"] = new DefinitionFile(
                blob.Value.ETag.Bare(),
                proposed.Indices[index.Id].Versions[^1].Hash,
                ByHand: false
            );
        }

        var version = await store.Catalog.UpdateAsync(
            async catalog =>
                (catalog.Number == before.Number ? proposed : await WithAsync(catalog, definitions, effective, cancellation)) with
                {
                    Files = Sorted(catalog.Files.Where(file => !files.ContainsKey(file.Key)).Concat(files)),
                },
            cancellation
        );
        return (before, store.Catalog.Open(version));
    }

    /// <summary>Whether the container has changed since it was last read.</summary>
    public async Task<bool> HasNewsAsync(Catalog catalog, CancellationToken cancellation) =>
        !Matches(catalog, await ListAsync(cancellation));

    /// <summary>Reads what has changed in the container, and returns the new refusals. Deleting a blob leaves its index defined.</summary>
    public async Task<List<string>> SyncAsync(CancellationToken cancellation)
    {
        var (before, blobs) = (await store.Catalog.CurrentAsync(cancellation), await ListAsync(cancellation));
        if (Matches(before, blobs))
            return [];
        var after = store.Catalog.Open(
            await store.Catalog.UpdateAsync(
                async catalog => await ReadAsync(catalog, await ListAsync(cancellation), cancellation),
                cancellation
            )
        );
        return
        [
            .. after
                .Files.Where(file => file.Value.Error is not null && file.Value != before.Files.GetValueOrDefault(file.Key))
                .Select(file => file.Value.Error!),
        ];
    }

    private static SortedDictionary<string, T> Sorted<T>(IEnumerable<KeyValuePair<string, T>> pairs) =>
        new(pairs.ToDictionary(), StringComparer.Ordinal);

    private static bool Matches(Catalog catalog, Dictionary<string, BlobItem> blobs) =>
        blobs.Count == catalog.Files.Count
        && blobs.All(blob => catalog.Files.GetValueOrDefault(blob.Key)?.Tag == blob.Value.Properties.ETag!.Value.Bare());

    /// <summary>A live index's history rests on these, so a change to one makes a different index.</summary>
    private static string? FixedPartChanged(IndexDefinition was, IndexDefinition now) =>
        (was.BaseDate, was.BaseValue) != (now.BaseDate, now.BaseValue) ? "base"
        : was.ValuationCurrency != now.ValuationCurrency ? "valuation currency"
        : was.DependsOn != now.DependsOn ? "parent or underlying"
        : (was.Derivation?.Series, was.Derivation?.Overlay.GetType()) != (now.Derivation?.Series, now.Derivation?.Overlay.GetType())
            ? "kind of derived series"
        : null;

    private async Task<Dictionary<string, BlobItem>> ListAsync(CancellationToken cancellation) =>
        await store
            .Account.Definitions.GetBlobsAsync(cancellationToken: cancellation)
            .Where(blob => DefinitionLoader.LooksLikeDefinition(blob.Name))
            .ToDictionaryAsync(blob => blob.Name, cancellationToken: cancellation);

    private async Task<Catalog> ReadAsync(Catalog catalog, Dictionary<string, BlobItem> blobs, CancellationToken cancellation)
    {
        var (files, bytes, parts) = (new Dictionary<string, DefinitionFile>(), new Dictionary<string, byte[]?>(), new HashSet<string>());
        foreach (var (name, blob) in blobs)
        {
            var (known, tag) = (catalog.Files.GetValueOrDefault(name), blob.Properties.ETag!.Value.Bare());
            if (known is { ByHand: false } && known.Tag == tag)
            {
                files[name] = known;
                continue;
            }

            try
            {
                var loaded = new DefinitionLoader(path => Read(name, path), StoredTexts(catalog)).Load([name]);
                var hash = await store.Catalog.KeepAsync(loaded[^1].Text, cancellation);
                if (hash != known?.Hash)
                    catalog = await WithAsync(
                        catalog,
                        [.. loaded.SkipLast(1).Where(needed => !catalog.Indices.ContainsKey(needed.Definition.Id)), loaded[^1]],
                        null,
                        cancellation
                    );
                files[name] = new DefinitionFile(tag, hash, ByHand: true);
            }
            catch (IndexException error)
            {
                files[name] = new DefinitionFile(
                    tag,
                    known?.Hash,
                    ByHand: true,
                    error.Message.Contains(name, StringComparison.Ordinal) ? error.Message : $"{name}: {error.Message}"
                );
            }
        }

        // A shared part is no index by itself. Its faults show in the files that extend it.
        foreach (var part in parts.Where(part => files.GetValueOrDefault(part) is { Hash: null }))
            files[part] = files[part] with { Error = null };
        return catalog with { Files = Sorted(files) };

        byte[]? Read(string reader, string path)
        {
            if (path != reader)
                parts.Add(path);
            if (!bytes.TryGetValue(path, out var content))
            {
                bytes[path] = content =
                    !blobs.TryGetValue(path, out var blob) ? null
                    : blob.Properties.ContentLength > LargestFile ? throw new IndexException($"{path}: it is too large to be a definition.")
                    : store.Account.Definitions.GetBlobClient(path).DownloadContent(cancellation).Value.Content.ToArray();
            }

            return content;
        }
    }

    private async Task<Catalog> WithAsync(
        Catalog catalog,
        IReadOnlyList<LoadedDefinition> definitions,
        DateOnly? effective,
        CancellationToken cancellation
    )
    {
        var indices = Sorted(catalog.Indices);
        var spellings = new HashSet<string>(indices.Keys, StringComparer.OrdinalIgnoreCase);
        foreach (var (index, text) in definitions)
        {
            if (!spellings.Add(index.Id) && spellings.TryGetValue(index.Id, out var twin) && twin != index.Id)
                throw new IndexException(
                    $"{index.Id} differs from {twin} only in its capitals, and vendor files would not tell them apart. Give it another id."
                );
            var versions = await VersionsAsync(
                indices.GetValueOrDefault(index.Id),
                index,
                await store.Catalog.KeepAsync(text, cancellation),
                effective,
                cancellation
            );
            if (versions is not null)
                indices[index.Id] = new CatalogEntry(versions, index.DependsOn, [.. index.Tickers.Values]);
        }

        return catalog with
        {
            Indices = indices,
        };
    }

    /// <summary>Returns null if nothing changes.</summary>
    private async Task<List<DefinitionVersion>?> VersionsAsync(
        CatalogEntry? entry,
        IndexDefinition index,
        string hash,
        DateOnly? effective,
        CancellationToken cancellation
    )
    {
        var head = entry is null ? null : (await store.Indices.HeadAsync(index.Id, cancellation)).Head;
        if (head?.Through is not { } through)
            return entry?.Versions[^1].Hash == hash ? null : [new DefinitionVersion(DateOnly.MinValue, hash)];
        var live = store.Indices.Open(head.Recent[^1]).Definition;
        var known = entry!.Versions.Any(version => version.Hash == live);
        if (
            known
            && entry.Versions[^1].Hash == hash
            && (effective is null || entry.Versions[^1].From <= through || entry.Versions[^1].From == effective)
        )
            return null;
        var earlier = known ? entry.Versions : [new DefinitionVersion(DateOnly.MinValue, live)];

        // Defining the live version again withdraws a change that has not begun.
        if (hash == live && effective is null)
            return [.. earlier.Where(version => version.From <= through)];
        if (FixedPartChanged(store.Catalog.Definition(live), index) is { } part)
            throw new IndexException(
                $"{index.Id} is published through {through.Iso()}, so its {part} cannot change. Define the new index under another id."
            );
        if ((effective ?? index.EffectiveFrom) is not { } from || from <= through)
            throw new IndexException(
                $"{index.Id} is published through {through.Iso()}, and a change leaves its history alone. Give the change a first day after that, with --effective or effectiveFrom."
            );
        var kept = earlier.Where(version => version.From < from).ToList();

        // A hedged level is worked out from the month's start, so a new ratio would apply to the days before it too.
        var overlay = index.Derivation?.Overlay;
        if (overlay is Hedge && from.Day != 1 && overlay != store.Catalog.Definition(kept[^1].Hash).Derivation?.Overlay)
            throw new IndexException($"{index.Id} sells its forwards monthly, so a new hedge ratio has to start on the first of a month.");
        return [.. kept, new DefinitionVersion(from, hash)];
    }
}
