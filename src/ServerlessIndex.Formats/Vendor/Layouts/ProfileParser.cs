using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>Reads a profile's YAML. An unknown setting is an error, because a misspelt one would be a silent misreading.</summary>
internal sealed class ProfileParser(string name)
{
    private const string Settings =
        "name, path, match, matchExactly, feed, encoding, delimiter, sheet, header, decimalMark, dateOrder, usualDateOrder, dateFormat, timeZone, "
        + "columns, constants, fromTitle, fromPath, scale, values, where, except, note, across, adjusted, negativeIsMidpoint, footers and trailer";

    public static VendorProfile Parse(string name, string text)
    {
        try
        {
            return new ProfileParser(name).Read(text.TrimStart('\uFEFF'));
        }
        catch (DefinitionException error)
        {
            var cause = error.Message[(error.Message.IndexOf(": ", name.Length, StringComparison.Ordinal) + 2)..];
            throw new FileRefusedException(name, error.Line > 0 ? error.Line : null, null, cause);
        }
    }

    public static Regex Pattern(string pattern) =>
        new(pattern, RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(2));

    private VendorProfile Read(string text)
    {
        if (text.Length > Limits.ProfileLength)
        {
            throw new FileRefusedException(
                name,
                $"it is longer than {Limits.ProfileLength} characters, which is the limit for a profile. Shorten it."
            );
        }

        var profile = YamlReader.Read(name, text).Entries.Aggregate(new VendorProfile(name), Apply);
        if (profile.Paths.Length == 0 && profile.Match.Length == 0)
        {
            throw new FileRefusedException(
                name,
                "the profile does not say which files it is for. Give it a path pattern, or headings to match."
            );
        }

        var known = (profile.Feed is { } feed ? [Schema.Of(feed)] : Schema.Feeds).SelectMany(schema => schema.Names).Distinct().ToList();
        string[] used =
        [
            .. profile.Columns.Keys,
            .. profile.Constants.Keys,
            .. profile.FromTitle.Keys,
            .. profile.FromPath.Keys,
            .. profile.Scale.Keys,
            .. profile.Values.Keys,
        ];
        if (
            profile.Feed != Feed.Securities
            && used.Append(profile.Across ?? "date").FirstOrDefault(column => !known.Contains(column)) is { } unknown
        )
        {
            throw new FileRefusedException(
                name,
                $"{Words.Quote(unknown)} is not a column of the clean form. "
                    + $"Use one of {string.Join(", ", known)}; or, for an attribute, set feed: securities."
            );
        }

        return profile;
    }

    private VendorProfile Apply(VendorProfile profile, Node value) =>
        Words.Key(value.Key) switch
        {
            "name" or "description" => profile,
            "path" or "paths" => profile with { Paths = List(value) },
            "match" => profile with { Match = List(value) },
            "matchexactly" => profile with { MatchExactly = Truth(value) },
            "feed" => profile with { Feed = FeedOf(value) },
            "encoding" => profile with { Encoding = EncodingOf(value) },
            "delimiter" => profile with { Delimiter = Delimiter(value) },
            "sheet" => profile with { Sheet = Text(value) },
            "header" => profile with { Header = List(value) },
            "decimalmark" => profile with { DecimalMark = DecimalMark(value) },
            "dateorder" => profile with { DateOrder = Choice<DateOrder>(value, "DMY, MDY or YMD") },
            "usualdateorder" => profile with { UsualDateOrder = Choice<DateOrder>(value, "DMY or MDY") },
            "dateformat" => profile with { DateFormat = Format(value) },
            "timezone" => profile with { TimeZone = Zone(value) },
            "columns" => profile with { Columns = Map(value, CleanName, List) },
            "constants" => profile with { Constants = Map(value, CleanName, Text) },
            "fromtitle" => profile with { FromTitle = Map(value, CleanName, Capture) },
            "frompath" => profile with { FromPath = Map(value, CleanName, Capture) },
            "scale" => profile with { Scale = Map(value, CleanName, Factor) },
            "values" => profile with { Values = Map(value, CleanName, words => Map(words, AsWritten, Text)) },
            "where" => profile with { Where = Map(value, AsWritten, List) },
            "except" => profile with { Except = Map(value, AsWritten, List) },
            "note" => profile with { Note = Text(value) },
            "across" => profile with { Across = CleanName(Text(value)) },
            "adjusted" => profile with { Adjusted = Choice<Adjusted>(value, "none, splits or all") },
            "negativeismidpoint" => profile with { NegativeIsMidpoint = Truth(value) },
            "footers" => profile with { Footers = List(value) },
            "trailer" => profile with { Trailer = Text(value) },
            _ => throw new FileRefusedException(
                name,
                value.Place.Line,
                null,
                $"{Words.Quote(value.Key)} is not a setting of a vendor profile. The settings are {Settings}."
            ),
        };

    private string Text(Node node) => node is Scalar { Text: var text } ? text : throw Bad(node, "a single value");

    private static string CleanName(string key) => Words.Snake(key) is var column && column == "ex_date" ? "date" : column;

    private static string AsWritten(string key) => key;

    private string[] List(Node node) => node is Sequence list ? [.. list.Items.Select(Text)] : [Text(node)];

    private Feed FeedOf(Node node) =>
        FileNames.FeedNamed(Text(node)) ?? throw Bad(node, "prices, securities, actions, fx, holidays, withholding, compositions or rates");

    private char Delimiter(Node node) =>
        Text(node) switch
        {
            "tab" or @"\t" => '\t',
            [not ('"' or '\n' or '\r') and var one] => one,
            _ => throw Bad(node, "one character, or tab"),
        };

    private char DecimalMark(Node node) =>
        Text(node) switch
        {
            "." or "dot" or "point" => '.',
            "," or "comma" => ',',
            _ => throw Bad(node, "\".\" or \",\""),
        };

    private TimeZoneInfo Zone(Node node) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(Text(node), out var zone) ? zone : throw Bad(node, "a zone such as Asia/Tokyo");

    private bool Truth(Node node) => Words.Truth(Text(node)) ?? throw Bad(node, "true or false");

    private T Choice<T>(Node node, string choices)
        where T : struct, Enum =>
        Text(node).All(char.IsLetter) && Enum.TryParse<T>(Text(node), ignoreCase: true, out var choice) ? choice : throw Bad(node, choices);

    private decimal Factor(Node node) =>
        decimal.TryParse(Text(node), NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) && factor is > 0m and <= 1e9m
            ? factor
            : throw Bad(node, "a number above 0, up to 1000000000");

    private Dictionary<string, T> Map<T>(Node node, Func<string, string> key, Func<Node, T> value)
    {
        var map = new Dictionary<string, T>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in (node as Mapping ?? throw Bad(node, "a mapping, such as { close: Last }")).Entries)
        {
            if (!map.TryAdd(key(entry.Key), value(entry)))
                throw Bad(entry, "each name once");
        }

        return map;
    }

    private Encoding EncodingOf(Node node) =>
        Checked(node, "an encoding such as windows-1250 or shift_jis", text =>
            CodePagesEncodingProvider.Instance.GetEncoding(text) ?? Encoding.GetEncoding(text)
        );

    private string Format(Node node) => Checked(node, "a format with a year, a month and a day, such as dd/MM/yyyy", text =>
        {
            var format = text.Replace('Y', 'y').Replace('D', 'd');
            var sample = new DateTime(2021, 11, 23);
            var written = sample.ToString(format, CultureInfo.InvariantCulture);
            return DateTime.ParseExact(written, format, CultureInfo.InvariantCulture).Date == sample ? format : null;
        });

    private string Capture(Node node) =>
        Checked(node, "a regular expression with a group in brackets", text => Pattern(text).GetGroupNumbers().Length > 1 ? text : null);

    private T Checked<T>(Node node, string wanted, Func<string, T?> read)
    {
        try
        {
            return read(Text(node)) ?? throw Bad(node, wanted);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or NotSupportedException)
        {
            throw Bad(node, wanted);
        }
    }

    private FileRefusedException Bad(Node node, string wanted) =>
        new(
            name,
            node.Place.Line,
            node.Key.Length > 0 ? node.Key : null,
            $"{(node is Scalar { Text: var text } ? Words.Quote(text) : "this")} does not fit here. Give {wanted}."
        );
}
