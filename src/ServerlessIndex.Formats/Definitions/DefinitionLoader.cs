using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Formats.Definitions;

/// <param name="Text">
/// The definition with all that it extends filled in, in one layout and with a format version. Storage keeps this, so that a later
/// release's built-ins cannot change a live index.
/// </param>
internal sealed record LoadedDefinition(IndexDefinition Definition, string Text);

/// <summary>Loads definitions with the parents and underlyings that they need.</summary>
/// <param name="readFile">A file's bytes, or null when there is no such file.</param>
/// <param name="storedTextById">The <see cref="LoadedDefinition.Text"/> of an index that is already defined, or null.</param>
internal sealed class DefinitionLoader(Func<string, byte[]?> readFile, Func<string, string?>? storedTextById = null)
{
    private const string Format = "1";
    private const int LongestChain = 32;

    public static bool LooksLikeDefinition(string path) =>
        path.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".yml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Profiles are YAML too. A file that cannot be read counts as one unless it has an id, so that it is refused and not skipped.</summary>
    public static bool IsVendorProfile(string name, byte[] bytes)
    {
        try
        {
            var root = YamlReader.Read(name, Text.TextFile.Decode(name, bytes));
            return root["id"] is null
                && root["extends"] is null
                && root.Entries.Count(entry => Vocabulary.Definition.Contains(entry.Key)) * 2 <= root.Entries.Count;
        }
        catch (IndexException)
        {
            return !System
                .Text.Encoding.UTF8.GetString(bytes)
                .Replace("\0", "")
                .Split('\n', '\r')
                .Any(line => line.TrimStart('\uFEFF', '\uFFFD').StartsWith("id:", StringComparison.Ordinal));
        }
    }

    /// <summary>Reads one definition, such as a stored one, without its parent or underlying. It can extend only built-ins.</summary>
    /// <param name="name">Names the text in an error.</param>
    public static LoadedDefinition Parse(string name, string text) =>
        Finish(new Loading(new DefinitionSources(_ => null, null), null).Flatten(new Source(YamlReader.Read(name, text), null)));

    /// <summary>Every index asked for and every one that they depend on, each after the one that it depends on.</summary>
    /// <param name="baseDate">Relaunches all of them on this day.</param>
    public IReadOnlyList<LoadedDefinition> Load(IEnumerable<string> idsOrPaths, DateOnly? baseDate = null)
    {
        var sources = new DefinitionSources(readFile, storedTextById);
        var loading = new Loading(sources, baseDate);
        var asked = idsOrPaths.Select(sources.Ask).ToList();
        foreach (var source in asked.Where(source => source.Id is not null))
            loading.Add(source);

        // A shell pattern takes in shared parts along with the indices that extend them.
        foreach (var source in asked.Where(source => source.Id is null && !loading.HasFlattened(source)).ToList())
            loading.Add(source);
        return loading.Loaded;
    }

    private static LoadedDefinition Finish(Mapping root)
    {
        var definition = DefinitionBinder.Bind(root);
        root = root.With("format", new Scalar(root.Place, Format));
        return new LoadedDefinition(
            definition,
            YamlWriter.Write(root with { Entries = [.. Vocabulary.Definition.Select(key => root[key]).OfType<Node>()] })
        );
    }

    private static void CheckDependency(IndexDefinition index, IndexDefinition source, Node reference)
    {
        if (index.Derivation is { } derivation && !source.Series.Contains(derivation.Series))
            throw reference.Fault(
                $"{source.Id} does not publish {derivation.Series}.",
                $"Choose from: {string.Join(", ", source.Series)}."
            );
        if (index.Review is not null && source.Review is null)
            throw reference.Fault($"{source.Id} has no reviews for this index to select from.", "Name an index that has rules of its own.");
        if (index.BaseDate < source.BaseDate)
            throw reference.Fault(
                $"{source.Id} starts on {source.BaseDate.Iso()}, after this index's base date of {index.BaseDate.Iso()}.",
                "Move one of the two base dates."
            );
    }

    private sealed class Loading(DefinitionSources sources, DateOnly? baseDate)
    {
        private readonly Dictionary<Source, Mapping> flattened = [];
        private readonly Dictionary<Source, LoadedDefinition> done = [];
        private readonly Dictionary<string, (LoadedDefinition Loaded, Place Place)> byId = [];
        private readonly Dictionary<Place, Source> writers = [];
        private readonly List<Source> extending = [];
        private readonly List<Source> depending = [];

        public List<LoadedDefinition> Loaded { get; } = [];

        public bool HasFlattened(Source source) => flattened.ContainsKey(source);

        public LoadedDefinition Add(Source source)
        {
            if (done.TryGetValue(source, out var known))
                return known;
            var root = Flatten(source);
            if (baseDate is { } day && root["base"] is Mapping start)
                root = root.With("base", start.With("date", new Scalar(start.Place, day.Iso())));
            var reference = ReferenceIn(root);
            IndexDefinition? needed = null;
            if (reference is not null)
            {
                // A file is looked for beside the one that names it, which may be a part that this one extends.
                var other = sources.Resolve(reference, writers[reference.Place], extending: false);
                needed = Follow(depending, source, other, reference, Add).Definition;
                var id = new Scalar(reference.Place, needed.Id);
                root =
                    reference.Key == "parent"
                        ? root.With("parent", id)
                        : root.With("derivedFrom", root["derivedFrom"]!.Map().With("index", id));
            }

            var loaded = Finish(root);
            if (needed is not null)
                CheckDependency(loaded.Definition, needed, reference!);
            return done[source] = Register(loaded, root["id"]!);
        }

        public Mapping Flatten(Source source)
        {
            if (flattened.TryGetValue(source, out var known))
                return known;
            var own = source.Root;
            if (own["format"] is { } format && format.Text() != Format)
                throw format.IsNot($"a format that this release reads, which is {Format}", "Upgrade to the release that wrote it.");
            own.Only(Vocabulary.Definition);
            if (ReferenceIn(own) is { } reference)
                writers[reference.Place] = source;
            Mapping? inherited = null;
            foreach (var name in own["extends"] is { } names and not Scalar { IsNull: true } ? names.List() : [])
            {
                var part = Follow(extending, source, sources.Resolve(name, source, extending: true), name, Flatten);
                inherited = inherited is null ? part : Inheritance.Extend(inherited, part);
            }

            own = own.Without("extends");
            return flattened[source] = inherited is null ? Inheritance.Merge(null, own) : Inheritance.Extend(inherited, own);
        }

        private static Node? ReferenceIn(Mapping root) => (root["derivedFrom"] as Mapping)?["index"] ?? root["parent"];

        private static T Follow<T>(List<Source> chain, Source from, Source to, Node reference, Func<Source, T> load)
        {
            chain.Add(from);
            if (chain.Contains(to))
                throw reference.Fault(
                    $"this makes a cycle: {string.Join(" → ", chain.Skip(chain.IndexOf(to)).Append(to))}.",
                    "Take out one of these links."
                );
            if (chain.Count > LongestChain)
                throw reference.Fault($"more than {LongestChain} definitions are chained.", "Shorten the chain.");
            var result = load(to);
            chain.RemoveAt(chain.Count - 1);
            return result;
        }

        private LoadedDefinition Register(LoadedDefinition loaded, Node id)
        {
            if (byId.TryGetValue(loaded.Definition.Id, out var other))
                return other.Loaded.Text == loaded.Text
                    ? other.Loaded
                    : throw id.Fault(
                        $"{loaded.Definition.Id} is defined differently in {other.Place.File}.",
                        "Give each index an id of its own."
                    );
            byId[loaded.Definition.Id] = (loaded, id.Place);
            Loaded.Add(loaded);
            return loaded;
        }
    }
}
