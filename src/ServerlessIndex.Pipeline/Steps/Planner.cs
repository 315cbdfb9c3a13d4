using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>A run's pinned versions and its waves: the count of indices in each, which depend only on those of earlier waves.</summary>
/// <param name="Refusals">The files that this run refused.</param>
internal sealed record Plan(RunContext Run, IReadOnlyList<int> Waves, IReadOnlyList<string> Refusals, int RefusedFiles);

internal sealed class Planner(Store store)
{
    private const int RefusalsListed = 20;

    /// <param name="indices">Null means all. Otherwise these, what they depend on, and the series derived from any of those.</param>
    public async Task<Plan> PlanAsync(string runId, IReadOnlyList<string>? indices, DateOnly? to, CancellationToken cancellation)
    {
        var (data, version) = ((await store.Market.HeadAsync(cancellation)).Head.Version, await store.Catalog.VersionAsync(cancellation));
        var catalog = store.Catalog.Open(version);
        var waves = (indices is null ? catalog.Indices.Keys : Related(catalog, indices))
            .GroupBy(id => Chain(catalog, id).Count())
            .OrderBy(wave => wave.Key)
            .Select(wave => wave.Order(StringComparer.Ordinal).ToList())
            .ToList();
        var refused = (await store.Files.RefusedAsync(cancellation)).FindAll(file => file.RunId == runId);
        return new Plan(
            new RunContext(runId, data, version, await store.Objects.PutAsync(waves.SelectMany(wave => wave).ToArray(), cancellation), to),
            waves.ConvertAll(wave => wave.Count),
            [.. refused.Take(RefusalsListed).Select(file => RunReport.Short(file.Message!))],
            refused.Count
        );
    }

    public string IdOf(IndexTask task) => store.Objects.Get<string[]>(task.Run.Plan)[task.Place];

    private static IEnumerable<string> Chain(Catalog catalog, string id)
    {
        for (var at = id; at is not null; at = (catalog.Indices.GetValueOrDefault(at) ?? throw IndexHistory.Unknown(catalog, at)).DependsOn)
            yield return at;
    }

    private HashSet<string> Related(Catalog catalog, IReadOnlyList<string> indices)
    {
        var related = indices.SelectMany(id => Chain(catalog, id)).ToHashSet();
        for (var grew = true; grew;)
        {
            var derived = catalog
                .Indices.Where(index =>
                    !related.Contains(index.Key)
                    && related.Contains(index.Value.DependsOn ?? "")
                    && store.Catalog.Definition(index.Value.Versions[^1].Hash).Derivation is not null
                )
                .Select(index => index.Key)
                .ToList();
            related.UnionWith(derived);
            grew = derived.Count > 0;
        }

        return related;
    }
}
