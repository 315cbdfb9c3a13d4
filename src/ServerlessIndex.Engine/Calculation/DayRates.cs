using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>One day's rates into the valuation currency. A rate that a level has used stays as it was, whatever is delivered later.</summary>
internal sealed class DayRates(FxHistory fx, Currency valuation, DateOnly day, IReadOnlyDictionary<Currency, decimal>? used = null)
{
    private readonly Dictionary<Currency, decimal> rates = used is null ? [] : new(used);

    // A basket is in order of unit, so most questions repeat the one before.
    private (Currency? Unit, decimal Rate) last;

    /// <summary>The major currencies asked about so far.</summary>
    public IReadOnlyDictionary<Currency, decimal> Used => rates;

    public decimal this[Currency unit]
    {
        get
        {
            if (unit == last.Unit)
                return last.Rate;
            if (!rates.TryGetValue(unit.Major, out var rate))
                rates[unit.Major] = rate = fx.Rate(unit.Major, valuation, day);
            last = (unit, unit == unit.Major ? rate : rate * unit.Unit);
            return last.Rate;
        }
    }

    public decimal Convert(decimal amount, Currency from, Currency to) =>
        from == to ? amount
        : from.Major == to.Major ? amount * from.Unit / to.Unit
        : amount * this[from] / this[to];

    public decimal ValueOf(Holding holding) => holding.Shares * holding.Price * this[holding.Listing.Unit];
}
