using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>Collects one attribute's distinct values, and then puts them in clean form as flags, numbers, dates, codes or text.</summary>
internal sealed class AttributeCleaner(Records rows, Field attribute)
{
    private readonly Dictionary<string, (long Line, bool Typed)> seen = [];

    public string Name => attribute.Name;

    /// <summary>Whether it names things, so that NA may be a ticker or Namibia, NO may be Norway, and 10.10 is not 10.1.</summary>
    private bool IsCode =>
        Name is "company" or "name" or "domicile"
        || IdentifierMap.Schemes.Contains(Name)
        || Name.Split('_')[^1] is "id" or "code" or "country" or "region" or "ticker" or "symbol" or "class" or "grade";

    /// <summary>The current row's text, shared with every row that has the same.</summary>
    public string? Take()
    {
        var text = rows.Text(attribute);
        if (text.IsEmpty)
            return null;
        if (!seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known, out _))
            seen[known = text.ToString()] = (rows.Line, rows.IsTyped(attribute));
        return known;
    }

    /// <summary>The clean form of each text that was taken.</summary>
    public Dictionary<string, string?> Clean()
    {
        var given = seen.Keys.Where(text => !IsMissing(text)).ToList();
        if (given.Find(text => !seen[text].Typed && Records.IsMangled(text) && NumberText.Read(text).IsNumber) is { } rounded)
            Warn(
                rounded,
                $"{Words.Quote(rounded)} may have lost digits in a spreadsheet. If it is a code or a count, format the column as text and export it again."
            );
        var clean = Standard() ?? Inferred(given);
        return seen.Keys.ToDictionary(
            text => text,
            text =>
                IsMissing(text) ? null
                : clean(text) is { } value ? Words.Tidy(value)
                : null
        );
    }

    private static bool IsDigits(string text) => !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    private bool IsMissing(string text) =>
        Words.IsNoValue(text) && !(IsCode && text is "NA" or "NAN" or "NAT" or "NULL" && (text == "NA" || Name is "ticker" or "company"));

    private Func<string, string?>? Standard() =>
        Name switch
        {
            "type" => Codes.Type,
            "exchange" => Exchange,
            "domicile" or "exchange_country" => text => Codes.Country(text) ?? throw Refuse(text, Codes.NotACountry(text)),
            "currency" => text =>
                Currency.TryParse(text, out var currency) ? currency.Code : throw Refuse(text, Records.NotACurrency(text)),
            "listed" => Date,
            "shares" => text =>
                Number(text) is >= 0m and var count ? count.Plain() : throw Refuse(text, $"{Words.Quote(text)} is negative. Correct it."),
            "float_factor" => text =>
                Number(text) is >= 0m and <= 1m and var factor
                    ? factor.Plain()
                    : throw Refuse(
                        text,
                        $"{Words.Quote(text)} is not between 0 and 1. Write 85% as 0.85 or 85%, or set scale: {{ float_factor: 0.01 }} in this vendor's profile."
                    ),
            _ => IsCode ? Code : null,
        };

    private Func<string, string?> Inferred(List<string> given)
    {
        var flags = given.TrueForAll(text => Words.Truth(text) is not null || text is "0" or "1") && !given.TrueForAll(IsDigits);
        if (flags && !Name.EndsWith("rating", StringComparison.Ordinal))
            return text => Words.Truth(text) ?? text == "1" ? "true" : "false";
        if (given.TrueForAll(text => !NumberText.Read(text).IsNumber && DateText.Read(text).IsDate && text.Length >= 8))
            return Date;
        var words = given.FindAll(text => !NumberText.Read(text).IsNumber);
        if (words.Count * 2 > given.Count)
            return text => text;
        if (words.Count > 0 && !given.Except(words).All(IsDigits))
        {
            Warn(
                words[0],
                $"{Words.Quote(words[0])} is not a number, though most of this column is. A rule on numbers will take it for no value."
            );
        }

        // Digits alone may be a code, whose leading zeros matter.
        var others = words.ToHashSet();
        return text => others.Contains(text) || (IsDigits(text) && attribute.Scale == 1m) ? text : Number(text).Plain();
    }

    private string Code(string text) => Records.IsMangled(text) ? throw Refuse(text, Records.Mangled(text)) : text;

    private string Exchange(string text)
    {
        var mic = Codes.Exchange(text);
        if (!Exchanges.IsKnown(mic) && rows.Layout.ColumnOf("exchange_country") < 0)
            Warn(
                text,
                $"{Words.Quote(text)} is not a known MIC, so it has no country. Use a code such as XNYS, or add an exchange_country column."
            );
        return mic;
    }

    private string? Date(string text) => rows.Date(text, attribute, seen[text].Line)?.Iso();

    private decimal Number(string text) =>
        rows.Number(text, seen[text].Typed, attribute, seen[text].Line, fraction: Name != "shares")!.Value;

    private void Warn(string text, string what) => rows.Warn(what, seen[text].Line, attribute);

    private FileRefusedException Refuse(string text, string cause) =>
        new(rows.Layout.Table.Name, seen[text].Line, attribute.Heading, cause);
}
