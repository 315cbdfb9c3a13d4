using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>New shares for old in one cell: <c>3:2</c>, <c>3/2</c>, <c>3-for-2</c> or <c>1.5</c>.</summary>
internal static class Ratio
{
    public static (decimal New, decimal Old)? Read(Records rows, Field field)
    {
        var text = rows.Text(field);
        if (Words.IsNoValue(text))
            return null;
        var (at, length) = text.IndexOfAny(':', '/') is >= 0 and var sign
            ? (sign, 1)
            : (text.IndexOf("for", StringComparison.OrdinalIgnoreCase), 3);
        var (after, before) =
            at < 0
                ? Fraction(rows.Number(field)!.Value)
                : (
                    rows.Number(text[..at].TrimEnd(" -"), false, field, rows.Line),
                    rows.Number(text[(at + length)..].TrimStart(" -"), false, field, rows.Line)
                );
        return after >= 0m && before > 0m
            ? (after.Value, before.Value)
            : throw rows.Refuse(field, $"{Words.Quote(text)} is not a ratio. Write new shares for old, as 3:2 or 1.5.");
    }

    /// <summary>A factor of 0.3333 is one for three, rounded.</summary>
    private static (decimal? New, decimal? Old) Fraction(decimal factor)
    {
        var places = Math.Min((int)factor.Trimmed().Scale, 6);
        for (var before = 2m; places >= 4 && before <= 100m; before++)
        {
            if ((factor * before).Rounded(0) is > 0m and <= 10m and var after && (after / before).Rounded(places) == factor.Rounded(places))
                return (after, before);
        }

        return (factor, 1m);
    }
}
