using System.Globalization;
using System.Text;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Writes nodes in one fixed layout, so that two files which differ only in comments or spacing give the same text.</summary>
internal static class YamlWriter
{
    private const int LongestInline = 100;

    public static string Write(Mapping root)
    {
        var text = new StringBuilder();
        Block(text, root, "", "");
        return text.ToString();
    }

    /// <param name="first">What stands before the first line: the indent, or a list item's dash.</param>
    private static void Block(StringBuilder text, Node node, string first, string indent)
    {
        foreach (var child in node is Mapping map ? map.Entries : ((Sequence)node).Items)
        {
            var lead = first + (node is Mapping ? Quoted(child.Key) + ":" : "-");
            if (Inline(child) is var line && (child is Scalar || line.Length <= LongestInline))
                text.Append(lead).Append(' ').Append(line).Append('\n');
            else if (node is Sequence)
                Block(text, child, lead + " ", indent + "  ");
            else
                Block(text.Append(lead).Append('\n'), child, indent + "  ", indent + "  ");
            first = indent;
        }
    }

    private static string Inline(Node node) =>
        node switch
        {
            Sequence list => $"[{string.Join(", ", list.Items.Select(Inline))}]",
            Mapping map => $"{{ {string.Join(", ", map.Entries.Select(entry => $"{Quoted(entry.Key)}: {Inline(entry)}"))} }}",
            _ => Quoted(((Scalar)node).Text),
        };

    private static string Quoted(string text)
    {
        if (
            text is [var head, ..] and not "null"
            && char.IsAsciiLetterOrDigit(head)
            && text.All(c => char.IsAsciiLetterOrDigit(c) || " ._-/%()".Contains(c))
        )
            return text;
        var quoted = new StringBuilder("\"");
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.Value is '"' or '\\')
                quoted.Append('\\').Append((char)rune.Value);
            else if (rune.Value is >= ' ' and <= '~' || (rune.IsBmp && Rune.IsLetter(rune)))
                quoted.Append((char)rune.Value);
            else
                quoted.Append(CultureInfo.InvariantCulture, $"\\U{rune.Value:X8}");
        }

        return quoted.Append('"').ToString();
    }
}
