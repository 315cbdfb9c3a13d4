using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>What a path tells about a file.</summary>
internal static class FileNames
{
    private static readonly string[] Feeds = ["prices", "securities", "actions", "fx", "holidays", "withholding", "compositions", "rates"];

    private static readonly string[] Extensions =
    [
        ".gz",
        ".zip",
        ".csv",
        ".tsv",
        ".psv",
        ".tab",
        ".txt",
        ".dat",
        ".out",
        ".json",
        ".jsonl",
        ".ndjson",
        ".xlsx",
        ".xlsm",
        ".xls",
        ".parquet",
    ];

    private static readonly string[] NotData =
    [
        ".md",
        ".pdf",
        ".doc",
        ".docx",
        ".png",
        ".jpg",
        ".tmp",
        ".part",
        ".partial",
        ".crdownload",
        ".filepart",
        ".lock",
        ".bak",
        ".swp",
        ".md5",
        ".sha1",
        ".sha256",
        ".sig",
        ".done",
        ".log",
        "~",
    ];

    /// <summary>The feed's name in paths and profiles.</summary>
    public static string Name(this Feed feed) => Feeds[(int)feed];

    public static Feed? FeedNamed(string name) => Array.IndexOf(Feeds, name.ToLowerInvariant()) is >= 0 and var at ? (Feed)at : null;

    /// <summary>The feed that the name starts with, or else the nearest folder.</summary>
    public static Feed? FeedOf(string path)
    {
        var parts = path.Split('/');
        for (var part = parts.Length - 1; part >= 0; part--)
        {
            for (var feed = 0; feed < Feeds.Length; feed++)
            {
                // FXI and FXE are tickers, so "fx" has to be a whole word or run on into "rates".
                if (
                    (Feed)feed == Feed.Fx
                        ? StartsWithWord(parts[part], "fx") || Starts(parts[part], "fxrate")
                        : Starts(parts[part], Feeds[feed])
                )
                    return (Feed)feed;
            }
        }

        return null;
    }

    /// <summary>Whether the name or a folder starts with a word that does not belong to a vendor's feed.</summary>
    public static bool IsUnder(string path, string word)
    {
        var parts = path.Split('/');
        return Array.FindLast(parts, part => Starts(part, word) || FeedOf(part) is not null) is { } nearest && Starts(nearest, word);
    }

    public static bool IsIgnored(string path)
    {
        var parts = path.Split('/');
        var name = parts[^1].ToLowerInvariant();
        return name is "" or "thumbs.db" or "desktop.ini" or "_success"
            || Array.Exists(parts, part => part is "__MACOSX" or ['.', not '.', ..])
            || Starts(name, "~$")
            || Starts(name, "readme")
            || StartsWithWord(name, "license")
            || StartsWithWord(name, "licence")
            || Array.Exists(NotData, ending => name.EndsWith(ending, StringComparison.Ordinal));
    }

    /// <summary>The name without its folders and extensions. <c>BRK.B.csv.gz</c> gives <c>BRK.B</c>.</summary>
    public static string Stem(string path)
    {
        var name = path[(path.LastIndexOf('/') + 1)..];
        while (Array.Find(Extensions, ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } extension)
            name = name[..^extension.Length];
        return name;
    }

    /// <summary>
    /// The id in a file's name, in capitals, less the words and dates that downloads add. Null if not exactly one word is left.
    /// </summary>
    public static string? IdOf(string path)
    {
        var stem = Stem(path);
        if (stem.EndsWith(')') && stem.LastIndexOf('(') is > 0 and var copy)
            stem = stem[..copy];
        var words = stem.Split(['_', ' '], StringSplitOptions.RemoveEmptyEntries)
            .Select(WithoutNoise)
            .Where(word => word.Length > 0)
            .ToList();

        // Stooq ends a name with the market and the interval.
        if (words is [_, "us", "d"])
            words.RemoveRange(1, 2);
        while (words is [_, .., var last] && !last.Any(char.IsLetter) && (last.Length >= 6 || IsYear(last)))
            words.RemoveAt(words.Count - 1);
        if (words is not [var id])
            return null;
        return (id.IndexOf('-') is > 0 and var dash && IsYear(id[(dash + 1)..]) ? id[..dash] : id).ToUpperInvariant();

        static bool IsYear(string text) => text is ['1', '9', _, _, ..] or ['2', '0', _, _, ..] && !text.Any(char.IsLetter);

        static string WithoutNoise(string word) => string.Join('-', word.Split('-').Where(part => !IsNoise(part)));
    }

    private static bool IsNoise(string word) =>
        FeedNamed(word) is not null
        || word.ToLowerInvariant()
            is "price"
                or "daily"
                or "adjusted"
                or "historical"
                or "history"
                or "historicaldata"
                or "historicalquotes"
                or "data"
                or "eod"
                or "wiki"
                or "holdings"
                or "dividends"
                or "splits"
                or "stock"
                or "export"
                or "download";

    private static bool Starts(string name, string start) => name.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    private static bool StartsWithWord(string name, string word) =>
        Starts(name, word) && (name.Length == word.Length || !char.IsLetter(name[word.Length]));
}
