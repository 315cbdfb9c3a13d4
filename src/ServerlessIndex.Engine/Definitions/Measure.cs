namespace ServerlessIndex.Engine.Definitions;

/// <summary>Something that a rule can know of a security.</summary>
/// <param name="Name">As the definition words it.</param>
internal abstract record Measure(string Name);

/// <summary>A column of the <c>securities</c> feed.</summary>
internal sealed record Column(string Name) : Measure(Name);

/// <summary>A figure that is worked out from the market data or the review.</summary>
/// <param name="Months">The length of its trailing window, if it has one.</param>
/// <param name="SkipMonths">A shorter trailing window that is left out of that one.</param>
internal sealed record Figure(string Name, FigureKind Kind, int Months = 0, int SkipMonths = 0) : Measure(Name);

/// <summary>Another measure, taken on an earlier day or sorted into groups.</summary>
internal sealed record NamedValue(string Name, Measure From) : Measure(Name)
{
    /// <summary>The value is that of the latest such day on or before the selection day.</summary>
    public DateRule? AsOf { get; init; }

    public IReadOnlyList<NamedGroup> Groups { get; init; } = [];
}

internal sealed record NamedGroup(string Name, CodeList Codes);

internal enum FigureKind
{
    Price,
    MarketCap,
    FloatCap,
    FloatFactor,
    MonthsListed,
    ExchangeCountry,
    Security,
    Member,
    ParentMember,
    MeanTradedValue,
    MedianTradedValue,
    TradingDays,
    Dividends,
    DividendYield,
}
