using ServerlessIndex.Engine.Definitions;
using YamlDotNet.Core;
using Events = YamlDotNet.Core.Events;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Reads one YAML document into nodes that know their lines, within limits far above any real definition.</summary>
internal sealed class YamlReader
{
    public const int MostBytes = 1 << 20;
    public const int DeepestNesting = 32;

    /// <summary>Counted with every alias written out, since that is how a definition is stored. The same goes for size and depth.</summary>
    public const int MostNodes = 100_000;

    private readonly string file;
    private readonly Parser parser;
    private readonly Dictionary<string, (Node Node, int Nodes, int Characters, int Depth)> anchors = [];
    private int nodes;
    private int characters;
    private int deepest;

    private YamlReader(string file, string text) => (this.file, parser) = (file, new Parser(new StringReader(Tidy(text))));

    public static Mapping Read(string file, string text)
    {
        CheckSize(file, text.Length);
        var reader = new YamlReader(file, text);
        try
        {
            return reader.Document();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            if (Array.FindIndex(Tidy(text).Split('\n'), line => line.TrimStart(' ').StartsWith('\t')) is >= 0 and var tabbed)
                throw new DefinitionException(new Place(file, tabbed + 1), "this line is indented with a tab.", "Use spaces.");
            var line = (int)((error as YamlException)?.End.Line ?? reader.parser.Current?.End.Line ?? 0);
            throw new DefinitionException(
                new Place(file, line),
                error is YamlException ? $"this is not valid YAML. {Spelling.Short(error.Message)}" : "this is not valid YAML.",
                "Check the indentation and brackets, and put text that holds a colon or starts with a symbol in quotes."
            );
        }
    }

    public static void CheckSize(string file, int size)
    {
        if (size > MostBytes)
            throw new DefinitionException(new Place(file), "a definition may be at most 1 MiB.", "Is this a data file?");
    }

    /// <summary>Undoes what pasting from a page and indenting with the tab key do to YAML.</summary>
    private static string Tidy(string text)
    {
        text = text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace("\u200B", "", StringComparison.Ordinal);
        if (!text.Contains('\t') && !text.Contains("```", StringComparison.Ordinal))
            return text;
        var lines = Array.ConvertAll(text.Split('\n'), line => line.StartsWith("```", StringComparison.Ordinal) ? "" : line);

        // Where some lines are indented with spaces, the width of a tab would be a guess.
        var tabsOnly = !lines.Any(line => line.StartsWith(' ') && line.Trim() is [not '#', ..]);
        return string.Join(
            '\n',
            lines.Select(line =>
                line.TrimStart('\t') is var rest && tabsOnly
                    ? new string(' ', 2 * (line.Length - rest.Length)) + rest.TrimEnd()
                    : line.TrimEnd()
            )
        );
    }

    /// <summary>A word processor turns quotes into curly ones, which YAML takes for letters.</summary>
    private static string Unquoted(string text) => text is ['“' or '„', .., '”' or '“'] or ['‘', .., '’'] ? text[1..^1] : text;

    private Place Here() => new(file, (int)(parser.Current?.Start.Line ?? 0));

    private Mapping Document()
    {
        parser.Consume<Events.StreamStart>();
        Mapping? found = null;
        while (parser.TryConsume<Events.DocumentStart>(out _))
        {
            var root = Next(1);
            parser.Consume<Events.DocumentEnd>();
            if (root is Scalar { Text: "" })
                continue;
            if (found is not null)
                throw root.Fault("a second document starts here.", "Give each index a file of its own.");
            found =
                root as Mapping
                ?? throw root.Fault("this is not a definition.", "Write settings, one to a line, starting with id: my-index");
        }

        return found ?? throw new DefinitionException(new Place(file), "the file is empty.", "Start it with id: my-index");
    }

    private Node Next(int depth)
    {
        parser.Accept<Events.NodeEvent>(out var start);
        var place = Here();
        if (parser.TryConsume<Events.AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value.Value, out var known))
                throw new DefinitionException(
                    place,
                    $"there is no anchor &{Spelling.Short(alias.Value.Value)} above.",
                    "If this is text, put it in quotes."
                );
            Count(place, known.Nodes, known.Characters, depth + known.Depth);
            return known.Node;
        }

        var before = (Nodes: nodes, Characters: characters, Deepest: deepest);
        deepest = 0;
        Count(place, 1, (start as Events.Scalar)?.Value.Length ?? 0, depth);
        Node node =
            parser.TryConsume<Events.Scalar>(out var scalar) ? ScalarOf(scalar, place)
            : parser.TryConsume<Events.SequenceStart>(out _) ? Items(place, depth)
            : Entries(place, depth);
        if (start is { Anchor.IsEmpty: false })
            anchors[start.Anchor.Value] = (node, nodes - before.Nodes, characters - before.Characters, deepest - depth);
        deepest = Math.Max(deepest, before.Deepest);
        return node;
    }

    private static Scalar ScalarOf(Events.Scalar scalar, Place place) =>
        scalar.Style == ScalarStyle.Plain
            ? new Scalar(place, Unquoted(scalar.Value).Trim(), scalar.Value is "~" or "null")
            : new Scalar(place, scalar.Value.Trim());

    private void Count(Place place, int moreNodes, int moreCharacters, int depth)
    {
        (nodes, characters, deepest) = (nodes + moreNodes, characters + moreCharacters, Math.Max(deepest, depth));
        if (depth > DeepestNesting)
            throw new DefinitionException(place, $"settings are nested more than {DeepestNesting} deep.", "Write the rule more simply.");
        if (nodes > MostNodes || characters > MostBytes)
            throw new DefinitionException(
                place,
                $"with its aliases written out, the file has more than {MostNodes} values or 1 MiB of text.",
                "Move long lists into an attribute."
            );
    }

    private Sequence Items(Place place, int depth)
    {
        var items = new List<Node>();
        while (!parser.TryConsume<Events.SequenceEnd>(out _))
            items.Add(Next(depth + 1));
        return new Sequence(place, items);
    }

    private Mapping Entries(Place place, int depth)
    {
        parser.Consume<Events.MappingStart>();
        var (entries, merged, keys) = (new List<Node>(), new List<Node>(), new HashSet<string>());
        while (!parser.TryConsume<Events.MappingEnd>(out _))
        {
            var written = Next(depth + 1);
            if (written is not Scalar { Text: [_, ..] key })
                throw written.Fault("a setting's name must be plain text.", "Check the brackets and commas.");
            if (!keys.Add(key))
                throw written.Fault($"\"{Spelling.Short(key)}\" is given twice.", "Keep one of them.");
            var value = Next(depth + 1) with { Key = key, Place = written.Place };
            if (key == "<<")
                merged.AddRange(value.List().SelectMany(part => part.Map().Entries));
            else
                entries.Add(value);
        }

        return new Mapping(place, [.. merged.Where(entry => keys.Add(entry.Key)), .. entries]);
    }
}
