namespace ServerlessIndex.Engine.Market;

/// <summary>In the order in which actions of one ex-date apply: share changes first, so that cash is per share after them.</summary>
internal enum ActionType
{
    Split,
    StockDividend,
    StockThenRights,
    RightsThenStock,
    StockAndRights,
    Rights,
    SpecialDividend,
    Distribution,
    SpinOff,
    Dividend,
    Merger,
    Delisting,
    Bankruptcy,
    Conversion,
}

/// <summary>
/// Holders get <see cref="New"/> (and <see cref="Rights"/>) shares for every <see cref="Old"/>. For a split, <see cref="New"/> is
/// the count afterwards: 2-for-1 is (2, 1).
/// </summary>
/// <param name="Date">The ex-date. For a removal, the first day without the security.</param>
internal sealed record CorporateAction(DateOnly Date, Security Security, ActionType Type) : Fact(Date)
{
    public decimal? Amount { get; init; }

    /// <summary>The unit of <see cref="Amount"/> and <see cref="Price"/>. Null means the security's quote unit.</summary>
    public Currency? Currency { get; init; }

    public decimal? New { get; init; }

    public decimal? Old { get; init; }

    public decimal? Rights { get; init; }

    public decimal? Price { get; init; }

    /// <summary>The child of a spin-off or distribution, or the acquirer.</summary>
    public Security? Other { get; init; }

    public DateOnly? Declared { get; init; }

    public string? Id { get; init; }

    public bool Cancelled { get; init; }

    public override Feed Feed() => Market.Feed.Actions;

    public override object Key() => Id ?? (object)NaturalKey();

    /// <summary>
    /// What identifies an action that has no id. Dividends of one day in different currencies cannot be added into one action, so a
    /// reader gives each of those an id.
    /// </summary>
    public (Security, DateOnly, ActionType, Security?) NaturalKey() => (Security, Date, Type, Other);
}

internal static class ActionTypes
{
    private static readonly string[] Names =
    [
        "split",
        "stock_dividend",
        "stock_then_rights",
        "rights_then_stock",
        "stock_and_rights",
        "rights",
        "special_dividend",
        "distribution",
        "spin_off",
        "dividend",
        "merger",
        "delisting",
        "bankruptcy",
        "conversion",
    ];

    /// <summary>The type's name in the <c>actions</c> feed.</summary>
    public static string Name(this ActionType type) => Names[(int)type];

    public static bool ChangesShares(this ActionType type) => type <= ActionType.Rights;

    public static bool Removes(this ActionType type) => type >= ActionType.Merger;
}
