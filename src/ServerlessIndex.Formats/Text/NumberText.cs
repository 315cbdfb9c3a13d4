using System.Globalization;

namespace ServerlessIndex.Formats.Text;

/// <summary>A number as people write it, read both ways. A reading is null where the text is no number under that decimal mark.</summary>
/// <param name="Percent">Whether it had a percent sign. The readings are then already divided by 100.</param>
internal readonly record struct NumberText(decimal? WithDot, decimal? WithComma, bool Percent = false)
{
    private const int LongestNumber = 80;

    public bool IsNumber => WithDot is not null || WithComma is not null;

    /// <summary>The decimal mark that this text proves, if it can be read in only one way.</summary>
    public char? Proves =>
        (WithDot, WithComma) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    public decimal? With(char decimalMark) => decimalMark == ',' ? WithComma : WithDot;

    /// <summary>Takes thousands marks, a currency sign or code, a percent sign, an exponent, and brackets or a trailing minus.</summary>
    public static NumberText Read(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > LongestNumber)
            return default;
        if (Simple(text) is { } simple)
            return simple;

        var (negative, percent) = (false, false);
        text = WithoutCurrency(text);
        if (text is ['(', .. var inner, ')'])
        {
            negative = true;
            text = WithoutCurrency(inner);
        }
        else if (text is ['-' or '\u2212' or '\u2013' or '+', ..])
        {
            negative = text[0] != '+';
            text = WithoutCurrency(text[1..]);
        }
        else if (text is [.., '-'])
        {
            negative = true;
            text = text[..^1];
        }

        if (text is [.., '%'])
        {
            percent = true;
            text = text[..^1].TrimEnd();
        }

        var factor = (negative ? -1m : 1m) * (percent ? 0.01m : 1m);
        return new NumberText(Under(text, '.') * factor, Under(text, ',') * factor, percent);
    }

    /// <summary>Digits with at most one dot, which is nearly every number.</summary>
    private static NumberText? Simple(ReadOnlySpan<char> text)
    {
        if (text.Length > 18)
            return null;
        var (digits, dot) = (0L, -1);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
                digits = (digits * 10) + (text[i] - '0');
            else if (text[i] == '.' && dot < 0 && text.Length > 1)
                dot = i;
            else
                return null;
        }

        var scale = dot < 0 ? 0 : text.Length - dot - 1;
        var couldBeGrouped = dot < 0 || (scale == 3 && dot is >= 1 and <= 3 && text[0] != '0');
        return new NumberText(new decimal((int)digits, (int)(digits >> 32), 0, false, (byte)scale), couldBeGrouped ? digits : null);
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        var letters = text.IndexOfAnyExceptInRange('A', 'Z');
        if (letters is >= 0 and <= 3 && IsSign(text[letters]))
            text = text[(letters + 1)..];
        else if (letters == 3 && char.IsWhiteSpace(text[3]))
            text = text[3..];
        else if (text.Length > 1 && IsSign(text[^1]))
            text = text[..^1];
        else if (text.Length > 4 && text.LastIndexOfAnyExceptInRange('A', 'Z') == text.Length - 4 && char.IsWhiteSpace(text[^4]))
            text = text[..^3];
        return text.Trim();

        static bool IsSign(char sign) => char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;
    }

    private static decimal? Under(ReadOnlySpan<char> text, char mark)
    {
        var end = text.IndexOfAny(mark, 'e', 'E') is >= 0 and var found ? found : text.Length;
        Span<char> plain = stackalloc char[LongestNumber];
        var (length, run, groups) = (0, 0, 0);
        foreach (var c in text[..end])
        {
            if (char.IsAsciiDigit(c))
            {
                plain[length++] = c;
                run++;
                continue;
            }

            // Groups of two before the last are Indian lakhs and crores.
            var fits = groups == 0 ? run is >= 1 and <= 3 && plain[0] != '0' : run is 2 or 3;
            if (!fits || c is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019'))
                return null;
            (run, groups) = (0, groups + 1);
        }

        if (groups > 0 && run != 3)
            return null;
        foreach (var c in text[end..])
            plain[length++] =
                c == mark ? '.'
                : c == '.' ? ','
                : c;
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return decimal.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out var value) ? value : null;
    }
}
