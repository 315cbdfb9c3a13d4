using Azure.Storage.Blobs.Models;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Defines the indices whose files are put in the <c>definitions</c> container.</summary>
internal sealed class DefinitionContainer(Store store)
{
    // Far above any definition, and what the reader would refuse anyway.
    private const int LargestFile = 8 << 20;
    private readonly Definer definer = new(store);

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

    private static bool Matches(Catalog catalog, Dictionary<string, BlobItem> blobs) =>
        blobs.Count == catalog.Files.Count
        && blobs.All(blob => catalog.Files.GetValueOrDefault(blob.Key)?.Tag == blob.Value.Properties.ETag!.Value.Bare());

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
                var loaded = new DefinitionLoader(path => Read(name, path), definer.StoredTexts(catalog)).Load([name]);
                var hash = await store.Catalog.KeepAsync(loaded[^1].Text, cancellation);
                if (hash != known?.Hash)
                    catalog = await definer.WithAsync(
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
        return catalog with { Files = Definer.Sorted(files) };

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
}
