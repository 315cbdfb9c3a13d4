using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Analysis;

/// <summary>
/// Holds a provider's constituents against ours. Its index shares may be on any scale, and its file may show the close of its date or
/// the basket after that evening, so whichever of ours is nearest is used.
/// </summary>
/// <param name="tolerance">A weight, allowed for each security on top of the provider's rounding.</param>
internal sealed class BasketReconciler(TrackRecord record, decimal tolerance)
{
    /// <param name="theirs">One for each date.</param>
    public Reconciliation Run(IReadOnlyList<Composition> theirs)
    {
        if (record.Underlying is not null)
            throw new IndexException(
                $"{record.Definition.Id} has no basket of its own. Reconcile {record.Holder.Definition.Id}, which it is derived from."
            );
        var waiting = new Queue<Composition>(theirs.OrderBy(basket => basket.Date));
        var (compared, breaks, causes) = (new List<DateOnly>(), new List<Break>(), default(List<Cause>));
        DayDetail? day = null;
        foreach (
            var next in record
                .Details(waiting.Peek().Date.AddDays(-TrackRecord.LongestGap), waiting.Last().Date.AddDays(TrackRecord.LongestGap))
                .Append(null)
        )
        {
            while (waiting.TryPeek(out var basket) && basket.Date < (next?.Day.Date ?? day?.Day.Date.AddDays(1)))
            {
                waiting.Dequeue();
                if (day is null)
                    continue;
                var (size, found) = Versions(day, next)
                    .Select(ours => Compare(ours, basket, day))
                    .MinBy(outcome => (outcome.Causes.Count > 0, outcome.Size));
                compared.Add(basket.Date);
                if (found.Count == 0)
                    continue;
                breaks.Add(new Break(basket.Date, "constituents", size));
                causes ??= found;
            }

            day = next;
        }

        return compared.Count > 0
            ? new Reconciliation(compared, [], breaks, causes ?? [])
            : throw Reconciliation.NothingInCommon(record, theirs.Select(basket => basket.Date));
    }

    private static IEnumerable<Dictionary<Security, Line>> Versions(DayDetail day, DayDetail? next)
    {
        yield return Lines(day.Close);
        if (next is null)
            yield break;
        if (next.Day.Evening.Rebalancings is [.., var applied])
            yield return applied
                .Lines.Where(line => line.Weight > 0m)
                .ToDictionary(line => line.Security, line => new Line(line.IndexShares, line.Weight, null));
        yield return Lines(next.Opening!);

        static Dictionary<Security, Line> Lines(IndexState state)
        {
            var total = state.Holdings.Sum(state.ValueOf);
            return state
                .Holdings.Where(holding => state.ValueOf(holding) > 0m)
                .ToDictionary(
                    holding => holding.Security,
                    holding => new Line(holding.Shares, state.ValueOf(holding) / total, holding.Listing.Unit.Major)
                );
        }
    }

    /// <summary>Their amount for one of ours: the ratio that most names agree on, so that one wrong name does not make all the others wrong.</summary>
    private static decimal Scale(List<(decimal Ratio, decimal Weight)> ratios, bool byWeight)
    {
        if (ratios.Count == 0 || (!byWeight && ratios.Count(line => Math.Abs(line.Ratio - 1m) < 0.000001m) * 2 >= ratios.Count))
            return 1m;
        var sorted = ratios.OrderBy(line => line.Ratio).ToList();
        return new[] { sorted[(sorted.Count - 1) / 2], sorted[sorted.Count / 2] }.MaxBy(line => line.Weight).Ratio;
    }

    private (decimal Size, List<Cause> Causes) Compare(Dictionary<Security, Line> ours, Composition basket, DayDetail day)
    {
        var theirs = basket.Lines.Where(line => line.Amount > 0m).ToDictionary(line => line.Security, line => line.Amount);
        var rounding = Reconciliation.RoundingOf(basket.Lines.Select(line => line.Amount));
        var common = ours.Where(line => theirs.ContainsKey(line.Key)).ToDictionary();
        var scale = Scale([.. common.Select(line => (theirs[line.Key] / Amount(line.Value), line.Value.Weight))], basket.ByWeight);

        // Whole numbers are as likely exact as rounded, as when every name has one share.
        var slack = rounding == 0.5m ? 0m : rounding * 2m;
        var ratios = common.ToDictionary(line => line.Key, line => theirs[line.Key] / Amount(line.Value) / scale);
        var weights = theirs.ToDictionary(
            line => line.Key,
            line => common.TryGetValue(line.Key, out var own) ? own.Weight * ratios[line.Key] : Foreign(line.Key, line.Value) / scale
        );
        var total = weights.Values.Sum();
        var differing = common
            .Keys.Where(security =>
                Math.Abs(weights[security] - ours[security].Weight) > tolerance + (weights[security] * slack / theirs[security])
            )
            .ToList();
        var causes = new List<(decimal Weight, Cause Cause)>();
        foreach (
            var held in common
                .GroupBy(line => line.Value.Currency, line => line.Key)
                .Where(held => basket.ByWeight && held.Key is not null && held.Count() > 1)
        )
        {
            var (least, most) = (held.Min(security => ratios[security]), held.Max(security => ratios[security]));
            if (!held.Any(differing.Contains) || (most - least) * 10m > Math.Abs(least - 1m))
                continue;
            differing.RemoveAll(held.Contains);
            Add(
                held.Sum(security => Math.Abs(weights[security] - ours[security].Weight)),
                CauseKind.Fx,
                held.Key!,
                $"Against the rest, every {held.Key} name weighs {least.Rounded(4).Plain()} times as much as ours. Check the rate."
            );
        }

        foreach (var security in differing)
        {
            var (kind, hint) =
                Reconciliation.SplitTerms(ratios[security], 0.001m + (slack / theirs[security])) is { } terms
                    ? (CauseKind.Action, $"It looks like a {terms} split that we do not have.")
                : basket.ByWeight ? (CauseKind.Shares, "Check its price, its actions and its weight at the last review.")
                : (CauseKind.Shares, "Check its actions and its weight at the last review.");
            Add(
                Math.Abs(weights[security] - ours[security].Weight),
                kind,
                security,
                $"The provider has {ratios[security].Rounded(4).Plain()} times our {(basket.ByWeight ? "weight" : "index shares")}. {hint}"
            );
        }

        foreach (
            var security in ours
                .Keys.Except(theirs.Keys)
                .Where(security =>
                    basket.Lines.All(line => line.Security != security)
                    || ours[security].Weight > tolerance + (basket.ByWeight ? slack / scale : 0m)
                )
        )
            Add(
                ours[security].Weight,
                CauseKind.Membership,
                security,
                $"We hold it, at {ours[security].Weight.Percent()}, and the provider does not. Check for a removal or a review."
            );
        foreach (var security in theirs.Keys.Except(ours.Keys))
        {
            Add(
                weights[security],
                CauseKind.Membership,
                security,
                "The provider holds it, and we do not. "
                    + (
                        day.Market.IsGone(security, basket.Date) ? "Our data has removed it."
                        : day.Market.Prices.LastClose(security, basket.Date) is null ? "We have no close for it: check its id."
                        : "Check for a spin-off or a review."
                    )
            );
        }

        return (
            ours.Sum(line => Math.Max(0m, line.Value.Weight - (total == 0m ? 0m : weights.GetValueOrDefault(line.Key) / total))),
            [
                .. causes
                    .OrderByDescending(found => found.Weight)
                    .ThenBy(found => found.Cause.Subject, StringComparer.Ordinal)
                    .Select(found => found.Cause),
            ]
        );

        decimal Amount(Line line) => basket.ByWeight ? line.Weight : line.Shares;

        // The weight of a name that we do not hold. In shares, it takes a price and a rate, and counts for nothing without them.
        decimal Foreign(Security security, decimal amount) =>
            basket.ByWeight ? amount
            : day.Market.Prices.On(security, day.Day.Date) is { } quote
            && day.Market.Fx.Find(quote.Unit.Major, day.Definition.ValuationCurrency, day.Day.Date) is { } fx
                ? amount * quote.Price * quote.Unit.Unit * fx.Rate / day.Close.Holdings.Sum(day.Close.ValueOf)
            : 0m;

        void Add(decimal weight, CauseKind kind, object subject, string explanation) =>
            causes.Add((weight, new Cause(basket.Date, kind, subject.ToString(), explanation) { Confirmed = true }));
    }

    private sealed record Line(decimal Shares, decimal Weight, Currency? Currency);
}
