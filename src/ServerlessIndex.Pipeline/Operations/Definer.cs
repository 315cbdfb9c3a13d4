using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Adds indices to the catalog, and versions to live ones.</summary>
internal sealed class Definer(Store store)
{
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

    /// <summary>A catalog with these definitions too. It is not stored.</summary>
    public async Task<Catalog> WithAsync(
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
            var versions = await VersionsAsync(indices, index, await store.Catalog.KeepAsync(text, cancellation), effective, cancellation);
            if (versions is not null)
                indices[index.Id] = new CatalogEntry(versions, index.DependsOn, [.. index.Tickers.Values]);
        }

        return catalog with
        {
            Indices = indices,
        };
    }

    public static SortedDictionary<string, T> Sorted<T>(IEnumerable<KeyValuePair<string, T>> pairs) =>
        new(pairs.ToDictionary(), StringComparer.Ordinal);

    /// <summary>A live index's history rests on these, so a change to one makes a different index.</summary>
    private static string? FixedPartChanged(IndexDefinition was, IndexDefinition now) =>
        (was.BaseDate, was.BaseValue) != (now.BaseDate, now.BaseValue) ? "base"
        : was.ValuationCurrency != now.ValuationCurrency ? "valuation currency"
        : was.DependsOn != now.DependsOn ? "parent or underlying"
        : (was.Derivation?.Series, was.Derivation?.Overlay.GetType()) != (now.Derivation?.Series, now.Derivation?.Overlay.GetType())
            ? "kind of derived series"
        : null;

    /// <summary>Returns null if nothing changes.</summary>
    private async Task<List<DefinitionVersion>?> VersionsAsync(
        SortedDictionary<string, CatalogEntry> indices,
        IndexDefinition index,
        string hash,
        DateOnly? effective,
        CancellationToken cancellation
    )
    {
        var entry = indices.GetValueOrDefault(index.Id);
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
        if (
            overlay is Hedge
            && overlay != store.Catalog.Definition(kept[^1].Hash).Derivation?.Overlay
            && !await OpensMonthAsync(indices, index, from, cancellation)
        )
            throw new IndexException($"{index.Id} sells its forwards monthly, so a new hedge ratio has to start on the first of a month.");
        return [.. kept, new DefinitionVersion(from, hash)];
    }

    /// <summary>Whether the basket under a derived series has no business day earlier in the month.</summary>
    private async Task<bool> OpensMonthAsync(
        SortedDictionary<string, CatalogEntry> indices,
        IndexDefinition index,
        DateOnly day,
        CancellationToken cancellation
    )
    {
        while (index.Derivation is { } derivation)
            index = store.Catalog.Definition(indices[derivation.Index].VersionOn(day).Hash);
        var calendar = new CalculationCalendar(index.Calendar, (await store.Market.CurrentAsync(cancellation)).Data.Calendars);
        return !Enumerable.Range(1, day.Day - 1).Any(back => calendar.MayBeOpen(day.AddDays(-back)));
    }
}
