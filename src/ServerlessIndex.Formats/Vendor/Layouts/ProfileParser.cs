using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>Reads a profile's YAML. An unknown setting is an error, because a misspelt one would be a silent misreading.</summary>
internal sealed class ProfileParser(string name)
{
    private const string Settings =
        "name, path, match, matchExactly, feed, encoding, delimiter, sheet, header, decimalMark, dateOrder, usualDateOrder, dateFormat, timeZone, "
        + "columns, constants, fromTitle, fromPath, scale, values, where, across, adjusted, negativeIsMidpoint, footers and trailer";

    public static VendorProfile Parse(string name, string text)
    {
        try
        {
            return new ProfileParser(name).Read(text.TrimStart('\uFEFF'));
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw new FileRefusedException(name, (error as YamlException)?.Start.Line, null, $"this is not valid YAML: {error.Message.TrimEnd('.')}. Correct it.");
        }
    }

    public static Regex Pattern(string pattern) =>
        new(pattern, RegexOptions.IgnoreCase | RegexOptions.Multiline | RegexOptions.CultureInvariant, TimeSpan.FromSeconds(2));

    private VendorProfile Read(string text)
    {
        CheckLimits(text);
        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        if (stream.Documents is not [{ RootNode: YamlMappingNode root }])
            throw new FileRefusedException(name, "a profile is one YAML mapping. Start with path: \"prices/*.csv\".");
        var profile = root.Children.Aggregate(new VendorProfile(name), (sofar, setting) => Apply(sofar, setting.Key, setting.Value));
        if (profile.Paths.Length == 0 && profile.Match.Length == 0)
            throw new FileRefusedException(name, "the profile does not say which files it is for. Give it a path pattern, or headings to match.");

        var known = (profile.Feed is { } feed ? [Schema.Of(feed)] : Schema.Feeds).SelectMany(schema => schema.Names).Distinct().ToList();
        string[] used = [.. profile.Columns.Keys, .. profile.Constants.Keys, .. profile.FromTitle.Keys, .. profile.FromPath.Keys, .. profile.Scale.Keys, .. profile.Values.Keys];
        if (profile.Feed != Feed.Securities && used.Append(profile.Across ?? "date").FirstOrDefault(column => !known.Contains(column)) is { } unknown)
            throw new FileRefusedException(name, $"{Words.Quote(unknown)} is not a column of the clean form. Use one of {string.Join(", ", known)}; or, for an attribute, set feed: securities.");
        return profile;
    }

    private void CheckLimits(string text)
    {
        if (text.Length > Limits.ProfileLength)
            throw new FileRefusedException(name, $"it is longer than {Limits.ProfileLength} characters, which is the limit for a profile. Shorten it.");
        var parser = new Parser(new StringReader(text));
        for (var depth = 0; parser.MoveNext();)
        {
            if (parser.Current is AnchorAlias)
                throw new FileRefusedException(name, parser.Current.Start.Line, null, "a profile may not use YAML aliases. Write the value out; put quotes round a pattern that starts with *.");
            if ((depth += parser.Current!.NestingIncrease) > Limits.Nesting)
                throw new FileRefusedException(name, parser.Current.Start.Line, null, $"it is nested more than {Limits.Nesting} deep, which is the limit. Flatten it.");
        }
    }

    private VendorProfile Apply(VendorProfile profile, YamlNode key, YamlNode value) => Words.Key(Text(key)) switch
    {
        "name" or "description" => profile,
        "path" or "paths" => profile with { Paths = List(value) },
        "match" => profile with { Match = List(value) },
        "matchexactly" => profile with { MatchExactly = Truth(value) },
        "feed" => profile with { Feed = FileNames.FeedNamed(Text(value)) ?? throw Bad(value, "prices, securities, actions, fx, holidays, withholding, compositions or rates") },
        "encoding" => profile with { Encoding = EncodingOf(value) },
        "delimiter" => profile with { Delimiter = Text(value) switch { "tab" or @"\t" => '\t', [not ('"' or '\n' or '\r') and var one] => one, _ => throw Bad(value, "one character, or tab") } },
        "sheet" => profile with { Sheet = Text(value) },
        "header" => profile with { Header = List(value) },
        "decimalmark" => profile with { DecimalMark = Text(value) switch { "." or "dot" or "point" => '.', "," or "comma" => ',', _ => throw Bad(value, "\".\" or \",\"") } },
        "dateorder" => profile with { DateOrder = Choice<DateOrder>(value, "DMY, MDY or YMD") },
        "usualdateorder" => profile with { UsualDateOrder = Choice<DateOrder>(value, "DMY or MDY") },
        "dateformat" => profile with { DateFormat = Format(value) },
        "timezone" => profile with { TimeZone = TimeZoneInfo.TryFindSystemTimeZoneById(Text(value), out var zone) ? zone : throw Bad(value, "a zone such as Asia/Tokyo") },
        "columns" => profile with { Columns = Map(value, CleanName, List) },
        "constants" => profile with { Constants = Map(value, CleanName, Text) },
        "fromtitle" => profile with { FromTitle = Map(value, CleanName, Capture) },
        "frompath" => profile with { FromPath = Map(value, CleanName, Capture) },
        "scale" => profile with { Scale = Map(value, CleanName, Factor) },
        "values" => profile with { Values = Map(value, CleanName, words => Map(words, Text, Text)) },
        "where" => profile with { Where = Map(value, Text, List) },
        "across" => profile with { Across = CleanName(value) },
        "adjusted" => profile with { Adjusted = Choice<Adjusted>(value, "none, splits or all") },
        "negativeismidpoint" => profile with { NegativeIsMidpoint = Truth(value) },
        "footers" => profile with { Footers = List(value) },
        "trailer" => profile with { Trailer = Text(value) },
        _ => throw new FileRefusedException(name, key.Start.Line, null, $"{Words.Quote(Text(key))} is not a setting of a vendor profile. The settings are {Settings}."),
    };

    private string Text(YamlNode node) => node is YamlScalarNode { Value: { } text } ? text : throw Bad(node, "a single value");

    private string CleanName(YamlNode node) => Words.Snake(Text(node)) is var column && column == "ex_date" ? "date" : column;

    private string[] List(YamlNode node) => node is YamlSequenceNode list ? [.. list.Select(Text)] : [Text(node)];

    private bool Truth(YamlNode node) => Words.Truth(Text(node)) ?? throw Bad(node, "true or false");

    private T Choice<T>(YamlNode node, string choices)
        where T : struct, Enum =>
        Text(node).All(char.IsLetter) && Enum.TryParse<T>(Text(node), ignoreCase: true, out var choice) ? choice : throw Bad(node, choices);

    private decimal Factor(YamlNode node) =>
        decimal.TryParse(Text(node), NumberStyles.Float, CultureInfo.InvariantCulture, out var factor) && factor is > 0m and <= 1e9m
            ? factor
            : throw Bad(node, "a number above 0, up to 1000000000");

    private Dictionary<string, T> Map<T>(YamlNode node, Func<YamlNode, string> key, Func<YamlNode, T> value)
    {
        var map = new Dictionary<string, T>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in (node as YamlMappingNode ?? throw Bad(node, "a mapping, such as { close: Last }")).Children)
        {
            if (!map.TryAdd(key(entry.Key), value(entry.Value)))
                throw Bad(entry.Key, "each name once");
        }

        return map;
    }

    private Encoding EncodingOf(YamlNode node) => Checked(node, "an encoding such as windows-1250 or shift_jis", text =>
        CodePagesEncodingProvider.Instance.GetEncoding(text) ?? Encoding.GetEncoding(text));

    private string Format(YamlNode node) => Checked(node, "a format with a year, a month and a day, such as dd/MM/yyyy", text =>
    {
        var format = text.Replace('Y', 'y').Replace('D', 'd');
        var sample = new DateTime(2021, 11, 23);
        return DateTime.ParseExact(sample.ToString(format, CultureInfo.InvariantCulture), format, CultureInfo.InvariantCulture).Date == sample ? format : null;
    });

    private string Capture(YamlNode node) => Checked(node, "a regular expression with a group in brackets", text =>
        Pattern(text).GetGroupNumbers().Length > 1 ? text : null);

    private T Checked<T>(YamlNode node, string wanted, Func<string, T?> read)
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

    private FileRefusedException Bad(YamlNode node, string wanted) =>
        new(name, node.Start.Line, null, $"{(node is YamlScalarNode { Value: { } text } ? Words.Quote(text) : "this")} does not fit here. Give {wanted}.");
}
