using System.Globalization;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;

namespace ServerlessIndex.Formats.Vendor.Tables;

/// <summary>
/// One table's decimal mark and date order: the profile's, or else whatever the first cell that can be read in only one way proves. Every
/// other cell has to agree with that.
/// </summary>
internal sealed class Conventions(Layout layout, Records rows)
{
    private const string InProfile = "in this vendor's profile";

    /// <summary>These may look like numbers, and prove nothing.</summary>
    private static readonly string[] IdFields = ["date", "security", "other", "index", "id", "name"];

    private char? mark = layout.Profile.DecimalMark;
    private DateOrder? order = layout.Profile.DateOrder;
    private char? assumedMark;
    private bool? yearFirst;
    private bool surveyedNumbers;

    public decimal Number(in NumberText number, ReadOnlySpan<char> text, Field field, long line)
    {
        if (number is { WithDot: { } plain } && plain == number.WithComma)
            return plain;
        mark ??= number.Proves;
        if (mark is null && !surveyedNumbers)
            SurveyNumbers();
        if ((mark ?? assumedMark) is { } settled && (mark is not null || !text.Contains(',') || field.IsCount))
        {
            return number.With(settled)
                ?? throw Refuse(
                    field,
                    line,
                    $"{Words.Quote(text)} does not fit the rest of the file, whose decimal mark is \"{settled}\". Write every number in the same way."
                );
        }

        var (low, high) = (
            Math.Min(number.WithDot!.Value, number.WithComma!.Value),
            Math.Max(number.WithDot.Value, number.WithComma.Value)
        );
        return field.Name == "volume"
            ? high
            : throw Refuse(field, line, $"{Words.Quote(text)} could be {high.Plain()} or {low.Plain()}. Set decimalMark {InProfile}.");
    }

    /// <summary>The date as written, with its time. The profile's <c>dateFormat</c> is tried first.</summary>
    public DateText Read(ReadOnlySpan<char> text) =>
        layout.Profile.DateFormat is { } format
        && DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var exact)
            ? new DateText(DateOnly.FromDateTime(exact), DateOnly.FromDateTime(exact))
            {
                Time = TimeOnly.FromDateTime(exact),
                Offset = exact.Kind == DateTimeKind.Utc ? TimeSpan.Zero : null,
            }
            : DateText.Read(text, layout.Profile.DateOrder);

    public DateOnly Date(in DateText date, ReadOnlySpan<char> text, Field field, long line)
    {
        if (date.ShortYear && layout.Profile is { DateOrder: null, IsBuiltIn: false } && (yearFirst ??= MayStartWithYear(field)))
            throw Refuse(field, line, $"{Words.Quote(text)} could start with the year. Set dateOrder (YMD, DMY or MDY) {InProfile}.");
        if (date is { DayFirst: { } sure } && sure == date.MonthFirst)
            return sure;
        if (!date.IsDate)
            throw Refuse(field, line, $"{Words.Quote(text)} is not a date. Write it as 2024-03-07, or set dateFormat {InProfile}.");
        order ??= date.Proves ?? SurveyDates();
        if (order is null && layout.Profile.UsualDateOrder is { } usual)
        {
            order = usual;
            rows.Warn(
                $"{Words.Quote(text)} was read as {date.With(usual)!.Value.Iso()}, as is usual for this layout. "
                    + $"If that is wrong, set dateOrder {InProfile}."
            );
        }

        if (order is not { } settled)
        {
            throw Refuse(
                field,
                line,
                $"{Words.Quote(text)} could be {date.DayFirst!.Value.Iso()} or {date.MonthFirst!.Value.Iso()}, and no other date in the file settles it. Set dateOrder (DMY or MDY) {InProfile}."
            );
        }

        return date.With(settled)
            ?? throw Refuse(
                field,
                line,
                $"{Words.Quote(text)} does not fit the rest of the file, which has the {(settled == DateOrder.Mdy ? "month" : "day")} first. "
                    + "Write every date in the same way."
            );
    }

    private void SurveyNumbers()
    {
        surveyedNumbers = true;

        var ids = layout.Fields.Values.Where(field => IdFields.Contains(field.Name) || IdentifierMap.Schemes.Contains(field.Name)).ToList();
        var isId = new bool[layout.Header.Length];
        foreach (var field in ids.Where(field => field.Column >= 0))
            isId[field.Column] = true;
        using var reader = layout.OpenAtData();
        while (mark is null && reader.Next())
        {
            for (var column = 0; column < isId.Length && mark is null; column++)
            {
                if (!isId[column] && !reader.IsTyped(column))
                    mark = NumberText.Read(reader[column]).Proves;
            }
        }

        // Whoever separates cells with commas writes decimals with a dot.
        assumedMark = layout.Table.Delimiter is ',' or null ? '.' : null;
    }

    /// <summary>Days vary more than years, so a column whose last figure varies more than its first may well start with the year.</summary>
    private bool MayStartWithYear(Field field)
    {
        var (firsts, lasts) = (new HashSet<int>(), new HashSet<int>());
        using var reader = layout.OpenAtData();
        while (field.Column >= 0 && reader.Next())
        {
            if (!DateText.Read(reader[field.Column]).IsDate)
                continue;
            if (DateText.Read(reader[field.Column], DateOrder.Ymd).DayFirst is not { } date)
                return false;
            firsts.Add(date.Year);
            lasts.Add(date.Day);
        }

        return lasts.Count > firsts.Count;
    }

    private DateOrder? SurveyDates()
    {
        using var reader = layout.OpenAtData();
        while (reader.Next())
        {
            for (var column = 0; column < reader.Count; column++)
            {
                if (reader[column].ContainsAny('/', '-', ' ') && DateText.Read(reader[column]).Proves is { } proved)
                    return proved;
            }
        }

        return null;
    }

    private FileRefusedException Refuse(Field field, long line, string cause) => new(layout.Table.Name, line, field.Heading, cause);
}
