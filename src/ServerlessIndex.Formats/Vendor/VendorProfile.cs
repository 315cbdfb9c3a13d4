using System.IO.Enumeration;
using System.Text;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>What a layout's closes have been restated for.</summary>
internal enum Adjusted
{
    None,
    Splits,
    All,
}

/// <summary>
/// A vendor's layout, as data. Whatever it does not say is worked out from the file. docs/vendor-files.md lists the settings.
/// </summary>
internal sealed record VendorProfile(string Name)
{
    /// <summary>For a file that no profile claims.</summary>
    public static VendorProfile Plain { get; } = new("the clean form");

    public bool IsBuiltIn { get; init; }

    public string[] Paths { get; init; } = [];

    /// <summary>Headings that a table must have for the profile to apply.</summary>
    public string[] Match { get; init; } = [];

    /// <summary>Whether it must have no others.</summary>
    public bool MatchExactly { get; init; }

    public Feed? Feed { get; init; }

    public Encoding? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The headings of a file that has none.</summary>
    public string[]? Header { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>The order to fall back on, with a warning, when no date in the file settles it.</summary>
    public DateOrder? UsualDateOrder { get; init; }

    public string? DateFormat { get; init; }

    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>For each clean name, the headings that may hold it. With none, the column is not read.</summary>
    public Dictionary<string, string[]> Columns { get; init; } = [];

    public Dictionary<string, string> Constants { get; init; } = [];

    /// <summary>For each clean name, a regular expression whose first group finds its value in the rows above the header.</summary>
    public Dictionary<string, string> FromTitle { get; init; } = [];

    /// <summary>The same, in the file's path.</summary>
    public Dictionary<string, string> FromPath { get; init; } = [];

    public Dictionary<string, decimal> Scale { get; init; } = [];

    public Dictionary<string, Dictionary<string, string>> Values { get; init; } = [];

    /// <summary>For each heading, the values whose rows are read.</summary>
    public Dictionary<string, string[]> Where { get; init; } = [];

    /// <summary>For each heading, the values whose rows are left out.</summary>
    public Dictionary<string, string[]> Except { get; init; } = [];

    /// <summary>A warning to give with every file.</summary>
    public string? Note { get; init; }

    /// <summary>In a table with a column for each security, currency or rate: the clean name of what the headings are.</summary>
    public string? Across { get; init; }

    public Adjusted? Adjusted { get; init; }

    /// <summary>Whether a negative close is the midpoint of the quotes on a day with no trade, and zero is no close.</summary>
    public bool NegativeIsMidpoint { get; init; }

    /// <summary>How rows that are not data start.</summary>
    public string[] Footers { get; init; } = [];

    /// <summary>How the last row starts. A file without it is cut short.</summary>
    public string? Trailer { get; init; }

    public static bool IsProfile(string path) =>
        !FileNames.IsIgnored(path)
        && (path.EndsWith(".yaml", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".yml", StringComparison.OrdinalIgnoreCase));

    /// <exception cref="FileRefusedException">The text is not a valid profile.</exception>
    public static VendorProfile Parse(string name, string text) => ProfileParser.Parse(name, text);

    /// <summary>A pattern may start at any folder, and <c>*</c> runs across folders. A pattern for an archive covers its members.</summary>
    public bool Covers(string path) =>
        Paths.Length == 0
        || Paths
            .Select(pattern => "*/" + pattern.Replace("**/", "*", StringComparison.Ordinal).TrimStart('/'))
            .Any(pattern =>
                FileSystemName.MatchesSimpleExpression(pattern, "/" + path)
                || FileSystemName.MatchesSimpleExpression(pattern + "/*", "/" + path)
            );

    /// <summary>These settings laid over a built-in layout's, so that a profile need only say what differs.</summary>
    public VendorProfile Over(VendorProfile known) =>
        this with
        {
            IsBuiltIn = true,
            Name = known.Name,
            Feed = Feed ?? known.Feed,
            DecimalMark = DecimalMark ?? known.DecimalMark,
            UsualDateOrder = UsualDateOrder ?? known.UsualDateOrder,
            Columns = known.Columns,
            Constants = Both(Constants, known.Constants),
            FromTitle = Both(FromTitle, known.FromTitle),
            FromPath = Both(FromPath, known.FromPath),
            Scale = Both(Scale, known.Scale),
            Values = Both(Values, known.Values),
            Where = Both(Where, known.Where),
            Except = Both(Except, known.Except),
            Note = Note ?? known.Note,
            Across = Across ?? known.Across,
            Adjusted = Adjusted ?? known.Adjusted,
            NegativeIsMidpoint = NegativeIsMidpoint || known.NegativeIsMidpoint,
            Footers = [.. Footers, .. known.Footers],
            Trailer = Trailer ?? known.Trailer,
        };

    public bool Matches(string[] header)
    {
        var keys = header.Select(heading => Words.Key(heading)).Where(key => key.Length > 0).ToHashSet();
        return Match.All(choice => choice.Split('|').Any(heading => keys.Contains(Words.Key(heading))))
            && (!MatchExactly || keys.Count == Match.Length);
    }

    private static Dictionary<string, T> Both<T>(Dictionary<string, T> first, Dictionary<string, T> second) =>
        first.UnionBy(second, entry => entry.Key, StringComparer.OrdinalIgnoreCase).ToDictionary(StringComparer.OrdinalIgnoreCase);
}
