using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace ServerlessIndex.Engine.Market;

/// <summary>An ISO 4217 currency, or a minor unit that exchanges quote in. There is one instance for each.</summary>
internal sealed class Currency
{
    private static readonly ConcurrentDictionary<string, Currency> Majors = new(StringComparer.Ordinal);
    private static readonly Currency Pence = new("GBp", MajorOf("GBP"), 0.01m);
    private static readonly Currency RandCents = new("ZAc", MajorOf("ZAR"), 0.01m);
    private static readonly Currency Agorot = new("ILA", MajorOf("ILS"), 0.01m);
    private static readonly Currency Fils = new("KWF", MajorOf("KWD"), 0.001m);
    private static readonly Currency DollarCents = new("USX", MajorOf("USD"), 0.01m);

    private Currency(string code, Currency? major, decimal unit)
    {
        Code = code;
        Major = major ?? this;
        Unit = unit;
    }

    public static Currency Usd { get; } = MajorOf("USD");

    public string Code { get; }

    /// <summary>The currency that FX rates are given for: GBP for GBp, and itself for GBP.</summary>
    public Currency Major { get; }

    /// <summary>What one of this is worth in <see cref="Major"/>: 0.01 for pence.</summary>
    public decimal Unit { get; }

    public static Currency Of(string code) =>
        TryParse(code, out var currency)
            ? currency
            : throw new IndexException($"\"{code}\" is not a currency. Use an ISO 4217 code such as USD, or GBp, GBX, ZAc or ILA.");

    /// <summary>Case matters only where it changes the meaning: <c>GBp</c> is pence, while <c>GBP</c> and <c>gbp</c> are pounds.</summary>
    public static bool TryParse(string? code, [NotNullWhen(true)] out Currency? currency)
    {
        currency =
            code is not { Length: 3 } || !code.All(char.IsAsciiLetter) ? null
            : code is "GBp" ? Pence
            : code is "ILs" ? Agorot
            : code is "ZAr" ? RandCents
            : code is "USd" ? DollarCents
            : code is "KWd" ? Fils
            : code.ToUpperInvariant() switch
            {
                "GBX" => Pence,
                "ZAC" or "ZAX" => RandCents,
                "ILA" => Agorot,
                "KWF" => Fils,
                "USX" => DollarCents,
                var major => MajorOf(major),
            };
        return currency is not null;
    }

    public override string ToString() => Code;

    private static Currency MajorOf(string code) => Majors.GetOrAdd(code, static key => new Currency(key, null, 1m));
}
