using System.Text;

namespace ServerlessIndex.Formats.Text;

/// <summary>The usual spellings of names, of true and false, and of no value.</summary>
internal static class Words
{
    /// <summary>Letters and digits alone, in lower case: <c>Ex-Date</c>, <c>ex_date</c> and <c>EXDATE</c> are one name.</summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = name.Length <= 64 ? stackalloc char[64] : new char[name.Length];
        var length = 0;
        foreach (var c in name)
        {
            if (char.IsLetterOrDigit(c))
                key[length++] = char.ToLowerInvariant(c);
        }

        return new string(key[..length]);
    }

    /// <summary><c>ESG Rating</c>, <c>esgRating</c> and <c>ESGRating</c> all give <c>esg_rating</c>.</summary>
    public static string Snake(ReadOnlySpan<char> name)
    {
        var snake = new StringBuilder(name.Length);
        for (var i = 0; i < name.Length; i++)
        {
            if (!char.IsLetterOrDigit(name[i]))
                continue;
            var startsWord =
                i > 0
                && (
                    !char.IsLetterOrDigit(name[i - 1])
                    || (char.IsUpper(name[i]) && (char.IsLower(name[i - 1]) || (i + 1 < name.Length && char.IsLower(name[i + 1]))))
                );
            if (startsWord && snake.Length > 0)
                snake.Append('_');
            snake.Append(char.ToLowerInvariant(name[i]));
        }

        return snake.ToString();
    }

    /// <summary>
    /// Whether a value is missing. Never ask this of an id, where <c>NA</c> is a ticker, or of a country, where it is Namibia.
    /// </summary>
    public static bool IsNoValue(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
            return true;
        if (text.Length > 24 || char.IsAsciiDigit(text[0]))
            return false;
        Span<char> lower = stackalloc char[text.Length];
        text.ToLowerInvariant(lower);
        return lower
                is "na"
                    or "n/a"
                    or "n.a."
                    or "n.a"
                    or "n.s."
                    or "n.d."
                    or "nan"
                    or "nat"
                    or "null"
                    or "(null)"
                    or "none"
                    or "nil"
                    or "<na>"
                    or "-"
                    or "--"
                    or "---"
                    or "\u2013"
                    or "\u2014"
                    or "."
                    or "?"
                    or @"\n"
                    or "#na"
                    or "#nv"
                    or "missing"
                    or "(blank)"
                    or "not available"
            || lower.StartsWith("#n/a");
    }

    public static bool? Truth(ReadOnlySpan<char> text) =>
        text.Length > 10
            ? null
            : text.ToString().ToLowerInvariant() switch
            {
                "true"
                or "yes"
                or "y"
                or "t"
                or "wahr"
                or "ja"
                or "vrai"
                or "oui"
                or "verdadero"
                or "verdadeiro"
                or "sí"
                or "sim"
                or "vero"
                or "waar" => true,
                "false" or "no" or "n" or "f" or "falsch" or "nein" or "faux" or "non" or "falso" or "não" or "onwaar" or "nee" => false,
                _ => null,
            };

    /// <summary>
    /// Text that looks the same is made the same: a no-break space is a space, and an accent is one character with its letter.
    /// </summary>
    public static string Tidy(string text) => Ascii.IsValid(text) ? text : text.Replace('\u00A0', ' ').Replace('\u202F', ' ').Normalize();

    /// <summary>A user's text, in quotes, made short and printable for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text, int longest = 60)
    {
        var shown = text.Length > longest ? $"{text[..longest]}..." : text.ToString();
        return $"\"{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}\"";
    }
}
