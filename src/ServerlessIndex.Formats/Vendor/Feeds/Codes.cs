using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>Exchanges, countries and security types in their clean spelling.</summary>
internal static class Codes
{
    private static readonly string[] Types =
    [
        "common",
        "reit",
        "adr",
        "gdr",
        "mlp",
        "llc",
        "royalty_trust",
        "bdc",
        "closed_end_fund",
        "preferred",
    ];

    public static string Exchange(ReadOnlySpan<char> text) =>
        text.ToString().ToUpperInvariant() switch
        {
            "NYSE" => "XNYS",
            "NASDAQ" => "XNAS",
            "LSE" => "XLON",
            "TSX" => "XTSE",
            "XETRA" => "XETR",
            var mic => mic,
        };

    public static string? Country(ReadOnlySpan<char> text) =>
        text.ToString().ToUpperInvariant() switch
        {
            "UK" => "GB",
            "USA" => "US",
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z'] and var code => code,
            _ => null,
        };

    public static string NotACountry(ReadOnlySpan<char> text) =>
        $"{Words.Quote(text)} is not a country code. Use two letters, such as US, or map it under values in a vendor profile.";

    public static string Type(string text) =>
        Words.Key(text) switch
        {
            "commonstock" or "commonshares" or "ordinaryshares" => "common",
            "preferredstock" => "preferred",
            var key => Array.Find(Types, type => Words.Key(type) == key) ?? text,
        };
}
