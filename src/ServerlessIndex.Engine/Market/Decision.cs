namespace ServerlessIndex.Engine.Market;

/// <summary>What a committee or an operator can decide, and what <see cref="Fact.Date"/> then means.</summary>
internal enum DecisionKind
{
    /// <summary>The date is the first day without the security. It leaves at the price, or else at its last close.</summary>
    Remove,

    /// <summary>The index ignores the security's merger, delisting, bankruptcy or conversion with this ex-date.</summary>
    Keep,

    /// <summary>The security is left out of the review effective on the date.</summary>
    Exclude,

    /// <summary>The security is selected at the review effective on the date, whatever the rules say.</summary>
    Include,

    /// <summary>The price stands in for the security's close on the date.</summary>
    Price,

    /// <summary>The review scheduled to take effect on the date does so on <see cref="Decision.To"/>.</summary>
    Move,

    /// <summary>The exchange is closed on the date.</summary>
    Close,

    /// <summary>An extra review, whose four dates are the date.</summary>
    Rebalance,

    /// <summary>The review effective on the date is approved.</summary>
    Approve,

    /// <summary>The date is published despite what the gate found: about the security, or about anything if none is named.</summary>
    Accept,

    /// <summary>The amount per share, which may be negative, is reinvested on the date as a dividend of the security.</summary>
    Dividend,
}

/// <summary>A recorded override of the rules or the data. It is versioned with the market data, so a replay includes it.</summary>
internal sealed record Decision(DateOnly Date, DecisionKind Kind, string Id, string Author, string Reason) : Fact(Date)
{
    /// <summary>Null means every index.</summary>
    public string? Index { get; init; }

    public Security? Security { get; init; }

    /// <summary>A price, or a dividend's amount: in <see cref="Currency"/>, or else in the security's quote unit.</summary>
    public decimal? Price { get; init; }

    public Currency? Currency { get; init; }

    public DateOnly? To { get; init; }

    public string? Exchange { get; init; }

    public DateTimeOffset? RecordedAt { get; init; }

    public Revocation? Revoked { get; init; }

    public override Feed Feed() => Market.Feed.Decisions;

    public override object Key() => Id;
}

internal sealed record Revocation(string Author, string Reason, DateTimeOffset? At);
