using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Analysis;

/// <summary>What levels tell about a break.</summary>
/// <param name="Gap">The provider's growth over ours, less one.</param>
/// <param name="Noise">How much of it may be rounding.</param>
/// <param name="Passes">Whether it is gone by the next day compared. Null if there is none.</param>
/// <param name="Agreeing">The series that do not break that day.</param>
internal sealed record Symptom(decimal Gap, decimal Noise, bool? Passes, IReadOnlyList<Series> Agreeing);

/// <summary>
/// Tries single causes of a break on one day. Some have a known size, and either match or do not. For the rest, any security could
/// account for the gap, so they are ranked by how much more ordinary each would make its security's move.
/// </summary>
internal sealed class Diagnosis(DayMove move, Symptom symptom)
{
    private const int Shown = 5;

    // No action leaves less of a price than this.
    private const decimal LeastLeft = 0.005m;

    // From one of a company's dividends to the next.
    private const decimal LargestRaise = 0.25m;
    private readonly double usual = move
        .Holdings.Where(IsPriced)
        .Select(holding => Log(holding.Close.Price / holding.Open.Price))
        .Order()
        .ToList()
        is [_, _, _, ..] moves
        ? moves[moves.Count / 2]
        : 0;

    /// <summary>What the provider's closing value has more than ours.</summary>
    private decimal Excess => symptom.Gap * move.End;

    /// <summary>The gap is known no better than this, as a share of itself.</summary>
    private decimal Error => Math.Min(0.05m, Math.Abs(symptom.Noise / symptom.Gap) + 0.0005m);

    private bool OnlyDividends => symptom.Agreeing.Any(series => series.Return == ReturnType.PR) && move.Series.Return != ReturnType.PR;

    private bool OnlyCurrency =>
        symptom.Agreeing.Any(series => series.Return == move.Series.Return)
        && move.Series.Currency != move.Detail.Definition.ValuationCurrency;

    /// <param name="moves">Our days since the last one that the provider has.</param>
    public static List<Cause> Of(IEnumerable<DayMove> moves, Symptom symptom)
    {
        var causes = moves
            .SelectMany(move => new Diagnosis(move, symptom).Causes())
            .Where(cause => cause.Confirmed || cause.Explains > 0)
            .ToList();
        return
        [
            .. causes
                .OrderByDescending(cause => (cause.Confirmed, cause.Explains))
                .DistinctBy(cause => (cause.Subject, cause.Kind))
                .Take(Shown),
        ];
    }

    private static bool IsPriced(HoldingMove holding) => holding.OpenValue > 0m && holding.CloseValue > 0m;

    private static double Log(decimal ratio) => Math.Log((double)ratio);

    private static string Figure(decimal value) => value.Rounded(Math.Abs(value) < 10m ? 4 : 2).Plain();

    private static string Change(decimal ratio) => $"{(ratio > 1m ? "+" : "")}{((ratio - 1m) * 100m).Fixed(1)}%";

    private IEnumerable<Cause> Causes()
    {
        var priced = move.Holdings.Where(IsPriced).ToList();
        if (OnlyCurrency)
            return [Rate(move.Series.Currency, -Excess / (1m + symptom.Gap), move.End) with { Confirmed = true }];
        var dividends = move.Series.Return == ReturnType.PR ? [] : priced.Select(Dividend);
        if (OnlyDividends)
        {
            var known = dividends.OfType<Cause>().ToList();
            return known.Count > 0
                ? known
                :
                [
                    Suspect(
                        CauseKind.Dividend,
                        null,
                        "The price series agrees, so a dividend or its tax differs. None that we know of has this size.",
                        confirmed: true
                    ),
                ];
        }

        return dividends
            .Concat(Evening())
            .Concat(Rates())
            .Concat(symptom.Passes == true ? [] : priced.Select(MissedAction))
            .Concat(symptom.Passes == false ? [] : priced.Select(Close))
            .OfType<Cause>();
    }

    private Cause Suspect(CauseKind kind, object? subject, string explanation, bool confirmed = false, double explains = 0) =>
        new(move.Date, kind, subject?.ToString(), explanation) { Confirmed = confirmed, Explains = explains };

    private bool Matches(decimal gap) => Math.Abs((gap / symptom.Gap) - 1m) <= Error;

    private double Explains(HoldingMove holding, decimal theirs) =>
        theirs <= 0m ? 0 : Math.Abs(Log(holding.Close.Price / holding.Open.Price) - usual) - Math.Abs(Log(theirs) - usual);

    /// <summary>Each thing that we did overnight, undone.</summary>
    private IEnumerable<Cause> Evening()
    {
        var (evening, before) = (move.Detail.Day.Evening, move.Detail.Previous!.Holdings.ToDictionary(holding => holding.Security));
        foreach (var exit in evening.Exits.Where(exit => exit.Share != 0m))
        {
            var atLastClose = Matches(-exit.Share / (1m + evening.Exits.Sum(other => other.Share)));
            yield return Suspect(
                CauseKind.Action,
                exit.Security,
                atLastClose
                    ? "We removed it at a set price, and the provider at its last close."
                    : "We removed it at a set price. Check that price.",
                confirmed: atLastClose,
                explains: double.Epsilon
            );
        }

        if (evening.Rebalancings.Count > 0)
        {
            // Any difference between two new baskets shows today, so this outranks all but a striking move.
            yield return Suspect(
                CauseKind.Membership,
                null,
                "Our basket was replaced the evening before. Compare the constituents, and the effective date.",
                explains: 0.1
            );
            yield break;
        }

        foreach (
            var events in evening
                .Changes.Where(change => change is { Return: ReturnType.PR, Security: not null })
                .GroupBy(change => change.Security!)
        )
        {
            var (reasons, now) = (
                string.Join(" and ", events.Select(change => change.Reason).Distinct()),
                move.Holdings.FirstOrDefault(holding => holding.Security == events.Key)
            );
            var undone =
                now is not null
                && before.GetValueOrDefault(events.Key) is { } was
                && Matches(
                    (
                        move.Start
                        / move.End
                        * (move.End - now.CloseValue + (was.Shares * now.Close.Price * now.CloseRate))
                        / (move.Start - now.OpenValue + (was.Shares * was.Price * now.OpenRate))
                    ) - 1m
                );
            yield return Suspect(
                CauseKind.Action,
                events.Key,
                undone
                    ? $"We applied a {reasons} that the provider did not."
                    : $"We applied a {reasons}. Check its terms, its date and its treatment.",
                confirmed: undone,
                explains: 0.02
            );
        }
    }

    private Cause? MissedAction(HoldingMove holding)
    {
        // A split adds shares, unless the index is price-weighted. Anything else takes value off the previous close.
        var ours = holding.Close.Price / holding.Open.Price;
        var left = 1m - (move.Start * symptom.Gap / (1m + symptom.Gap) / holding.OpenValue);
        var factor =
            !move.Detail.Definition.Actions.PriceWeighted ? 1m + (Excess / holding.CloseValue)
            : left > LeastLeft ? 1m / left
            : 0m;
        if (
            factor > LeastLeft
            && Reconciliation.SplitTerms(factor, Math.Min(0.01m, Error * Math.Max(factor, 1m / factor))) is { } terms
            && Explains(holding, ours * factor) is > 0.1 and var explains
        )
        {
            return Suspect(
                CauseKind.Action,
                holding.Security,
                $"A {terms} split that we do not have. It moved {Change(ours)}, and would have moved {Change(ours * factor)}.",
                confirmed: true,
                explains: explains
            );
        }

        return left is <= LeastLeft or >= 1m
            ? null
            : Suspect(
                CauseKind.Action,
                holding.Security,
                $"A spin-off, special dividend or other action that we do not have, worth {Figure(holding.Open.Price * (1m - left))} a share. It moved {Change(ours)}, and would have moved {Change(ours / left)}.",
                explains: Explains(holding, ours / left)
            );
    }

    private Cause? Close(HoldingMove holding)
    {
        var theirs = holding.Close.Price * (1m + (Excess / holding.CloseValue));
        var carried =
            holding.Close.CloseDate < move.Date
            && move.Holdings.Any(other =>
                other.Open.Listing.Exchange == holding.Open.Listing.Exchange && other.Close.CloseDate == move.Date
            );
        var explains = Explains(holding, theirs / holding.Open.Price);
        return theirs <= 0m
            ? null
            : Suspect(
                CauseKind.Price,
                holding.Security,
                $"A close of {Figure(theirs)}, where we {(carried ? "have none and carry" : "have")} {Figure(holding.Close.Price)}.",
                explains: carried ? explains + 0.1 : explains
            );
    }

    private Cause? Dividend(HoldingMove holding)
    {
        var byDivisor = move.Detail.Definition.Actions.Dividends == Reinvestment.Divisor;
        var cash = byDivisor ? move.Start * symptom.Gap / (1m + symptom.Gap) : Excess;
        var perShare = cash / (holding.Open.Shares * (byDivisor ? holding.OpenRate : holding.CloseRate));
        if (holding.Dividend != 0m)
        {
            return Math.Abs((cash / holding.Dividend) + 1m) <= Error * Math.Abs(cash / holding.Dividend)
                ? Suspect(
                    CauseKind.Dividend,
                    holding.Security,
                    "We reinvested its dividend, and the provider did not on this day.",
                    confirmed: true,
                    explains: 1
                )
                : Suspect(
                    CauseKind.Dividend,
                    holding.Security,
                    $"A reinvested dividend that is {Figure(Math.Abs(perShare))} a share {(cash > 0m ? "larger" : "smaller")} than ours.",
                    explains: 0.01 / (1 + (double)Math.Abs(cash / holding.Dividend))
                );
        }

        return perShare > 0m ? MissedDividend(holding, perShare) : null;
    }

    /// <summary>Companies repeat their dividends, so a missing one usually has the amount of a neighbour, or nearly.</summary>
    private Cause? MissedDividend(HoldingMove holding, decimal reinvested)
    {
        var (market, listing) = (move.Detail.Market, holding.Open.Listing);
        var kept =
            1m
            - (move.Series.Return == ReturnType.NTR && listing.Domicile is { } country ? market.Withholding(country, move.Date) ?? 0m : 0m);
        var known = market
            .Actions.Of(holding.Security)
            .Where(action =>
                action.Type == ActionType.Dividend
                && market.Fx.Find((action.Currency ?? listing.Unit).Major, listing.Unit.Major, move.Date) is not null
            )
            .Select(action =>
                (
                    Action: action,
                    Days: Math.Abs(action.Date.DayNumber - move.Date.DayNumber),
                    Off: Math.Abs((market.Prices.CashOf(action, listing.Unit, move.Date)!.Value * kept / reinvested) - 1m)
                )
            )
            .Where(other => other.Days < 400)
            .OrderBy(other => (Math.Max(other.Off, Error), other.Days))
            .ToList();

        // One is due a whole number of quarters from another, give or take a week.
        var isDue = known.Exists(other => (other.Days + 7) % 91 <= 14) && !known.Exists(other => other.Days < 30);
        if (kept == 0m || known is not [var (twin, _, off), ..] || (off > Error && (off > LargestRaise || !isDue)))
            return null;
        var amount = off <= Error ? twin.Amount!.Value.Plain() : Figure(reinvested / kept);
        return Suspect(
            CauseKind.Dividend,
            holding.Security,
            $"A dividend of {amount} that we do not have on this day. We have one of {twin.Amount!.Value.Plain()} on {twin.Date.Iso()}."
        ) with
        {
            Confirmed = off <= Error,
            Explains =
                off <= Error
                    ? Explains(holding, (holding.Close.Price + reinvested) / holding.Open.Price)
                    : 0.02 * (double)(1m - (off / LargestRaise)),
        };
    }

    private IEnumerable<Cause> Rates()
    {
        var valuation = move.Detail.Definition.ValuationCurrency;
        var exposures = move
            .Holdings.Where(IsPriced)
            .GroupBy(holding => holding.Open.Listing.Unit.Major)
            .Where(held => held.Key != valuation && held.Key != move.Series.Currency)
            .Select(held => Rate(held.Key, Excess, held.Sum(holding => holding.CloseValue)));
        if (move.Series.Currency == valuation)
            return exposures;

        // The series' own currency bears on every holding that is not quoted in it.
        var foreign =
            move.End
            - move.Holdings.Where(holding => holding.Open.Listing.Unit.Major == move.Series.Currency).Sum(holding => holding.CloseValue);
        return foreign > 0m && foreign + Excess > 0m
            ? exposures.Append(Rate(move.Series.Currency, -Excess * foreign / (foreign + Excess), foreign))
            : exposures;
    }

    private Cause Rate(Currency currency, decimal excess, decimal exposure)
    {
        var (detail, valuation) = (move.Detail, move.Detail.Definition.ValuationCurrency);
        var (before, ours) = (detail.Opening!.Rates[currency], detail.Close.Rates[currency]);
        var theirs = ours * (1m + (excess / exposure));
        var like =
            Is(before) ? " That is our rate of the day before."
            : Is(1m / ours) ? " That is ours inverted."
            : Is(detail.Market.Fx.Rate(currency, valuation, move.Date.AddDays(move.Date.DayOfWeek == DayOfWeek.Friday ? 3 : 1)))
                ? " That is our rate of the day after."
            : null;
        var explains = theirs <= 0m || symptom.Passes == false ? 0 : Math.Abs(Log(ours / before)) - Math.Abs(Log(theirs / before));

        // A day's rate that was never delivered, or a small difference that passes, is worth a look though it explains no move.
        var doubtful = symptom.Passes != false && theirs > 0m && (ours == before || Math.Abs(excess / exposure) < 0.01m);
        return Suspect(
            CauseKind.Fx,
            currency,
            $"A {currency}/{valuation} rate of {theirs.Rounded(6).Plain()}, where we have {ours.Rounded(6).Plain()}.{like}",
            confirmed: like is not null,
            explains: doubtful ? Math.Max(explains, ours == before ? 0.05 : 0.005) : explains
        );

        bool Is(decimal rate) => Math.Abs(rate - theirs) <= Error * Math.Abs(theirs - ours);
    }
}
