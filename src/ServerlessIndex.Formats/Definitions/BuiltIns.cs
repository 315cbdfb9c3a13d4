namespace ServerlessIndex.Formats.Definitions;

/// <summary>The files of the <c>indices</c> folder, which are embedded at build time.</summary>
internal static class BuiltIns
{
    private const string Folder = "indices/";
    private const string Extension = ".yaml";

    // A build on Windows puts backslashes in the names.
    private static readonly Dictionary<string, string> Resources = typeof(BuiltIns)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToDictionary(name => name[Folder.Length..^Extension.Length].Replace('\\', '/'));

    /// <summary>The built-in methodologies, each parent before its children.</summary>
    public static IReadOnlyList<string> Ids { get; } = In("");

    /// <summary>Definitions that show what else the language can say. They load by id as the built-in ones do.</summary>
    public static IReadOnlyList<string> Examples { get; } = In("examples/");

    /// <summary>Shared parts, by the names that <c>extends</c> takes.</summary>
    public static IEnumerable<string> Parts => In("parts/").Select(name => "parts/" + name);

    /// <summary>The file of an index, an example or a part, as it was written.</summary>
    public static (string Name, string Text)? Find(string name)
    {
        if (!Resources.ContainsKey(name) && !Resources.ContainsKey(name = "examples/" + name))
            return null;
        using var reader = new StreamReader(typeof(BuiltIns).Assembly.GetManifestResourceStream(Resources[name])!);
        return (Folder + name + Extension, reader.ReadToEnd());
    }

    private static string[] In(string folder) =>
        [
            .. Resources
                .Keys.Where(name => name.StartsWith(folder, StringComparison.Ordinal))
                .Select(name => name[folder.Length..])
                .Where(name => !name.Contains('/'))
                .Order(StringComparer.Ordinal),
        ];
}
