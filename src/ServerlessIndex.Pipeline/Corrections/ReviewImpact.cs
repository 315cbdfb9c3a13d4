using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Selection;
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

    public static IReadOnlyList<ReviewRef> After(IndexHistory history, List<Change> changes, MarketData market) => changes.Count == 0 ? history.Head.Reviews :
    [
        .. history.Head.Reviews
            .Where(review => review.Applied || !changes.Exists(change => change is FactChange { New: Decision or Holiday } || Reaches(change, review)))
            .Select(review => review.Applied && changes.Exists(change => Reaches(change, review)) ? review with { WouldDiffer = Compare(history, review, market) } : review),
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
            return Difference(was.Lines!, Weigher.Weigh(input, Selector.Select(input), index.BaseValue).Lines!);
        }
        catch (IndexException error)
        {
            return $"it would have failed. {error.Message}";
        }
    }

    private static string? Difference(IReadOnlyList<ReviewLine> was, IReadOnlyList<ReviewLine> now)
    {
        var (before, after) = (was.ToDictionary(line => line.Security), now.ToDictionary(line => line.Security));
        var names = new[] { Names("taken in", after.Keys.Except(before.Keys)), Names("left out", before.Keys.Except(after.Keys)) }.OfType<string>().ToList();
        if (names.Count > 0)
            return $"it would have {string.Join(" and ", names)}.";
        var moved = now.MaxBy(line => Math.Abs(line.TargetWeight - before[line.Security].TargetWeight))!;
        if (Math.Abs(moved.TargetWeight - before[moved.Security].TargetWeight) >= SmallestReported)
            return $"{moved.Security} would have weighed {(moved.TargetWeight * 100m).Fixed(4)}%, not {(before[moved.Security].TargetWeight * 100m).Fixed(4)}%.";

        // Index shares are fixed only up to a common scale.
        var scales = now.Where(line => before[line.Security].IndexShares > 0m).Select(line => (line.Security, Scale: line.IndexShares / before[line.Security].IndexShares))
            .OrderBy(line => line.Scale).ToList();
        var usual = scales[scales.Count / 2].Scale;
        var (security, scale) = scales.MaxBy(line => Math.Abs(line.Scale - usual));
        return Math.Abs(scale - usual) <= SmallestReported * usual ? null : $"{security} would have had {(scale / usual).Fixed(6)} times its index shares.";
    }

    private static string? Names(string verb, IEnumerable<Security> securities) => securities.ToList() is { Count: > 0 } all
        ? $"{verb} {string.Join(", ", all.Take(5))}{(all.Count > 5 ? $" and {all.Count - 5} more" : "")}"
        : null;
}
