using System.Globalization;

namespace ServerlessIndex.Engine;

/// <summary>Dates and numbers as text that is the same in every culture.</summary>
internal static class Invariant
{
    public static string Iso(this DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    /// <summary>All significant digits, with no exponent and no trailing zeros.</summary>
    public static string Plain(this decimal value) => value.Trimmed().ToString(CultureInfo.InvariantCulture);

    /// <summary>A fraction as a percentage, to four decimals at most.</summary>
    public static string Percent(this decimal share) => (share * 100m).Rounded(4).Plain() + "%";

    /// <summary>Exactly <paramref name="decimals"/> decimals.</summary>
    public static string Fixed(this decimal value, int decimals) =>
        value.Rounded(decimals).ToString("F" + decimals.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Halves go away from zero, as in index guides and spreadsheets. Null leaves the value alone.</summary>
    public static decimal Rounded(this decimal value, int? decimals) =>
        decimals is { } places ? Math.Round(value, places, MidpointRounding.AwayFromZero) : value;

    /// <summary>The same number with no trailing zeros: dividing by one at the largest scale drops them.</summary>
    public static decimal Trimmed(this decimal value) => value / 1.0000000000000000000000000000m;
}
