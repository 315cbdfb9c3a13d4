using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>An index's stored reviews, or the compositions that a supplied index has applied, and what each did to the basket.</summary>
internal static class ReviewOutcomes
{
    private static readonly string[] Dates =
    [
        "effective_date",
        "kind",
        "status",
        "approval",
        "selection",
        "weighting",
        "pricing",
        "announcement",
    ];

    /// <summary>Dates and stages only, oldest first: nothing here tells what a coming review will do.</summary>
    public static Sheet List(IndexHistory history, MarketData market)
    {
        var sheet = new Sheet(Dates);
        foreach (var review in history.Head.Reviews)
            sheet.Add(DatesOf(history, review.Dates.Effective, review, market));
        if (history.Definition is { Review: null, Derivation: null })
        {
            foreach (
                var effective in Rebalancings(history.Days(DateOnly.MinValue))
                    .Select(one => one.Effective)
                    .Distinct()
                    .Where(date => history.ReviewOn(date) is null)
            )
                sheet.Add(DatesOf(history, effective, null, market));
        }

        return sheet;
    }

    /// <summary>
    /// Weights before are those at the effective day's close. Until the review has taken effect they are the latest close's, and the
    /// turnover is measured against the target weights.
    /// </summary>
    /// <returns>The sheets <c>review</c>, <c>changes</c> and <c>warnings</c>.</returns>
    public static Dossier Of(IndexHistory history, DateOnly effective, MarketData market)
    {
        var stored = history.ReviewOn(effective);
        var review = stored is null ? null : history.Open(stored);
        var applied = Rebalancings(history.Days(effective).Take(2)).LastOrDefault(one => one.Effective == effective);
        if (review is null && applied is null)
            throw Missing(history, effective);
        var close = effective <= history.Definition.BaseDate ? null : history.DaysBack().FirstOrDefault(day => day.Date <= effective)?.Date;
        var before = close is null ? [] : history.Detail(close).Close.Weights();
        var (lines, after) = (review?.Lines?.ToDictionary(line => line.Security), applied?.Lines.ToDictionary(line => line.Security));
        var chosen = (after?.Keys ?? lines?.Keys ?? (IEnumerable<Security>)review!.Selected).ToHashSet();
        var reasons = (review?.Reasons ?? []).ToLookup(reason => reason.Security);
        var changes = new Sheet(
            "security",
            "name",
            "change",
            "reason",
            "weight_before",
            "weight_uncapped",
            "target_weight",
            "weight_after"
        );
        foreach (
            var security in chosen
                .Union(before.Keys)
                .OrderBy(one => (before.ContainsKey(one) && chosen.Contains(one), before.ContainsKey(one), one))
        )
        {
            var (held, stays, line) = (before.ContainsKey(security), chosen.Contains(security), lines?.GetValueOrDefault(security));
            var made = after?.ContainsKey(security) == true ? after[security] : default(RebalancedLine?);
            changes.Add(
                security.Id,
                market.Attributes["name"].On(security, effective)?.Text,
                !held ? "addition"
                    : stays ? "stays"
                    : "deletion",
                held && stays ? null
                    : review is null ? "The sponsor's composition"
                    : Why(review, security, [.. reasons[security]], stays),
                Weight(held ? before[security] : null),
                Weight(line?.Steps is [var first, ..] ? first : null),
                Weight(line?.TargetWeight ?? made?.TargetWeight),
                Weight(made?.Weight)
            );
        }

        var turnover = applied?.Turnover
            ?? lines?.Values.Sum(line => Math.Max(0m, line.TargetWeight - before.GetValueOrDefault(line.Security)));
        var summary = new Sheet(["index", .. Dates, "constituents", "additions", "deletions", "turnover", "would_differ"]).Add([
            history.Id,
            .. DatesOf(history, effective, stored, market),
            chosen.Count,
            chosen.Except(before.Keys).Count(),
            before.Keys.Except(chosen).Count(),
            Weight(close is null ? null : turnover),
            stored?.WouldDiffer,
        ]);
        var warnings = new Sheet("warning");
        foreach (var warning in review?.Warnings ?? [])
            warnings.Add(warning);
        return new Dossier
        {
            { "review", summary },
            { "changes", changes },
            { "warnings", warnings },
        };
    }

    public static NotFoundException Missing(IndexHistory history, DateOnly effective) =>
        new($"{history.Id} has no stored review effective on {effective.Iso()}. A review is stored once its selection day is published.");

    private static IEnumerable<Rebalancing> Rebalancings(IEnumerable<Day> days) => days.SelectMany(day => day.Evening.Rebalancings);

    private static FixedNumber? Weight(decimal? weight) =>
        weight is { } value ? new FixedNumber(value, BasketChanges.WeightDecimals) : null;

    private static object?[] DatesOf(IndexHistory history, DateOnly effective, ReviewRef? review, MarketData market)
    {
        if (review is null)
            return [effective, "composition", "applied", null, null, null, null, null];
        var (dates, index) = (review.Dates, history.Store.Catalog.Definition(review.Definition));
        var approval =
            review.Applied || !index.Publication.ReviewsNeedApproval ? null
            : Approvals.AreMissing(index, market, history.Open(review)) ? "awaited"
            : "given";
        return
        [
            effective,
            ReviewViews.KindOf(dates),
            ReviewViews.StageOf(review),
            approval,
            dates.Selection,
            dates.Weighting,
            dates.Pricing,
            dates.Announcement,
        ];
    }

    /// <summary>The rule that settled it: the last that it passed on the way in, or the last that it failed on the way out.</summary>
    private static string Why(Review review, Security security, List<Reason> reasons, bool chosen)
    {
        if (!chosen && review.Selected.Contains(security))
            return "Selected, but gone before the review took effect";
        return reasons.FindLast(reason => reason.Passed == chosen) is { } rule
                ? $"{(chosen ? "Passed" : "Failed")} \"{rule.Rule}\" with {rule.Value ?? "no value"}{(rule.Limit is null ? "" : $" ({rule.Limit})")}"
            : chosen ? "Passed every rule"
            : "No candidate on the selection day";
    }
}
