using System.Globalization;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Gate;

/// <summary>Tells the usual faults of vendor data from real moves, and says what each looks like.</summary>
internal static class Plausibility
{
    // Below this factor a missing split cannot be told from a lively day.
    private const double SmallestVisibleSplit = 1.2;

    // A deal price is known for weeks, so the last close is never this far below it.
    private const decimal LargestDealPremium = 5m;

    /// <param name="before">The holding at the opening, with its adjusted price.</param>
    /// <param name="paid">What went ex overnight without adjusting the price, and so should show as a fall.</param>
    public static Finding? Move(Holding before, decimal paid, decimal close, DateOnly day, decimal limit)
    {
        if (before.Price <= 0m || close <= 0m)
            return null;
        var expected = before.Price - Math.Max(paid, 0m);

        // Nearly every payer of a dividend ends here, well inside the limits that decimals judge below.
        var (now, rough) = ((double)close, (double)limit * 1.000001);
        if (before.PriceBeforeSplit is null && now > (double)before.Price * rough && now * rough < (double)expected)
            return null;
        var ratio = (double)(close / before.Price);
        var split = (double)((before.PriceBeforeSplit ?? before.Price) / before.Price);
        var isSplit = Math.Abs(Math.Log(split)) >= Math.Log(SmallestVisibleSplit);
        var splitMissing = isSplit && Math.Log(ratio) / Math.Log(split) is > 0.67 and < 1.33;
        if (!splitMissing && close >= expected * limit && close * limit <= before.Price)
        {
            return close * limit <= expected
                ? null
                : Held(
                    day,
                    before.Security.Id,
                    close,
                    $"{before.Security} hands out {Figure(paid)} a share, yet closed at {Figure(close)} after {Figure(before.Price)}. Check the amount and its currency: it may be pence for pounds."
                );
        }

        var looks =
            splitMissing ? "The announced split does not show in the price: check its ex-date, and that it was not delivered twice."
            : isSplit && Near(ratio * split, 1) ? "It looks like a split applied twice: check that the close is as traded."
            : isSplit && Near(ratio, split * split) ? "It looks like the split's new and old are the wrong way round."
            : Near(ratio, 100) ? "It looks like pence for pounds, or cents for the whole unit."
            : Near(ratio, 0.01) ? "It looks like pounds for pence, or the whole unit for cents."
            : SplitLike(ratio) is { } terms ? $"It looks like a {terms} split that is missing from the actions."
            : "No action explains the move.";
        return Held(
            day,
            before.Security.Id,
            close,
            $"{before.Security} closed at {Figure(close)}, {ratio.ToString("G3", CultureInfo.InvariantCulture)} times its adjusted previous close of {Figure(before.Price)}. {looks}"
        );
    }

    /// <param name="amount">What the action hands out for each share, in the unit of the price.</param>
    public static Finding? Payout(CorporateAction action, decimal amount, decimal price) =>
        amount < price || amount == 0m
            ? null
            : Held(
                action.Date,
                action.Security.Id,
                amount,
                $"{action.Security} has a {action.Type.Name()} worth {Figure(amount)} a share, which is not less than its price of {Figure(price)}. Check the amount and its currency: it may be pence for pounds."
            );

    /// <summary>With no price for a hand-out, the level misses it or counts it twice until both securities have traded.</summary>
    public static Finding Unpriced(CorporateAction action, DateOnly day, Security untraded) =>
        new(
            day,
            FindingKind.Implausible,
            action.Security.Id,
            $"The {action.Type.Name()} of {action.Other} by {action.Security} has no price, and {untraded} has no close since its ex-date, so it cannot be valued. Deliver the close, or the action's price."
        );

    /// <summary>A wrong close on the pricing day never shows in a level: it shows as a weight that strays from its target as no other does.</summary>
    public static IEnumerable<Finding> Weights(Rebalancing applied, DateOnly pricing, decimal limit)
    {
        var (drifts, count) = (new double[applied.Lines.Count], 0);
        for (var at = 0; at < drifts.Length; at++)
        {
            var line = applied.Lines[at];
            drifts[at] = line.TargetWeight > 0m && line.Weight > 0m ? (double)line.Weight / (double)line.TargetWeight : double.NaN;
            count += double.IsNaN(drifts[at]) ? 0 : 1;
        }

        // What is not a number sorts first, and fails both comparisons.
        var sorted = (double[])drifts.Clone();
        Array.Sort(sorted);
        var (usual, least) = (count == 0 ? 0 : sorted[sorted.Length - count + (count / 2)], (double)(limit * limit));
        for (var at = 0; at < drifts.Length; at++)
        {
            if ((drifts[at] < usual * least || drifts[at] * least > usual) && applied.Lines[at] is var line)
            {
                yield return Held(
                    applied.Effective,
                    line.Security.Id,
                    line.Weight,
                    $"{line.Security} takes effect with a weight of {line.Weight.Percent()} against a target of {line.TargetWeight.Percent()}. Check its closes on {pricing.Iso()} and {applied.Effective.Iso()}, and its actions between them."
                );
            }
        }
    }

    /// <summary>A month's interest never takes a forward far from its spot rate.</summary>
    public static Finding? Forward(Currency from, Currency to, DateOnly day, decimal spot, decimal forward)
    {
        var inverted = Near((double)(forward * spot), 1, 0.02) && !Near((double)(forward / spot), 1, 0.05);
        return !inverted && Near((double)(forward / spot), 1)
            ? null
            : Held(
                day,
                to.Code,
                forward,
                $"The one-month {from}/{to} forward of {day.Iso()} is {Figure(forward)}, against a spot rate of {Figure(spot)}. {(inverted ? "It looks inverted." : "Deliver the outright rate, not the forward points.")}"
            );
    }

    public static Finding? RemovalPrice(CorporateAction action, decimal price, decimal close) =>
        close <= 0m || (price <= close * LargestDealPremium && !(action.Type == ActionType.Merger && Near((double)(price / close), 0.01)))
            ? null
            : Held(
                action.Date,
                action.Security.Id,
                price,
                $"{action.Security} leaves by {action.Type.Name()} at {Figure(price)}, against a last close of {Figure(close)}. Check the price and its currency: pence and pounds may be mixed up."
            );

    /// <summary>Looks at the delivered rates behind a cross, since only they can be upside down.</summary>
    public static Finding? Rate(
        FxHistory fx,
        Currency from,
        Currency to,
        (DateOnly Day, decimal Rate) before,
        (DateOnly Day, decimal Rate) now,
        decimal limit
    )
    {
        if (now.Rate > before.Rate * 0.95m && now.Rate * 0.95m < before.Rate)
            return null;
        foreach (var leg in fx.Find(from, to, now.Day)!.Legs)
        {
            if (fx.Find(leg.Base, leg.Quote, before.Day)?.Rate is { } was && NearInverse(leg.Rate, was))
            {
                return Held(
                    now.Day,
                    from.Code,
                    leg.Rate,
                    $"{leg.Base}/{leg.Quote} is {Figure(leg.Rate)}, after {Figure(was)}. It looks inverted: one {leg.Base} should buy that many {leg.Quote}."
                );
            }
        }

        return now.Rate >= before.Rate * limit && now.Rate * limit <= before.Rate
            ? null
            : Held(
                now.Day,
                from.Code,
                now.Rate,
                $"{from}/{to} is {Figure(now.Rate)}, after {Figure(before.Rate)}. Check the rate, and the number of units that it is quoted for."
            );
    }

    /// <summary>Whether a rate is far nearer the inverse of an earlier one than that one itself.</summary>
    public static bool NearInverse(decimal now, decimal was) =>
        Math.Abs(Math.Log((double)now * (double)was)) * 4 < Math.Abs(Math.Log((double)now / (double)was));

    private static Finding Held(DateOnly day, string subject, decimal value, string message) =>
        new(day, FindingKind.Implausible, subject, message, value.Rounded(Ticks.Decimals));

    private static string Figure(decimal value) => value.Rounded(6).Plain();

    private static bool Near(double ratio, double target, double tolerance = 0.2) => Math.Abs(Math.Log(ratio / target)) < tolerance;

    private static string? SplitLike(double ratio)
    {
        var factor = Math.Max(ratio, 1 / ratio);
        var whole = Math.Round(factor).ToString(CultureInfo.InvariantCulture);
        return factor > 60 || !Near(factor, Math.Round(factor), 0.1) || factor < 1.5 ? null
            : ratio < 1 ? $"{whole}-for-1"
            : $"1-for-{whole}";
    }
}
