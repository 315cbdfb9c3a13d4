namespace ServerlessIndex.Engine.Definitions;

/// <summary>How an index treats corporate actions between reviews.</summary>
internal sealed record ActionRules
{
    public Reinvestment Dividends { get; init; } = Reinvestment.Points;

    public SpinOffRule SpinOffs { get; init; } = SpinOffRule.CutParent;

    /// <summary>Actions never change index shares: the divisor absorbs them.</summary>
    public bool PriceWeighted { get; init; }

    /// <summary>The price series ignores a special dividend, and the return series reinvest it.</summary>
    public bool SpecialDividendsAreRegular { get; init; }

    /// <summary>An action with paid rights leaves the constituent's weight as it was.</summary>
    public bool RightsKeepWeight { get; init; }

    /// <summary>Rights are taken up even when their price is not below the previous close.</summary>
    public bool RightsAtAnyPrice { get; init; }

    /// <summary>Business days from a conversion's ex-date to the first day without the security.</summary>
    public int ConversionDelay { get; init; }

    /// <summary>On a merger, an acquirer that the parent index holds and this one does not takes over the target's market value.</summary>
    public bool AcquirerFromParentReplaces { get; init; }
}

internal enum Reinvestment
{
    /// <summary>The day's dividends, in index points, are added to the price level's move.</summary>
    Points,

    /// <summary>Each series has its own divisor, and a dividend comes off the previous close.</summary>
    Divisor,
}

internal enum SpinOffRule
{
    /// <summary>The parent's price is cut, and the child is not added.</summary>
    CutParent,

    /// <summary>The child joins until the next review.</summary>
    Keep,

    /// <summary>The child joins, and leaves after its first close.</summary>
    OneDay,
}
