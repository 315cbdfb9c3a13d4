using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Analysis;

/// <summary>A return, by where it came from.</summary>
internal readonly record struct Effects(decimal Price = 0m, decimal Currency = 0m, decimal Dividend = 0m)
{
    public decimal Total => Price + Currency + Dividend;

    public static Effects operator +(Effects a, Effects b) => new(a.Price + b.Price, a.Currency + b.Currency, a.Dividend + b.Dividend);

    public static Effects operator *(Effects a, decimal factor) => new(a.Price * factor, a.Currency * factor, a.Dividend * factor);
}

/// <summary>One holding from the opening to the close. Rates are from its quote unit into the series' currency.</summary>
/// <param name="Dividend">What the series reinvests for the whole holding, in its currency.</param>
internal sealed record HoldingMove(Holding Open, Holding Close, decimal OpenRate, decimal CloseRate, decimal Dividend)
{
    public Security Security => Open.Security;

    public decimal OpenValue => Open.Shares * Open.Price * OpenRate;

    public decimal CloseValue => Open.Shares * Close.Price * CloseRate;

    /// <summary>The price moves at the old rate, and the rate then moves on the new price.</summary>
    public Effects Gain =>
        new(Open.Shares * (Close.Price - Open.Price) * OpenRate, Open.Shares * Close.Price * (CloseRate - OpenRate), Dividend);
}

/// <summary>One series' move on one day, from the opening basket. That is after the evening's actions and rebalance, so they earn nothing.</summary>
internal sealed class DayMove
{
    /// <param name="detail">Any day but the base date.</param>
    public DayMove(DayDetail detail, Series series)
    {
        var (open, close) = (detail.Opening!, detail.Close);
        var byDivisor = detail.Definition.Actions.Dividends == Reinvestment.Divisor;
        var dividends = (series.Return == ReturnType.PR ? [] : detail.Day.Evening.Payments).ToLookup(
            payment => payment.Security,
            payment => payment.CashFor(series.Return) * Rate(byDivisor ? open : close, payment.Unit)
        );
        (Detail, Series) = (detail, series);
        Holdings =
        [
            .. open.Holdings.Zip(close.Holdings, (before, after) =>
                new HoldingMove(
                    before,
                    after,
                    Rate(open, before.Listing.Unit),
                    Rate(close, after.Listing.Unit),
                    dividends[before.Security].Sum()
                )
            ),
        ];
        var paid = Holdings.Sum(holding => holding.Dividend);
        Start = Holdings.Sum(holding => holding.OpenValue) - (byDivisor ? paid : 0m);
        End = Holdings.Sum(holding => holding.CloseValue) + (byDivisor ? 0m : paid);

        decimal Rate(IndexState state, Currency unit) =>
            state.Rates[unit.Major]
            * unit.Unit
            / (series.Currency == detail.Definition.ValuationCurrency ? 1m : state.Rates[series.Currency]);
    }

    public DayDetail Detail { get; }

    public Series Series { get; }

    public DateOnly Date => Detail.Day.Date;

    public IReadOnlyList<HoldingMove> Holdings { get; }

    /// <summary>Apart from removal prices, the series grows by <see cref="End"/> over this.</summary>
    public decimal Start { get; }

    public decimal End { get; }

    /// <summary>Each security's opening weight and its part of the day's return. A removal at a price is a price effect.</summary>
    public IEnumerable<(Security Security, Listing? Listing, decimal Weight, Effects Effects)> Contributions()
    {
        var exits = Detail.Day.Evening.Exits;
        var (scale, opening) = ((1m + exits.Sum(exit => exit.Share)) / Start, Holdings.Sum(holding => holding.OpenValue));
        foreach (var exit in exits)
            yield return (
                exit.Security,
                Detail.Previous!.Holdings.FirstOrDefault(holding => holding.Security == exit.Security)?.Listing,
                0m,
                new Effects(exit.Share)
            );
        foreach (var holding in Holdings)
            yield return (holding.Security, holding.Open.Listing, holding.OpenValue / opening, holding.Gain * scale);
    }
}
