using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Derived;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>An index at a day's close, before that evening's changes: all that the next day needs of the past.</summary>
/// <param name="Previous">The calculation day before. The base date is its own.</param>
internal sealed record IndexState(DateOnly Date, DateOnly Previous)
{
    /// <summary>In order of id.</summary>
    public IReadOnlyList<Holding> Holdings { get; init; } = [];

    /// <summary>What one of each currency was worth in the valuation currency.</summary>
    public IReadOnlyDictionary<Currency, decimal> Rates { get; init; } = new Dictionary<Currency, decimal>();

    /// <summary>The same on the day that each published currency's series began.</summary>
    public IReadOnlyDictionary<Currency, decimal> BaseRates { get; init; } = new Dictionary<Currency, decimal>();

    /// <summary>Unrounded, in the valuation currency. The price level is there even if it is not published.</summary>
    public IReadOnlyDictionary<ReturnType, decimal> Levels { get; init; } = new Dictionary<ReturnType, decimal>();

    public IReadOnlyDictionary<ReturnType, decimal> Divisors { get; init; } = new Dictionary<ReturnType, decimal>();

    /// <summary>The constituents on each selection day whose review is still to take effect.</summary>
    public IReadOnlyDictionary<DateOnly, IReadOnlyList<Security>> Members { get; init; } =
        new Dictionary<DateOnly, IReadOnlyList<Security>>();

    /// <summary>The price level on each pricing day whose review is still to take effect.</summary>
    public IReadOnlyDictionary<DateOnly, decimal> PricingLevels { get; init; } = new Dictionary<DateOnly, decimal>();

    public DerivedState? Derived { get; init; }

    /// <summary>What one of a holding's quote unit is worth in the valuation currency.</summary>
    public decimal RateOf(Holding holding) => Rates[holding.Listing.Unit.Major] * holding.Listing.Unit.Unit;

    public decimal ValueOf(Holding holding) => holding.Shares * holding.Price * RateOf(holding);

    public Dictionary<Security, decimal> Weights()
    {
        var total = Holdings.Sum(ValueOf);
        return Holdings.ToDictionary(holding => holding.Security, holding => ValueOf(holding) / total);
    }
}

/// <summary>Where a security trades and is taxed. A spun-off child that no file describes takes its parent's.</summary>
internal sealed record Listing(Currency Unit, string? Exchange = null, string? Domicile = null);

/// <param name="Price">In the listing's unit: the last close, adjusted for the actions since.</param>
internal sealed record Holding(Security Security, decimal Shares, decimal Price, DateOnly CloseDate, Listing Listing)
{
    /// <summary>A child kept for one day leaves once it has a close dated on or after this day.</summary>
    public DateOnly? LeavesFrom { get; init; }

    /// <summary>The last close, when a split or the like has adjusted it since. The next close should not look like it.</summary>
    public decimal? PriceBeforeSplit { get; init; }

    /// <summary>Keeps a split's ratio in sight when something else changes the price.</summary>
    public decimal? PriceBeforeSplitAt(decimal price) => Price > 0m && price > 0m ? PriceBeforeSplit * price / Price : null;
}
