using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Definitions;

/// <summary>
/// A methodology, with everything that it extends filled in. It has <see cref="Review"/> rules, a <see cref="Derivation"/>, or neither,
/// in which case the <c>compositions</c> feed supplies its basket.
/// </summary>
internal sealed record IndexDefinition
{
    /// <summary>Safe as a table key, a blob name and part of an orchestration id.</summary>
    public required string Id { get; init; }

    public required string Name { get; init; }

    public required DateOnly BaseDate { get; init; }

    public required decimal BaseValue { get; init; }

    /// <summary>Levels before this day are back-tested.</summary>
    public DateOnly? LiveFrom { get; init; }

    /// <summary>The first day that this version of a live index's definition governs. Earlier days keep the version that they had.</summary>
    public DateOnly? EffectiveFrom { get; init; }

    public IReadOnlyList<Currency> Currencies { get; init; } = [Currency.Usd];

    public IReadOnlyList<ReturnType> Returns { get; init; } = [ReturnType.PR];

    public IReadOnlyDictionary<Series, string> Tickers { get; init; } = new Dictionary<Series, string>();

    public CalculationDays Calendar { get; init; } = new("XNYS", []);

    /// <summary>FX rates with this name win over unnamed ones.</summary>
    public string? Fixing { get; init; }

    public Precision Precision { get; init; } = new();

    public ActionRules Actions { get; init; } = new();

    public PublicationRules Publication { get; init; } = new();

    public IntradayRules? Intraday { get; init; }

    public ReviewRules? Review { get; init; }

    public Derivation? Derivation { get; init; }

    /// <summary>The index that has to be calculated before this one.</summary>
    public string? DependsOn => Derivation?.Index ?? Review?.Parent;

    /// <summary>The currency in which the basket is valued. Every other currency's series follow from it.</summary>
    public Currency ValuationCurrency => Currencies.Contains(Currency.Usd) ? Currency.Usd : Currencies[0];

    /// <summary>Every published series, by currency and then by return.</summary>
    public IReadOnlyList<Series> Series => [.. Currencies.SelectMany(currency => Returns.Select(kind => new Series(kind, currency)))];
}

/// <summary>Price, total and net total return, under the names that they are published with.</summary>
internal enum ReturnType
{
    PR,
    TR,
    NTR,
}

internal readonly record struct Series(ReturnType Return, Currency Currency)
{
    /// <summary>The series' property in the <c>levels</c> table, such as <c>PR_USD</c>.</summary>
    public override string ToString() => $"{Return}_{Currency}";
}

/// <summary>The days on which an index is calculated.</summary>
/// <param name="Exchange">Null means each weekday on which a constituent's exchange is open.</param>
/// <param name="AlsoOpen">Calendars that must be open as well, such as <c>FX</c>.</param>
internal sealed record CalculationDays(string? Exchange, IReadOnlyList<string> AlsoOpen);

/// <summary>Decimal places. Null keeps every digit. A rounded level never feeds the next day; a rounded divisor does.</summary>
/// <param name="Actions">For prices and share counts derived from a corporate action.</param>
internal sealed record Precision(int Level = 10, int? Divisor = null, int? Actions = null)
{
    /// <summary>A divisor as it is published. One in a second currency is worked out from the first, so it is rounded only here.</summary>
    public decimal? Shown(decimal? divisor) => divisor?.Rounded(Divisor);
}
