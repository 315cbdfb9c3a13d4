using System.Globalization;

namespace ServerlessIndex.Formats.Text;

/// <summary>How to read 03/04/05.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>A date as people write it, read both ways. The readings are equal where the spelling leaves no doubt.</summary>
internal readonly record struct DateText(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    /// <summary>English, then the German, French, Spanish, Portuguese, Italian and Dutch names that start differently.</summary>
    private static readonly string[][] Months =
    [
        ["jan", "jän", "ene", "gen"],
        ["feb", "fév", "fev"],
        ["mar", "mär", "mrz", "mrt", "maa"],
        ["apr", "avr", "abr"],
        ["may", "mai", "mag", "mei"],
        ["jun", "juin", "giu"],
        ["jul", "juil", "lug"],
        ["aug", "aoû", "aou", "ago"],
        ["sep", "set"],
        ["oct", "okt", "out", "ott"],
        ["nov"],
        ["dec", "dez", "déc", "dic"],
    ];

    private static readonly string[] Fillers =
    [
        "st",
        "nd",
        "rd",
        "th",
        "of",
        "de",
        "t",
        "at",
        "年",
        "月",
        "日",
        "년",
        "월",
        "일",
        "mon",
        "tue",
        "tues",
        "wed",
        "thu",
        "thur",
        "thurs",
        "fri",
        "sat",
        "sun",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
    ];

    public TimeOnly? Time { get; init; }

    /// <summary>The offset from UTC, where the text names one.</summary>
    public TimeSpan? Offset { get; init; }

    /// <summary>Whether it is three small figures, such as 24-03-07, of which the first could be the year as well as the last.</summary>
    public bool ShortYear { get; init; }

    public bool IsDate => DayFirst is not null || MonthFirst is not null;

    /// <summary>The order that this text proves, if it can be read in only one way.</summary>
    public DateOrder? Proves =>
        (DayFirst, MonthFirst) switch
        {
            (not null, null) => DateOrder.Dmy,
            (null, not null) => DateOrder.Mdy,
            _ => null,
        };

    public DateOnly? With(DateOrder order) => order == DateOrder.Mdy ? MonthFirst : DayFirst;

    /// <summary>Takes figures or month names in any usual order, a time and zone after them, spreadsheet serials and Unix times.</summary>
    /// <param name="order">Where it is known. Only then is 24/03/07 read year first, or 03.07.2024 month first.</param>
    public static DateText Read(ReadOnlySpan<char> text, DateOrder? order = null)
    {
        if (text.Length is < 5 or > 64)
            return default;
        var digits = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        if (
            digits >= 5
            && (digits == text.Length || (text[digits] is '.' or ',' && !text[(digits + 1)..].ContainsAnyExceptInRange('0', '9')))
        )
            return Counted(text[..digits], text[Math.Min(digits + 1, text.Length)..]);
        if (digits == 8 && text[8..] is ['T', _, _, _, _, _, _] or ['T', _, _, _, _, _, _, 'Z'])
            return Counted(text[..8], []);

        var colon = text.IndexOf(':');
        if (colon < 0)
            return Spelled(text, order);
        var clock = text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return Clock(text[clock..], out var offset) is { } time
            ? Spelled(text[..clock], order) with
            {
                Time = time,
                Offset = offset,
            }
            : default;
    }

    private static DateText Sure(DateOnly? date) => new(date, date);

    private static DateOnly? Of(int year, int month, int day) =>
        year is >= 1600 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;

    private static DateText Counted(ReadOnlySpan<char> whole, ReadOnlySpan<char> fraction)
    {
        if (!long.TryParse(whole, CultureInfo.InvariantCulture, out var count))
            return default;
        switch (whole.Length)
        {
            case 5 when count is >= 10_000 and < 80_000:
                var part = fraction.IsEmpty ? 0 : double.Parse($"0.{fraction}", CultureInfo.InvariantCulture);
                var serial = new DateTime(1899, 12, 30).AddDays(count).AddSeconds(Math.Round(part * 86_400));
                return Sure(DateOnly.FromDateTime(serial)) with { Time = part > 0 ? TimeOnly.FromDateTime(serial) : null };
            case 8:
                return Sure(Of((int)(count / 10_000), (int)(count / 100 % 100), (int)(count % 100)));
            case 9 or 10 or 12 or 13:
                var instant = DateTime.UnixEpoch.AddSeconds(whole.Length > 10 ? count / 1000 : count);
                return instant.Year > 2100
                    ? default
                    : Sure(DateOnly.FromDateTime(instant)) with
                    {
                        Time = TimeOnly.FromDateTime(instant),
                        Offset = TimeSpan.Zero,
                    };
            default:
                return default;
        }
    }

    private static DateText Spelled(ReadOnlySpan<char> text, DateOrder? order)
    {
        Span<int> value = stackalloc int[3];
        Span<int> width = stackalloc int[3];
        var (count, month) = (0, 0);
        for (var at = 0; at < text.Length;)
        {
            var start = at;
            if (char.IsAsciiDigit(text[at]))
            {
                while (at < text.Length && char.IsAsciiDigit(text[at]))
                    at++;
                if (count == 3 || at - start > 8)
                    return default;
                width[count] = at - start;
                value[count++] = int.Parse(text[start..at], CultureInfo.InvariantCulture);
            }
            else if (char.IsLetter(text[at]))
            {
                while (at < text.Length && char.IsLetter(text[at]))
                    at++;
                var word = text[start..at].ToString().ToLowerInvariant();
                if (Array.IndexOf(Fillers, word) < 0 && (month != 0 || (month = MonthOf(word)) == 0))
                    return default;
            }
            else if (!char.IsWhiteSpace(text[at]) && text[at] is not ('-' or '/' or '.' or ',' or '_' or '\u2010' or '\u2011' or '\u2013'))
            {
                return default;
            }
            else
            {
                at++;
            }
        }

        var yearFirst = width[0] == 4 || (order == DateOrder.Ymd && width[Math.Max(count - 1, 0)] != 4);
        if (month != 0)
        {
            return count != 2
                ? default
                : Sure(yearFirst ? Of(Year(value[0], width[0]), month, value[1]) : Of(Year(value[1], width[1]), month, value[0]));
        }

        if (count == 1 && width[0] == 8)
            return Sure(Of(value[0] / 10_000, value[0] / 100 % 100, value[0] % 100));
        if (count != 3)
            return default;
        if (yearFirst)
            return Sure(Of(Year(value[0], width[0]), value[1], value[2]));
        var year = Year(value[2], width[2]);
        var dayFirst = Of(year, value[1], value[0]);

        // No country that writes dates with dots puts the month first.
        var monthFirst = text.Contains('.') && order != DateOrder.Mdy ? null : Of(year, value[0], value[1]);
        return new DateText(dayFirst, monthFirst) { ShortYear = width[0] == 2 && width[2] == 2 };

        static int Year(int figure, int digits) =>
            digits == 4 ? figure
            : digits != 2 ? 0
            : figure + (figure < 50 ? 2000 : 1900);
    }

    private static int MonthOf(string word) =>
        word.Length > 10
            ? 0
            : Array.FindIndex(Months, names => Array.Exists(names, name => word.StartsWith(name, StringComparison.Ordinal))) + 1;

    private static TimeOnly? Clock(ReadOnlySpan<char> text, out TimeSpan? offset)
    {
        offset = null;
        var end = 0;
        while (end < text.Length && text[end] is (>= '0' and <= '9') or ':' or '.')
            end++;
        if (!TimeOnly.TryParse(text[..end], CultureInfo.InvariantCulture, out var time))
            return null;
        var zone = text[end..].Trim();
        if (zone is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..])
        {
            time = time.AddHours((time.Hour % 12) - time.Hour + (zone[0] is 'P' or 'p' ? 12 : 0));
            zone = zone[2..].Trim();
        }

        if (zone is "Z" or "z" or "UTC" or "GMT")
        {
            offset = TimeSpan.Zero;
        }
        else if (zone.IndexOfAny('+', '-') is >= 0 and <= 3 and var sign)
        {
            var figures = zone[(sign + 1)..];
            figures = figures.IndexOfAny(' ', '[') is >= 0 and var name ? figures[..name] : figures;
            if (!TimeSpan.TryParseExact(figures, [@"h\:mm", "hhmm", "%h"], CultureInfo.InvariantCulture, out var span) || span.Hours >= 14)
                return null;
            offset = zone[sign] == '-' ? -span : span;
        }
        else if (zone.ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        return time;
    }
}
