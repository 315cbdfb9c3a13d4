using System.Globalization;

namespace ServerlessIndex.Engine.Definitions;

/// <summary>
/// Words or codes to match a value against. Case is ignored, true and false go by their usual spellings, and a code of digits matches
/// the same number, since a spreadsheet drops leading zeros.
/// </summary>
internal sealed class CodeList
{
    private const int MostListed = 8;
    private static readonly string[][] Flags =
    [
        ["true", "yes", "y", "t", "1"],
        ["false", "no", "n", "f", "0"],
    ];
    private readonly Dictionary<string, int> places = new(StringComparer.OrdinalIgnoreCase);
    private readonly decimal?[] numbers;

    public CodeList(IReadOnlyList<string> codes)
    {
        Codes = codes;
        numbers = new decimal?[codes.Count];
        for (var at = 0; at < codes.Count; at++)
        {
            places.TryAdd(codes[at], at);
            if (
                decimal.TryParse(
                    codes[at],
                    NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out var number
                )
            )
                (numbers[at], HasNumbers) = (number, true);
        }

        // NO is also Norway, so only a list of one word is read as a flag, and only the small letters of "no".
        if (
            codes is [var only]
            && only != "NO"
            && Array.Find(Flags, flag => flag.AsSpan(0, 2).Contains(only.ToLowerInvariant())) is { } spellings
        )
        {
            foreach (var spelling in spellings)
                places.TryAdd(spelling, 0);
        }
    }

    public IReadOnlyList<string> Codes { get; }

    public bool HasNumbers { get; }

    /// <summary>The place of the code that a value matches, or -1.</summary>
    public int Find(string? text, decimal? number)
    {
        if (text is not null && places.TryGetValue(text, out var place))
            return place;
        for (var at = 0; HasNumbers && number is not null && at < numbers.Length; at++)
        {
            if (numbers[at] == number)
                return at;
        }

        return -1;
    }

    public override string ToString() =>
        Codes.Count == 1 ? Codes[0]
        : Codes.Count <= MostListed ? $"one of {string.Join(", ", Codes)}"
        : $"one of the {Codes.Count} listed";
}
