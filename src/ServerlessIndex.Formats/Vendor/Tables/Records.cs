using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;

namespace ServerlessIndex.Formats.Vendor.Tables;

/// <summary>A table's data rows, one at a time, as typed values under their clean names. A bad value refuses the file.</summary>
internal sealed class Records : IDisposable
{
    private readonly RowReader reader;
    private readonly DataRows data;
    private readonly Conventions conventions;
    private readonly List<string> warnings;
    private readonly List<RowFilter> filters;
    private readonly Dictionary<string, DateOnly>.AlternateLookup<ReadOnlySpan<char>> dates = new Dictionary<
        string,
        DateOnly
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly Dictionary<string, Currency>.AlternateLookup<ReadOnlySpan<char>> currencies = new Dictionary<
        string,
        Currency
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly Dictionary<string, (long Count, long Line)> tallies = [];
    private int group = int.MaxValue;

    public Records(Layout layout, List<string> warnings)
    {
        Layout = layout;
        this.warnings = warnings;
        filters = layout.Filters();
        conventions = new Conventions(layout, this);
        reader = layout.OpenAtData();
        data = new DataRows(layout, reader, conventions, Warn);
    }

    public Layout Layout { get; }

    public long Line => reader.Line;

    /// <summary>The data rows so far.</summary>
    public long Count { get; private set; }

    public Field this[string name] => Layout[name];

    public static bool IsMangled(ReadOnlySpan<char> id) =>
        id is [>= '1' and <= '9', .., 'E' or 'e', '+', _, _] or ['#', 'N', '/', 'A', ..] or ['#', .., '!' or '?'];

    public static string Mangled(ReadOnlySpan<char> id) =>
        $"{Words.Quote(id)} is what a spreadsheet has left of an id. Format the column as text, and export it again.";

    public static string NotACurrency(ReadOnlySpan<char> text) =>
        $"{Words.Quote(text)} is not a currency. Use an ISO 4217 code such as USD, or GBp, GBX, ZAc or ILA.";

    public bool Next()
    {
        while (!NextInRow())
        {
            if (!data.Next())
                return Finish();
            group = IsKept() ? 0 : int.MaxValue;
        }

        Count++;
        return true;
    }

    private bool NextInRow()
    {
        if (Layout.Spread is not { } spread)
            return group == 0 && ++group > 0;
        while (group < spread.Count)
        {
            spread.MoveTo(group++, Layout.Header);
            if (!Words.IsNoValue(Text(spread.Value)))
                return true;
        }

        return false;
    }

    private bool Finish()
    {
        Layout.Assumptions.ForEach(Warn);
        foreach (var remark in Layout.Table.Remarks)
            Warn(remark);
        if (Layout.Profile.Note is { } note)
            Warn(note);
        foreach (var (what, (count, line)) in tallies)
            warnings.Add($"{Layout.Table.Name}, line {line}{(count > 1 ? $" and {count - 1} more" : "")}: {what}");
        return false;
    }

    public ReadOnlySpan<char> Text(Field field)
    {
        var text = field.Column >= 0 ? reader[field.Column] : field.Constant;
        if (field.Values is not null && field.Values.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var meant))
            return meant;
        return text.IsEmpty ? field.Constant : text;
    }

    /// <summary>Text that is not an id. Null for a blank, or a word for no value.</summary>
    public string? Word(Field field) => Text(field) is var text && Words.IsNoValue(text) ? null : text.ToString();

    /// <summary>An id, a code or a name, which has to be there.</summary>
    public ReadOnlySpan<char> Id(Field field)
    {
        var text = Text(field);
        if (text.IsEmpty)
            throw Missing(field);
        if (text.Length > Limits.IdLength || text.ContainsAnyInRange('\0', '\x1F'))
            throw Refuse(field, $"{Words.Quote(text)} cannot be an id. An id is one line of at most {Limits.IdLength} characters.");
        return IsMangled(text) ? throw Refuse(field, Mangled(text)) : text;
    }

    public bool IsTyped(Field field) => field.Column < 0 || reader.IsTyped(field.Column);

    /// <param name="fraction">Whether a percent sign makes sense here.</param>
    public decimal? Number(Field field, bool fraction = false) =>
        field.Exists ? Number(Text(field), IsTyped(field), field, Line, fraction) : null;

    /// <summary>A number from part of a cell, or from an earlier row.</summary>
    public decimal? Number(ReadOnlySpan<char> text, bool typed, Field field, long line, bool fraction = false)
    {
        var (number, scale) = (NumberText.Read(text), field.Scale);
        if (!number.IsNumber && Words.IsNoValue(text))
            return null;
        if (
            !number.IsNumber
            && field.Name is "volume" or "traded_value"
            && "KMB".IndexOf(char.ToUpperInvariant(text[^1])) is >= 0 and var power
        )
            (number, scale) = (NumberText.Read(text[..^1]), scale * (decimal)Math.Pow(1000, power + 1));
        if (!number.IsNumber || (number.Percent && !fraction))
        {
            throw new FileRefusedException(
                Layout.Table.Name,
                line,
                field.Heading,
                $"{Words.Quote(text)} is not a number. Write it as 1234.56, or leave it empty."
            );
        }

        var value = typed && number.WithDot is { } exact ? exact : conventions.Number(number, text, field, line);
        if (value is > 1e20m or < -1e20m)
        {
            throw new FileRefusedException(
                Layout.Table.Name,
                line,
                field.Heading,
                $"{Words.Quote(text)} is too large to be meant. Correct it."
            );
        }

        return number.Percent || scale == 1m ? value : value * scale;
    }

    public DateOnly Date(Field field) => OptionalDate(field) ?? throw Missing(field);

    public DateOnly? OptionalDate(Field field) => field.Exists ? Date(Text(field), field, Line) : null;

    /// <summary>The date as written, whatever its time and zone, unless the profile names the zone to convert it to.</summary>
    public DateOnly? Date(ReadOnlySpan<char> text, Field field, long line)
    {
        if (dates.TryGetValue(text, out var date))
            return date;
        if (Words.IsNoValue(text))
            return null;
        var read = conventions.Read(text);
        date = conventions.Date(read, text, field, line);
        if (date.Year > 2200 || (date.Year < 1900 && field.Name != "listed"))
        {
            throw new FileRefusedException(
                Layout.Table.Name,
                line,
                field.Heading,
                $"{Words.Quote(text)} is not between 1900 and 2200. Correct the year."
            );
        }

        if (read is { Time: { } time, Offset: { } offset } && Layout.Profile.TimeZone is { } zone)
            date = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(new DateTimeOffset(date, time, offset), zone).DateTime);
        else if (read is { Time: { Hour: (>= 13 and <= 16) or 22 or 23, Minute: 0 }, Offset.Ticks: 0 })
            Tally(
                "the time is in UTC, and may be midnight of the next day at the exchange. "
                    + "The date was taken as written: to convert it, set timeZone in this vendor's profile."
            );
        if (dates.Dictionary.Count < 100_000)
            dates[text] = date;
        return date;
    }

    /// <summary>A date with its time of day. It is taken for UTC where it names no offset.</summary>
    public DateTimeOffset Timestamp(Field field)
    {
        var read = conventions.Read(Text(field));
        var date = conventions.Date(read, Text(field), field, Line);
        return date.Year <= 2200 && read.Time is { } time
            ? new DateTimeOffset(date, time, read.Offset ?? TimeSpan.Zero)
            : throw Refuse(field, $"{Words.Quote(Text(field))} is not a date with a time. Write it as 2024-03-07T14:30:00Z.");
    }

    public Currency? Currency(Field field)
    {
        var text = Text(field);
        if (text.IsEmpty)
            return null;
        if (currencies.TryGetValue(text, out var currency))
            return currency;
        if (Words.IsNoValue(text))
            return null;
        return Engine.Market.Currency.TryParse(text.ToString(), out currency)
            ? currencies[text] = currency
            : throw Refuse(field, NotACurrency(text));
    }

    public FileRefusedException Refuse(Field? field, string cause) => new(Layout.Table.Name, Line, field?.Heading, cause);

    public FileRefusedException Missing(Field field) => Refuse(field, "a value is needed here. Fill it in, or take the row out.");

    public void Warn(string what) => warnings.Add($"{Layout.Table.Name}: {what}");

    public void Warn(string what, long line, Field field) => warnings.Add($"{Layout.Table.Name}, line {line}, {field.Heading}: {what}");

    /// <summary>Warns of this row. Rows with the same warning share one, which counts them.</summary>
    public void Tally(string what)
    {
        if (tallies.TryGetValue(what, out var tally))
            tallies[what] = (tally.Count + 1, tally.Line);
        else if (tallies.Count < 50)
            tallies[what] = (1, Line);
    }

    public void Dispose() => reader.Dispose();

    private bool IsKept()
    {
        foreach (var (column, values, keeps) in filters)
        {
            if (values.GetAlternateLookup<ReadOnlySpan<char>>().Contains(reader[column]) != keeps)
                return false;
        }

        return true;
    }
}
