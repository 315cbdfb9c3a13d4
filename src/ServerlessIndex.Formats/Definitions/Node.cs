using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>A piece of a YAML file. Scalars stay text, so that <c>NO</c> is Norway and <c>0301</c> keeps its zero.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>The key that it stands under, for messages.</summary>
    public string Key { get; init; } = "";

    public DefinitionException Fault(string problem, string? suggestion = null) =>
        new(Place, Key.Length == 0 ? problem : $"{Key}: {problem}", suggestion);
}

/// <param name="IsNull">An unquoted <c>null</c> or <c>~</c>, which takes away an inherited setting.</param>
internal sealed record Scalar(Place Place, string Text, bool IsNull = false) : Node(Place);

internal sealed record Sequence(Place Place, IReadOnlyList<Node> Items) : Node(Place);

/// <param name="Entries">In the order written, each with its <see cref="Node.Key"/>.</param>
internal sealed record Mapping(Place Place, IReadOnlyList<Node> Entries) : Node(Place)
{
    public Node? this[string key]
    {
        get
        {
            foreach (var entry in Entries)
            {
                if (entry.Key == key)
                    return entry;
            }

            return null;
        }
    }

    public Node Required(string key, string example) =>
        this[key] ?? throw Fault($"\"{key}\" is missing.", $"Add it, as in {key}: {example}");

    /// <summary>Refuses any other key, so that a misspelt setting never passes for an absent one.</summary>
    public Mapping Only(IReadOnlyList<string> keys) =>
        Entries.FirstOrDefault(entry => !keys.Contains(entry.Key)) is { } stray
            ? throw new DefinitionException(
                stray.Place,
                $"\"{Spelling.Short(stray.Key)}\" is not a setting{(Key.Length == 0 ? "" : " of " + Key)}.",
                stray.Key.All(char.IsAsciiDigit)
                    ? "Write numbers with a dot for decimals and no commas."
                    : Spelling.Suggest(stray.Key, keys)
            )
            : this;

    /// <summary>The key that says which kind of block this is. Each kind has its own keys, of which that one is the first.</summary>
    public Node Kind(params string[][] kinds)
    {
        var present = Array.FindAll(kinds, keys => this[keys[0]] is not null);
        if (present is [var one])
            return Only(one)[one[0]]!;
        Only([.. kinds.SelectMany(keys => keys).Distinct()]);
        throw Fault(
            $"each step takes exactly one of {string.Join(", ", kinds.Select(keys => keys[0]))}.",
            "Start every step with a hyphen of its own."
        );
    }

    public Mapping With(string key, Node value) =>
        this with
        {
            Entries = this[key] is null
                ? [.. Entries, value with { Key = key }]
                : [.. Entries.Select(entry => entry.Key == key ? value with { Key = key } : entry)],
        };

    public Mapping Without(params string[] keys) => this with { Entries = [.. Entries.Where(entry => !keys.Contains(entry.Key))] };
}
