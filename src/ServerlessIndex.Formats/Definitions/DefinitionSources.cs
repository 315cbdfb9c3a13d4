using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>One definition or shared part as it was written. There is one instance for each in a load.</summary>
/// <param name="path">Null for one that is built in or stored, which has no files beside it.</param>
internal sealed class Source(Mapping root, string? path)
{
    public Mapping Root => root;

    public string? Path => path;

    public string? Id => (root["id"] as Scalar)?.Text;

    public override string ToString() => Id ?? root.Place.File;
}

/// <summary>Finds what an id or a path stands for.</summary>
internal sealed class DefinitionSources(Func<string, byte[]?> readFile, Func<string, string?>? storedTextById)
{
    private readonly Dictionary<(string Kind, string Name), Source?> known = [];
    private readonly Dictionary<string, Source> askedFor = [];

    /// <summary>What a user named. The others of the same call can then refer to it by its id.</summary>
    public Source Ask(string idOrPath)
    {
        var source = DefinitionBinder.IsId(idOrPath) ? BuiltIn(idOrPath) ?? Stored(idOrPath) ?? File(idOrPath) : File(idOrPath);
        if (source is null)
        {
            throw DefinitionBinder.IsId(idOrPath)
                ? new DefinitionException(new Place(idOrPath), "there is no index with this id.", Advice(idOrPath))
                : new DefinitionException(
                    new Place(idOrPath),
                    "there is no such file.",
                    "Give the path of a definition, or the id of an index."
                );
        }

        if (source.Id is { } id)
            askedFor.TryAdd(id, source);
        return source;
    }

    /// <summary>
    /// What one definition refers to. A parent that is already stored is meant before the built-in of that id, so that defining a child
    /// never redefines it. For <c>extends</c> the built-in comes first, so that a file means the same in every store.
    /// </summary>
    public Source Resolve(Node reference, Source from, bool extending)
    {
        var name = reference.Text();
        var isFile = DefinitionLoader.LooksLikeDefinition(name);
        var found = isFile
            ? Beside(from, name)
            : Candidates().FirstOrDefault(source => source is not null && !(extending && source == from));
        return found
            ?? throw (
                isFile
                    ? reference.Fault($"there is no file \"{Spelling.Short(name)}\" beside this one.", "Check its name and folder.")
                    : reference.IsNot("a known index", Advice(name))
            );

        IEnumerable<Source?> Candidates()
        {
            // What a built-in extends is fixed, whatever a user's files are called.
            if (!extending || from.Path is not null)
                yield return askedFor.GetValueOrDefault(name);
            foreach (var extension in (string[])[".yaml", ".yml"])
                yield return Beside(from, name + extension) is { } file && (extending || file.Id == name) ? file : null;
            yield return extending ? BuiltIn(name) : Stored(name);
            yield return extending ? Stored(name) : BuiltIn(name);
        }
    }

    /// <summary>Works out <c>.</c> and <c>..</c> in the text, since a path may be a blob's name.</summary>
    private static string Normal(string path)
    {
        var parts = new List<string>();
        foreach (var part in path.Split('/', Path.DirectorySeparatorChar))
        {
            if (part == ".." && parts is [.., not (".." or "")])
                parts.RemoveAt(parts.Count - 1);
            else if (part != ".")
                parts.Add(part);
        }

        return string.Join('/', parts);
    }

    private string Advice(string id) =>
        Spelling.Nearest(id, askedFor.Keys.Except([id]).Concat(BuiltIns.Ids).Concat(BuiltIns.Examples).Concat(BuiltIns.Parts))
            is { } nearest
            ? $"Did you mean \"{nearest}\"?"
            : "Give the id of a built-in or defined index, or the name of a .yaml file.";

    private Source? Beside(Source from, string name) =>
        from.Path is not { } path
            ? null
            : File(Path.IsPathRooted(name) ? name : path[..(path.LastIndexOf('/') + 1)] + name.Replace('\\', '/'));

    private Source? File(string path) => Once("file", Normal(path), normal =>
        {
            if (readFile(normal) is not { } bytes)
                return null;
            YamlReader.CheckSize(normal, bytes.Length);
            return new Source(YamlReader.Read(normal, TextFile.Decode(normal, bytes)), normal);
        });

    private Source? BuiltIn(string name) =>
        Once("built in", name, _ => BuiltIns.Find(name) is var (file, text) ? new Source(YamlReader.Read(file, text), null) : null);

    private Source? Stored(string id) =>
        Once("stored", id, _ =>
            DefinitionBinder.IsId(id) && storedTextById?.Invoke(id) is { } text
                ? new Source(YamlReader.Read($"{id} (stored)", text), null)
                : null
        );

    private Source? Once(string kind, string name, Func<string, Source?> read) =>
        known.TryGetValue((kind, name), out var source) ? source : known[(kind, name)] = read(name);
}
