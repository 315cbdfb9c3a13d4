using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Definitions;

namespace ServerlessIndex;

/// <summary>Index definitions that have been checked, with the parents and underlyings that they need.</summary>
public sealed class IndexSet
{
    private IndexSet(IReadOnlyList<IndexDefinition> definitions) =>
        (Definitions, Ids) = (definitions, [.. definitions.Select(definition => definition.Id)]);

    /// <summary>The ids of the built-in indices.</summary>
    public static IReadOnlyList<string> BuiltInIds { get; } = [.. BuiltIns.Ids];

    /// <summary>The ids of the indices in this set. Each comes after the one that it depends on.</summary>
    public IReadOnlyList<string> Ids { get; }

    internal IReadOnlyList<IndexDefinition> Definitions { get; }

    /// <summary>Reads definitions.</summary>
    /// <param name="idsOrPaths">Built-in ids, and paths of YAML files.</param>
    /// <param name="baseDate">Relaunches every index on this day.</param>
    /// <exception cref="IndexException">A definition is missing or wrong.</exception>
    public static IndexSet Load(IEnumerable<string> idsOrPaths, DateOnly? baseDate = null)
    {
        ArgumentNullException.ThrowIfNull(idsOrPaths);
        return new([
            .. new DefinitionLoader(path => File.Exists(path) ? File.ReadAllBytes(path) : null)
                .Load(idsOrPaths, baseDate)
                .Select(loaded => loaded.Definition),
        ]);
    }
}
