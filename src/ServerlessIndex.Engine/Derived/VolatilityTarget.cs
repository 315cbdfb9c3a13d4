using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Derived;

/// <summary>Risk control: the exposure is the target over the larger of two exponentially weighted volatilities, three days old.</summary>
internal static class VolatilityTarget
{
    public const int SeedReturns = 60;
    public const int Lag = 3;
    private const decimal FastDecay = 0.94m;
    private const decimal SlowDecay = 0.97m;
    private const int DaysAYear = 252;
    private const int MoneyMarketYear = 360;

    // Some cash rates are published monthly.
    private const int OldestRateDays = 35;

    public static Variances None { get; } = new(0, 0m, 0m, []);

    public static Variances Observe(this Variances seen, decimal growth)
    {
        var log = DecimalMath.Log(growth);
        var (square, count) = (log * log, seen.Count + 1);
        if (count < SeedReturns)
            return seen with { Count = count, Fast = seen.Fast + square };
        var (fast, slow) =
            count == SeedReturns
                ? ((seen.Fast + square) / SeedReturns, (seen.Fast + square) / SeedReturns)
                : ((FastDecay * seen.Fast) + ((1m - FastDecay) * square), (SlowDecay * seen.Slow) + ((1m - SlowDecay) * square));
        return new Variances(count, fast, slow, [.. seen.Recent.TakeLast(Lag - 1), Math.Max(fast, slow)]);
    }

    /// <summary>The day's return, given the variances up to the day before.</summary>
    public static decimal Return(
        RiskControl rule,
        Variances seen,
        decimal underlyingReturn,
        DateOnly previous,
        DateOnly day,
        MarketData market,
        List<Finding> findings
    )
    {
        var rate = market.Rate(rule.Rate, previous)
            ?? throw new MissingDataException(
                $"The rates feed has no {rule.Rate} rate on or before {previous.Iso()}. Deliver one, or change riskControl.rate."
            );
        if (rate.Date < previous.AddDays(-OldestRateDays))
        {
            var kind = market.Rate(rule.Rate, DateOnly.MaxValue)!.Date > previous ? FindingKind.Note : FindingKind.Incomplete;
            findings.Add(new Finding(day, kind, rule.Rate, $"The last {rule.Rate} rate is of {rate.Date.Iso()}."));
        }

        var volatility = DecimalMath.Sqrt(DaysAYear * seen.Recent[0]);
        var exposure = volatility * rule.Cap <= rule.Target ? rule.Cap : rule.Target / volatility;
        var cash = rate.Rate * (day.DayNumber - previous.DayNumber) / MoneyMarketYear;
        return (exposure * (underlyingReturn - cash)) + (rule.ExcessReturn ? 0m : cash);
    }
}
