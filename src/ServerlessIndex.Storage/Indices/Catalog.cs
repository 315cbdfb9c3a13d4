using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Indices;

/// <summary>One version of the list of defined indices.</summary>
/// <param name="Number">Counts up from 1.</param>
internal sealed record Catalog(long Number, IReadOnlyDictionary<string, CatalogEntry> Indices)
{
    public static Catalog Empty { get; } = new(0, new Dictionary<string, CatalogEntry>());

    /// <summary>What was made of each blob in the <c>definitions</c> container.</summary>
    public IReadOnlyDictionary<string, DefinitionFile> Files { get; init; } = new Dictionary<string, DefinitionFile>();
}

/// <param name="Versions">In order of date. The first is from the beginning.</param>
/// <param name="Tickers">The latest version's, for finding an index by one.</param>
internal sealed record CatalogEntry(IReadOnlyList<DefinitionVersion> Versions, string? DependsOn, IReadOnlyList<string> Tickers)
{
    public DefinitionVersion VersionOn(DateOnly day) => Versions.Last(version => version.From <= day);
}

/// <param name="From">The first day calculated under it.</param>
/// <param name="Hash">Of its text, with all that it extends filled in.</param>
internal sealed record DefinitionVersion(DateOnly From, string Hash);

/// <param name="Hash">Of the definition that it gave when it was last read.</param>
/// <param name="ByHand">Whether it was uploaded, rather than written by <c>define</c>, and so may extend other blobs.</param>
internal sealed record DefinitionFile(string Tag, string? Hash, bool ByHand, string? Error = null);

internal sealed class CatalogStore(Documents documents, ObjectStore objects)
{
    private const string HeadName = "catalog";

    /// <summary>The hash of the current catalog. Null before anything is defined.</summary>
    public async Task<string?> VersionAsync(CancellationToken cancellation) =>
        (await documents.ReadAsync<string>(HeadName, cancellation)).Value;

    public Catalog Open(string? version) => version is null ? Catalog.Empty : objects.Get<Catalog>(version);

    public async Task<Catalog> CurrentAsync(CancellationToken cancellation) => Open(await VersionAsync(cancellation));

    /// <param name="change">May be given its own result, and must then leave it as it is.</param>
    public Task<string> UpdateAsync(Func<Catalog, Task<Catalog>> change, CancellationToken cancellation) =>
        documents.UpdateAsync<string>(
            HeadName,
            async version =>
            {
                var (before, after) = (Open(version), await change(Open(version)));
                return version is not null && StoredJson.Same(before, after)
                    ? version
                    : await objects.PutAsync(after with { Number = before.Number + 1 }, cancellation);
            },
            cancellation
        );

    public Task<string> KeepAsync(string text, CancellationToken cancellation) => objects.PutAsync(text, cancellation);

    public string Text(string hash) => objects.Get<string>(hash);

    public IndexDefinition Definition(string hash) =>
        objects.Get(hash, static (name, bytes) =>
            DefinitionLoader.Parse($"state/{name}", StoredJson.Decode<string>(name, bytes)).Definition
        );
}
