using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>What corrected data means for stored reviews: one still to come is run again, and one that took effect is only compared.</summary>
internal static class ReviewImpact
{
    // A hundredth of a basis point.
    private const decimal SmallestReported = 0.000001m;

    // Prices older than the longest trailing window in use reach a review only as a suspended stock's last close.
    private const int LongestWindowDays = 3 * 366;

    /// <summary>
    /// The review that took effect at the latest published close. No level rests on it yet, but funds have traded on it. It is still open
    /// if it lacks an approval, the gate doubts it, a committee changes it, or the files of that very evening are still arriving.
    /// </summary>
    public static ReviewRef? Tonight(IndexHistory history, List<Change> changes, MarketData market)
    {
        var day = history.Head.Through!.Value;
        if (history.ReviewOn(day) is not { Applied: false, Fixed: not null } review || changes.Exists(Reopens))
            return null;
        try
        {
            var opening = new Projection(history, history.Store.Market.Open(history.Head.Data).Data).Settled();
            return opening?.Findings.Any(finding => finding.Kind == FindingKind.Implausible) == false ? review : null;
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            return null;
        }

        bool Reopens(Change change) =>
            change is FactChange { New: Decision { Kind: DecisionKind.Exclude or DecisionKind.Include } decision }
                ? decision.Date == day || decision.Date == review.Dates.MovedFrom
                : change.Date == day && market.Source.LastPriceDate <= day && change.Known == day && Reaches(change, review);
    }

    /// <param name="tonight">From <see cref="Tonight"/>.</param>
    public static IReadOnlyList<ReviewRef> After(IndexHistory history, List<Change> changes, MarketData market, ReviewRef? tonight) =>
        changes.Count == 0
            ? history.Head.Reviews
            :
            [
                .. from review in history.Head.Reviews
                let reached = changes.Exists(change => Reaches(change, review))
                where
                    review.Applied
                    || review == tonight
                    || !(reached || changes.Exists(change => change is FactChange { New: Decision or Holiday }))
                select reached ? review with { WouldDiffer = Compare(history, review, market) } : review,
            ];

    private static bool Reaches(Change change, ReviewRef review) =>
        change.Known <= (review.Fixed is null ? review.Dates.Selection : review.Dates.Pricing)
        && (change is not PriceChange || change.Date.DayNumber >= review.Dates.Selection.DayNumber - LongestWindowDays);

    private static string? Compare(IndexHistory history, ReviewRef stored, MarketData market)
    {
        var (was, index) = (history.Open(stored), history.Store.Catalog.Definition(stored.Definition));
        var parent = stored.ParentFixed is null ? null : history.Store.Objects.Get<Review>(stored.ParentFixed);
        var input = new ReviewInput(index, market.For(index), was.Dates, was.Members, parent) { Explain = false };
        try
        {
            return Difference(was.Lines!, Weigher.SelectAndWeigh(input, index.BaseValue).Lines!);
        }
        catch (IndexException error)
        {
            return $"it would have failed. {error.Message}";
        }
    }

    private static string? Difference(IReadOnlyList<ReviewLine> was, IReadOnlyList<ReviewLine> now)
    {
        var (before, after) = (was.ToDictionary(line => line.Security), now.ToDictionary(line => line.Security));
        var names = new[] { Names("taken in", after.Keys.Except(before.Keys)), Names("left out", before.Keys.Except(after.Keys)) }
            .OfType<string>()
            .ToList();
        if (names.Count > 0)
            return $"it would have {string.Join(" and ", names)}.";
        var moved = now.MaxBy(line => Math.Abs(line.TargetWeight - before[line.Security].TargetWeight))!;
        if (Math.Abs(moved.TargetWeight - before[moved.Security].TargetWeight) >= SmallestReported)
            return $"{moved.Security} would have weighed {(moved.TargetWeight * 100m).Fixed(4)}%, not {(before[moved.Security].TargetWeight * 100m).Fixed(4)}%.";

        // Index shares are fixed only up to a common scale.
        var scales = now.Where(line => before[line.Security].IndexShares > 0m)
            .Select(line => (line.Security, Scale: line.IndexShares / before[line.Security].IndexShares))
            .OrderBy(line => line.Scale)
            .ToList();
        var usual = scales[scales.Count / 2].Scale;
        var (security, scale) = scales.MaxBy(line => Math.Abs(line.Scale - usual));
        return Math.Abs(scale - usual) <= SmallestReported * usual
            ? null
            : $"{security} would have had {(scale / usual).Fixed(6)} times its index shares.";
    }

    private static string? Names(string verb, IEnumerable<Security> securities) =>
        securities.ToList() is { Count: > 0 } all
            ? $"{verb} {string.Join(", ", all.Take(5))}{(all.Count > 5 ? $" and {all.Count - 5} more" : "")}"
            : null;
}
