using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>One calculation day's result.</summary>
/// <param name="Decimals">The places to which its levels are published.</param>
/// <param name="Levels">In the order of <see cref="IndexDefinition.Series"/>.</param>
internal sealed record Day(DateOnly Date, int Decimals, IReadOnlyList<SeriesLevel> Levels)
{
    /// <summary>What changed since the previous close. For the base date, the launch.</summary>
    public Evening Evening { get; init; } = new();

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The closing basket's value in each currency that it is quoted in.</summary>
    public IReadOnlyList<Exposure> Exposures { get; init; } = [];

    /// <summary>The month's last calculation day, as far as this day's basket and calendars tell.</summary>
    public DateOnly MonthEnd { get; init; }

    public SeriesLevel? Find(Series series)
    {
        for (var at = 0; at < Levels.Count; at++)
        {
            if (Levels[at].Series == series)
                return Levels[at];
        }

        return null;
    }

    /// <summary>Whether a reader would see the same digits in both.</summary>
    public bool PublishesSameAs(Day other) =>
        Levels.Count == other.Levels.Count
        && Levels.All(level => other.Find(level.Series)?.Level.Fixed(other.Decimals) == level.Level.Fixed(Decimals));
}

/// <param name="Level">Unrounded.</param>
/// <param name="Divisor">With dividend points, the price series' divisor. A derived series has none.</param>
internal readonly record struct SeriesLevel(Series Series, decimal Level, decimal? Divisor = null);

/// <param name="Value">In the valuation currency.</param>
internal readonly record struct Exposure(Currency Currency, decimal Value);

/// <summary>What happened between one close and the next day's opening.</summary>
internal sealed record Evening
{
    public List<Rebalancing> Rebalancings { get; init; } = [];

    public List<DivisorChange> Changes { get; init; } = [];

    public List<Payment> Payments { get; init; } = [];

    public List<Exit> Exits { get; init; } = [];

    /// <summary>The acquirers of this evening's mergers that the index held, which its children ask about.</summary>
    public List<Acquirer> Acquirers { get; init; } = [];
}

/// <summary>An event and what it did to a divisor, which for a split is nothing.</summary>
/// <param name="Date">The close after which it applied.</param>
internal readonly record struct DivisorChange(
    DateOnly Date,
    Security? Security,
    string Reason,
    ReturnType Return,
    decimal Before,
    decimal After
);

/// <summary>A new basket, as it stood at the close at which it took effect.</summary>
internal sealed record Rebalancing(DateOnly Effective, IReadOnlyList<RebalancedLine> Lines)
{
    /// <summary>One way: the sum of the weights bought.</summary>
    public decimal Turnover { get; init; }
}

internal readonly record struct RebalancedLine(Security Security, decimal TargetWeight, decimal Weight, decimal IndexShares);

/// <summary>A dividend that the return series reinvest.</summary>
/// <param name="Withholding">Zero in an index that has no net series.</param>
internal readonly record struct Payment(Security Security, decimal Shares, decimal PerShare, Currency Unit, decimal Withholding)
{
    /// <summary>What a return series reinvests, in <see cref="Unit"/>.</summary>
    public decimal CashFor(ReturnType series) => Shares * PerShare * (series == ReturnType.NTR ? 1m - Withholding : 1m);
}

/// <summary>A removal at a price other than the last close.</summary>
/// <param name="Gain">In the valuation currency. It shows in the next level.</param>
/// <param name="Share">The gain over the basket's value before the evening's removals.</param>
internal readonly record struct Exit(Security Security, decimal Gain, decimal Share = 0m);

internal readonly record struct Acquirer(Security Security, DateOnly ExDate);

/// <summary>A day with the baskets behind it.</summary>
/// <param name="Previous">The close before. Null on the base date.</param>
/// <param name="Opening">The basket and divisors after the evening, at the previous day's adjusted prices and rates.</param>
internal sealed record DayDetail(
    IndexDefinition Definition,
    MarketData Market,
    Day Day,
    IndexState Close,
    IndexState? Previous,
    IndexState? Opening
);
