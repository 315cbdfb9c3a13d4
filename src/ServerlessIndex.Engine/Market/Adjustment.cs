namespace ServerlessIndex.Engine.Market;

/// <summary>What an action makes of the previous close, and of each share held.</summary>
/// <param name="Paid">Whether holders put in money, by taking up rights.</param>
internal readonly record struct Adjustment(decimal Price, decimal ShareFactor, bool Paid = false)
{
    /// <summary>The ratio as delivered, so that 1-for-3 on 300 shares gives exactly 100.</summary>
    private decimal Over { get; init; } = ShareFactor;

    private decimal Under { get; init; } = 1m;

    /// <param name="close">The previous close, after earlier actions.</param>
    /// <param name="cash">
    /// In the close's unit: the subscription price, the special dividend, or the price of one distributed share.
    /// </param>
    /// <param name="rightsAtAnyPrice">Whether rights priced at or above the close are taken up all the same.</param>
    public static Adjustment Of(CorporateAction action, decimal close, decimal cash, bool rightsAtAnyPrice = false)
    {
        var (old, given) = (action.Old ?? 1m, action.New ?? 0m);
        var takenUp = cash < close || rightsAtAnyPrice;
        var rights = takenUp ? action.Rights ?? 0m : 0m;
        return action.Type switch
        {
            ActionType.Split => Shares(given, old, bought: 0m),
            ActionType.StockDividend => Shares(old + given, old, bought: 0m),
            ActionType.Rights when takenUp => Shares(old + given, old, bought: given),
            ActionType.StockThenRights => Shares((old + given) * (old + rights), old * old, bought: rights * (old + given)),
            ActionType.RightsThenStock => Shares((old + given) * (old + rights), old * old, bought: rights * old),
            ActionType.StockAndRights => Shares(old + given + rights, old, bought: rights),
            ActionType.SpecialDividend => new Adjustment(close - cash, 1m),
            ActionType.Distribution or ActionType.SpinOff => new Adjustment(close - (cash * given / old), 1m),
            _ => new Adjustment(close, 1m),
        };

        // A holding of `before` shares becomes `after` shares, of which `bought` were paid for.
        Adjustment Shares(decimal after, decimal before, decimal bought) =>
            new(((close * before) + (cash * bought)) / after, after / before, bought > 0m) { Over = after, Under = before };
    }

    public decimal Apply(decimal shares) => shares * Over / Under;
}
