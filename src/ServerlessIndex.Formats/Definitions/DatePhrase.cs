using System.Globalization;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>
/// Reads a date as a guide would put it, such as "Thursday before the second Friday" or "7 business days before effective".
/// </summary>
internal sealed class DatePhrase
{
    private const int MostWords = 24;
    private static readonly string[] Ordinals = ["first", "second", "third", "fourth", "fifth"];
    private static readonly string[] Days = ["selection", "weighting", "pricing", "effective"];
    private static readonly string[] Kinds =
    [
        "sunday",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "day",
        "weekday",
    ];
    private static readonly string[] MonthNames =
    [
        .. CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12].Select(name => name.ToLowerInvariant()),
    ];

    private static readonly string[] Words =
    [
        .. Ordinals,
        .. Days,
        .. Kinds,
        .. MonthNames,
        "last",
        "business",
        "before",
        "after",
        "previous",
    ];
    private readonly Node node;
    private readonly string[] words;
    private int at;

    private DatePhrase(Node node)
    {
        this.node = node;
        words = [.. node.Text().ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries).Where(word => word != "the")];
    }

    private string Word => at < words.Length ? words[at] : "";

    public static DateRule Read(Node node) =>
        NodeValues.TryDate(node.Text()) is { } date ? new DateRule(new FixedDay(date), []) : new DatePhrase(node).Rule();

    /// <summary>From 1 to 12, for a month's name, its first three letters or its number.</summary>
    public static int Month(Node node) =>
        int.TryParse(node.Text(), CultureInfo.InvariantCulture, out _)
            ? node.Whole(1, 12)
            : MonthOf(node.Text().ToLowerInvariant()) ?? throw node.IsNot("a month", Spelling.Suggest(node.Text(), MonthNames));

    private static int? MonthOf(string word) =>
        word.Length >= 3 && Array.FindIndex(MonthNames, name => name.StartsWith(word, StringComparison.Ordinal)) is >= 0 and var found
            ? found + 1
            : null;

    private DateRule Rule()
    {
        var shifts = new List<DateShift>();
        while (words.Length <= MostWords && words.Skip(at).Any(word => word is "before" or "after"))
            shifts.Insert(0, Shift());
        var anchor = Anchor();
        return at == words.Length ? new DateRule(anchor, shifts) : throw Unclear();
    }

    private DateShift Shift()
    {
        var count =
            int.TryParse(Word, NumberStyles.None, CultureInfo.InvariantCulture, out var given) && given <= 999 && Take(Word) ? given : 1;
        var (times, kind) =
            Take("month", "months") ? (1, null)
            : Take("year", "years") ? (12, null)
            : Take("week", "weeks") ? (7, DayKind.Day)
            : (1, (DayKind?)Kind());
        if (count * times > 1200)
            throw Unclear();
        return new DateShift(
            count
                * times
                * (
                    Take("before") ? -1
                    : Take("after") ? 1
                    : throw Unclear()
                ),
            kind
        );
    }

    private DateAnchor Anchor()
    {
        if (Array.IndexOf(Days, Word) is >= 0 and var named)
        {
            at++;
            Take("day", "date");
            return new NamedDay((ReviewDay)named);
        }

        var ordinal =
            Word == "last" ? -1
            : Array.IndexOf(Ordinals, Word) is >= 0 and var place ? place + 1
            : Word.Length > 2
            && Word[^2..] is "st" or "nd" or "rd" or "th"
            && int.TryParse(Word[..^2], NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number is >= 1 and <= 31
                ? number
            : throw Unclear();
        at++;
        var day = new DayInMonth(ordinal, Kind());
        if (!Take("of", "in"))
            return day;
        if (MonthOf(Word) is { } month && Take(Word))
            return day with { Month = month };
        day = day with
        {
            Offset =
                Take("previous") ? -1
                : Take("next") ? 1
                : 0,
        };
        return Take("month") ? day : throw Unclear();
    }

    private DayKind Kind()
    {
        if (Take("business", "trading"))
            return Take("day", "days") ? DayKind.BusinessDay : throw Unclear();
        return Array.FindIndex(Kinds, kind => Word == kind || Word == kind + "s") is >= 0 and var found && Take(Word)
            ? (DayKind)found
            : throw Unclear();
    }

    private bool Take(params ReadOnlySpan<string> choices)
    {
        var found = choices.Contains(Word);
        at += found ? 1 : 0;
        return found;
    }

    private DefinitionException Unclear() =>
        node.IsNot(
            "a date rule",
            Spelling.Nearest(Word, Words) is { } nearest && nearest != Word
                ? $"Did you mean \"{nearest}\" for \"{Spelling.Short(Word)}\"?"
                : "Write it like \"third Friday\", \"last business day of the previous month\" or \"7 business days before effective\"."
        );
}
