using System.Globalization;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;

namespace ServerlessIndex.Formats.Vendor.Tables;

/// <summary>Steps over blank rows, comments, repeated headers and footers, and refuses a table that is misaligned or cut short.</summary>
internal sealed class DataRows(Layout layout, RowReader reader, Conventions conventions, Action<string> warn)
{
    private const string CutShort = "The file looks cut short: deliver it again, whole. If it is whole, end its last line.";

    private static readonly string[] FooterWords =
    [
        "total",
        "totals",
        "grand",
        "sum",
        "summe",
        "subtotal",
        "average",
        "source",
        "note",
        "notes",
        "count",
        "line",
        "rows",
        "records",
        "end",
        "eof",
        "trailer",
        "generated",
        "exported",
        "copyright",
        "disclaimer",
    ];

    private readonly int date = layout["date"].Column;
    private readonly int value = layout.Spread is not null
        ? -1
        : layout.Schema.Values.Select(name => layout[name].Column).FirstOrDefault(column => column >= 0, -1);
    private readonly int width = Array.FindLastIndex(layout.Header, heading => heading.Length > 0) + 1;
    private FileRefusedException? notLast;
    private string? stray;
    private bool sawTrailer;
    private int shortest = int.MaxValue;
    private (int Least, int Most) lastDecimals = (int.MaxValue, -1);

    public long Count { get; private set; }

    public bool Next()
    {
        for (var skipped = 0; reader.Next(); skipped++)
        {
            if (skipped > Limits.BlankRows)
                throw Refuse($"more than {Limits.BlankRows} rows in a row hold no data, which is the limit. Take them out.");
            if (!StartsLikeData() && IsAside())
                continue;
            if (notLast is not null)
                throw notLast;
            CheckShape();
            Count++;
            return true;
        }

        if (layout.Profile.Trailer is { } trailer && !sawTrailer)
        {
            throw new FileRefusedException(
                layout.Table.Name,
                $"its last line, {Words.Quote(trailer)}, is missing. The file looks cut short: deliver it again, whole."
            );
        }

        if (stray is not null)
            warn(stray);
        return false;
    }

    private bool StartsLikeData() =>
        date >= 0 && reader.Count >= width && reader[date] is [>= '0' and <= '9', _, _, _, _, ..] && !reader[date == 0 ? 1 : 0].IsEmpty;

    private bool IsAside()
    {
        if (reader.IsBlank() || RepeatsHeader())
            return true;
        if (date >= 0 && conventions.Read(reader[date]).IsDate && !reader[0].StartsWith('#'))
            return false;
        var cells = Array.FindAll(reader.ToArray(), cell => cell.Length > 0);
        var first = cells[0];
        if (Array.TrueForAll(cells, cell => !cell.Any(char.IsLetterOrDigit) && cell.Length > 2))
            return true;
        if (first.StartsWith('#') && (first is "#" or [_, ' ' or '#', ..] || cells.Length < width))
            return true;
        if (layout.Profile.Trailer is { } trailer && first.StartsWith(trailer, StringComparison.OrdinalIgnoreCase))
            sawTrailer = true;
        CheckCount(string.Join(' ', cells));

        // TOTAL SE is a company, so a row with a value is a footer only if all its words are a footer's, or they stand where the date
        // should.
        var hasValue = value >= 0 ? NumberText.Read(reader[value]).IsNumber : cells.Length > Math.Max(1, width / 2);
        var words = Words.Snake(first).Split('_');
        var named =
            layout.Profile.Footers.Any(footer => first.StartsWith(footer, StringComparison.OrdinalIgnoreCase))
            || (
                FooterWords.Contains(words[0])
                && (
                    date == 0 || !hasValue || first.Contains(':') || (words.All(FooterWords.Contains) && (date < 0 || reader[date].IsEmpty))
                )
            );
        var prose = first.Contains(' ') || !first.Any(char.IsLetterOrDigit);
        if (!named && !sawTrailer && (hasValue || !prose || (date >= 0 && DateText.Read(first).IsDate)))
            return false;
        notLast ??= Refuse($"{Words.Quote(first)} is not a row of data, yet data follows it. Correct the row, or take it out.");
        if (!sawTrailer && !layout.Profile.IsBuiltIn && (named ? hasValue && date != 0 : !FooterWords.Contains(words[^1])))
            stray ??= $"line {reader.Line}, {Words.Quote(first)}, was taken for a footer.";
        return true;
    }

    private bool RepeatsHeader()
    {
        for (var column = 0; column < width; column++)
        {
            if (!reader[column].Equals(layout.Header[column], StringComparison.OrdinalIgnoreCase))
                return false;
        }

        return true;
    }

    /// <summary>Vendors differ on whether the count takes in the header and the trailer itself.</summary>
    private void CheckCount(string row)
    {
        const string Label = "LINE COUNT:";
        if (
            row.StartsWith(Label, StringComparison.OrdinalIgnoreCase)
            && long.TryParse(row.AsSpan(Label.Length), NumberStyles.Number, CultureInfo.InvariantCulture, out var stated)
            && stated != Count
            && stated != reader.Line - 1
            && stated != reader.Line
        )
        {
            throw Refuse($"the trailer counts {stated} lines, but there are {Count} rows of data. Deliver the file again, whole.");
        }
    }

    private void CheckShape()
    {
        for (var column = layout.Header.Length; column < reader.Count; column++)
        {
            if (!reader[column].IsEmpty)
                throw Refuse(
                    $"the row has {reader.Count} cells, but the header has {layout.Header.Length}. Put quotes round any value that holds the delimiter."
                );
        }

        if (layout.Table.Delimiter is null)
            return;

        // Some programs leave off a row's empty last cells, but a row that stops before its main value has lost something.
        if (reader.Count < width && (reader.Count <= value || (reader.Unterminated && reader.Count < shortest && Count > 0)))
            throw Refuse(
                $"the row has {reader.Count} cells, but the header has {width}. {(reader.Unterminated ? CutShort : "Complete the row, or take it out.")}"
            );
        if (reader.Count < width && shortest >= width)
            warn($"line {reader.Line} has fewer cells than the header. Missing cells were taken for blanks.");
        shortest = Math.Min(shortest, reader.Count);
        if (value != width - 1)
            return;

        // A cut inside the last number leaves a number. It shows only against the decimals that every other row has.
        var last = reader[value];
        var decimals = last.LastIndexOfAny('.', ',') is >= 0 and var mark ? last.Length - mark : Math.Min(last.Length, 1) - 1;
        if (
            reader.Unterminated
            && reader.Count == width
            && Count >= 5
            && decimals < lastDecimals.Least
            && (decimals < 0 || lastDecimals.Least == lastDecimals.Most)
        )
            throw Refuse($"the last value, {Words.Quote(last)}, is shorter than all above it, and no line end follows. {CutShort}");
        lastDecimals = (Math.Min(lastDecimals.Least, decimals), Math.Max(lastDecimals.Most, decimals));
    }

    private FileRefusedException Refuse(string cause) => new(layout.Table.Name, reader.Line, null, cause);
}
