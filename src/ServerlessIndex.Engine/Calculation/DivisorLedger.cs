using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>
/// Moves the divisors through one evening, recording each cause. Every divisor is worked out afresh from the evening's starting level,
/// so rounding does not pile up over events.
/// </summary>
internal sealed class DivisorLedger
{
    // Several times what a few dozen operations on doubles can lose.
    private const double DoubleError = 2e-14;
    private readonly decimal[] divisors;
    private readonly decimal[] values = new decimal[3];
    private readonly decimal[] levels = new decimal[3];
    private readonly int? decimals;
    private readonly DateOnly date;
    private readonly List<DivisorChange> changes;

    /// <param name="divisors">By <see cref="ReturnType"/>, and changed in place. Zero for a series that has none of its own.</param>
    public DivisorLedger(decimal[] divisors, decimal value, int? decimals, DateOnly date, List<DivisorChange> changes)
    {
        (this.divisors, this.decimals, this.date, this.changes) = (divisors, decimals, date, changes);
        for (var kind = 0; kind < divisors.Length; kind++)
            (values[kind], levels[kind]) = divisors[kind] == 0m ? default : (value, value / divisors[kind]);
    }

    /// <summary>The basket's market value as the evening has left it so far.</summary>
    public decimal Value => values[0];

    /// <summary>The most that rounding has moved any level, as a fraction of it. Under a billionth counts as nothing.</summary>
    /// <param name="drift">The value that rounding prices and shares has added.</param>
    public decimal RoundingError(decimal drift)
    {
        var most = 0m;
        for (var kind = 0; kind < divisors.Length; kind++)
        {
            if (
                divisors[kind] != 0m
                && !(Math.Abs((((double)values[kind] + (double)drift) / (double)divisors[kind] / (double)levels[kind]) - 1) < 1e-9)
            )
                most = Math.Max(most, Math.Abs(((values[kind] + drift) / divisors[kind] / levels[kind]) - 1m));
        }

        return most;
    }

    /// <summary>A change of value that the index is meant to feel.</summary>
    public void Revalue(decimal gain)
    {
        for (var kind = 0; kind < divisors.Length; kind++)
        {
            if (divisors[kind] != 0m)
                (levels[kind], values[kind]) = (levels[kind] * (Positive(values[kind] + gain) / values[kind]), values[kind] + gain);
        }
    }

    /// <summary>A change of value that must leave every level alone.</summary>
    public void Absorb(Security? security, string reason, decimal change)
    {
        if (change == 0m)
            changes.Add(new DivisorChange(date, security, reason, ReturnType.PR, divisors[0], divisors[0]));
        for (var kind = ReturnType.PR; kind <= ReturnType.NTR; kind++)
            Absorb(security, reason, change, kind);
    }

    public void Absorb(Security? security, string reason, decimal change, ReturnType series)
    {
        var (kind, before) = ((int)series, divisors[(int)series]);
        if (before == 0m || change == 0m)
            return;
        values[kind] = Positive(values[kind] + change);
        divisors[kind] = Estimate(values[kind], levels[kind]) ?? Round(values[kind] / levels[kind], decimals);
        changes.Add(new DivisorChange(date, security, reason, series, before, divisors[kind]));
    }

    public static decimal Round(decimal divisor, int? decimals) =>
        divisor.Rounded(decimals) is > 0m and var rounded
            ? rounded
            : throw new IndexException(
                $"The divisor {divisor.Plain()} rounds to zero. Give it more decimals in the definition, or use larger index shares."
            );

    /// <summary>A rounded divisor, where doubles leave no doubt of it. That spares each dividend a division to 28 digits.</summary>
    private decimal? Estimate(decimal value, decimal level)
    {
        if (decimals is not { } places)
            return null;
        var units = (double)value / (double)level;
        for (var place = 0; place < places; place++)
            units *= 10;
        var nearest = Math.Floor(units + 0.5);
        return nearest >= 1 && Math.Abs(units - nearest) < 0.5 - (units * DoubleError)
            ? new decimal((int)(long)nearest, (int)((long)nearest >> 32), 0, false, (byte)places)
            : null;
    }

    private decimal Positive(decimal value) =>
        value > 0m
            ? value
            : throw new IndexException(
                $"After the close of {date.Iso()} the basket is worth nothing. Check that evening's actions, or supply a new basket."
            );
}
