using System.Globalization;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Reads a node as the kind of value that a setting takes.</summary>
internal static class NodeValues
{
    private static readonly string[] DateFormats =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "yyyyMMdd",
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
    ];
    private static readonly (string Suffix, decimal Factor)[] Units = [("%", 0.01m), ("k", 1e3m), ("m", 1e6m), ("bn", 1e9m), ("tn", 1e12m)];

    public static string Text(this Node node) =>
        node is not Scalar scalar ? throw node.Fault("this takes a single value.", "Put text that holds a colon or brackets in quotes.")
        : scalar.Text.Length == 0 ? throw node.Fault("the value is missing.", "Give one, or take the line out.")
        : scalar.Text;

    public static Mapping Map(this Node node) =>
        node as Mapping
        ?? throw node.Fault("this takes settings of its own.", "Write them as { name: value }, or indented on the lines below.");

    public static Mapping Map(this Node node, IReadOnlyList<string> keys) =>
        (node as Mapping)?.Only(keys)
        ?? throw node.Fault("this takes settings of its own.", $"Write them as {{ name: value }}, from: {string.Join(", ", keys)}.");

    /// <summary>A single value counts as a list of one.</summary>
    public static IReadOnlyList<Node> List(this Node node) =>
        node is Sequence list ? [.. list.Items.Select(item => item with { Key = node.Key })] : [node];

    /// <summary>A list of at least one value, with none repeated.</summary>
    public static IReadOnlyList<T> Distinct<T>(this Node node, Func<Node, T> read)
    {
        var (values, seen) = (new List<T>(), new HashSet<T>());
        foreach (var item in node.List())
        {
            values.Add(read(item));
            if (!seen.Add(values[^1]))
                throw item.Fault($"{values[^1]} is listed twice.", "Keep one of them.");
        }

        return values.Count > 0 ? values : throw node.Fault("the list is empty.", "Give at least one value.");
    }

    public static DefinitionException IsNot(this Node node, string what, string suggestion) =>
        node.Fault($"\"{Spelling.Short(node.Text())}\" is not {what}.", suggestion);

    public static bool Flag(this Node node) =>
        node.Text().ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw node.IsNot("true or false", "Write one of the two."),
        };

    /// <summary>The place of a word among the choices, whatever its case and spacing.</summary>
    public static int Choice(this Node node, params string[] choices) =>
        Array.FindIndex(choices, choice => Words.Key(choice) == Words.Key(node.Text())) is >= 0 and var at
            ? at
            : throw node.IsNot("a choice here", Spelling.Suggest(node.Text(), choices));

    public static decimal Number(this Node node)
    {
        var (text, factor) = (node.Text().Replace("_", "", StringComparison.Ordinal).Replace('−', '-'), 1m);
        if (Array.Find(Units, unit => text.EndsWith(unit.Suffix, StringComparison.OrdinalIgnoreCase)) is ({ } suffix, var scale))
            (text, factor) = (text[..^suffix.Length], scale);
        return
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= 1e18m / factor
            ? (number * factor).Trimmed()
            : throw node.IsNot("a number", "Use a dot for decimals and no commas, as in 1250.5, 22.5%, 100m or 2bn.");
    }

    public static bool IsPercentage(this Node node) => node.Text().EndsWith('%');

    public static decimal Positive(this Node node) =>
        node.Number() is > 0m and var number ? number : throw node.IsNot("above zero", "Give a positive number.");

    /// <summary>A fraction or a percentage. The limit catches a percentage whose sign was left off.</summary>
    public static decimal Share(this Node node, decimal most = 1m, bool orZero = false) =>
        node.Number() is var share && (share > 0m || (orZero && share == 0m)) && share <= most
            ? share
            : throw node.IsNot(
                $"{(orZero ? "from 0" : "above 0 and")} up to {most.Percent()}",
                share > most && share <= most * 100m
                    ? $"Did you mean {share.Plain()}%?"
                    : "Write a fraction or a percentage, as in 0.1 or 10%."
            );

    public static int Whole(this Node node, int least, int most) =>
        node.Number() is var number && number == decimal.Truncate(number) && number >= least && number <= most
            ? (int)number
            : throw node.IsNot($"a whole number from {least} to {most}", "Give one in that range.");

    public static DateOnly? TryDate(string text) =>
        DateOnly.TryParseExact(text, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        && date.Year is >= 1800 and <= 2999
            ? date
            : null;

    public static DateOnly Date(this Node node) =>
        TryDate(node.Text()) ?? throw node.IsNot("a date", "Write it as year-month-day, as in 2024-03-28.");

    public static TimeOnly Time(this Node node) =>
        TimeOnly.TryParseExact(node.Text(), ["H:mm", "H:mm:ss", "h:mm tt"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time
            : throw node.IsNot("a time of day", "Write it as in 16:30.");

    public static Currency Currency(this Node node) =>
        Engine.Market.Currency.TryParse(node.Text(), out var currency) && currency.Major == currency
            ? currency
            : throw node.IsNot("a currency that an index can be in", "Use an ISO 4217 code, such as USD or GBP.");
}
