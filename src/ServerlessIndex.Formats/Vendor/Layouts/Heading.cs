using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>What a heading says in brackets, as in <c>Close (GBp)</c> and <c>Volume ('000)</c>.</summary>
internal static class Heading
{
    /// <summary>
    /// The key of the name before the brackets. Empty if there are none, or they make it another column, as "(adj.)" does.
    /// </summary>
    public static string Bare(string heading) =>
        Bracket(heading) is > 0 and var at && !Words.Key(heading.AsSpan(at)).StartsWith("adj", StringComparison.Ordinal)
            ? Words.Key(heading.AsSpan(0, at))
            : "";

    /// <summary>What to multiply a count or a traded value by.</summary>
    public static decimal Multiple(string heading) =>
        Words.Snake(Unit(heading)).Split('_')[^1] switch
        {
            "000" or "000s" or "k" or "thousands" => 1e3m,
            "m" or "mn" or "mm" or "mio" or "million" or "millions" => 1e6m,
            "bn" or "billions" => 1e9m,
            _ => 1m,
        };

    /// <summary>Only where a line may be quoted in either a major or a minor unit. Elsewhere, three letters may be any word.</summary>
    public static string? QuoteUnit(string heading) =>
        Currency.TryParse(Unit(heading), out var currency) && currency.Major.Code is "GBP" or "ZAR" or "ILS" ? currency.Code : null;

    private static int Bracket(string heading) => heading.AsSpan().IndexOfAny('(', '[');

    private static string Unit(string heading) => Bracket(heading) is > 0 and var at ? heading[(at + 1)..].TrimEnd(')', ']') : "";
}
