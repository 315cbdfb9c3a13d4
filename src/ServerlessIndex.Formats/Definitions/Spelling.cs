using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Finds the word that someone probably meant.</summary>
internal static class Spelling
{
    private const int MostListed = 24;
    private const int LongestQuoted = 80;

    /// <summary>A sentence that names the nearest choice, or else lists them.</summary>
    public static string Suggest(string word, IEnumerable<string> choices)
    {
        var all = choices.ToList();
        return Nearest(word, all) is { } nearest ? $"Did you mean \"{nearest}\"?"
            : all.Count == 0 ? "There is none to choose from."
            : $"Choose from: {string.Join(", ", all.Take(MostListed))}{(all.Count > MostListed ? ", …" : ".")}";
    }

    public static string? Nearest(string word, IEnumerable<string> choices)
    {
        var folded = Words.Key(Short(word));
        var (best, least) = ((string?)null, Math.Min(4, (folded.Length / 3) + 1));
        foreach (var choice in choices)
        {
            if (Distance(folded, Words.Key(choice)) is var distance && distance < least)
                (best, least) = (choice, distance);
        }

        return best;
    }

    /// <summary>Text cut to a length that fits in a message.</summary>
    public static string Short(string text) => (text.Length > LongestQuoted ? text[..LongestQuoted] + "…" : text).ReplaceLineEndings(" ");

    /// <summary>Edits from one word to the other. Swapping two neighbours counts as one.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
