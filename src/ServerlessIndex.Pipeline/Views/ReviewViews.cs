using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>When an index is reviewed, and why each security came, went or stayed out.</summary>
internal static class ReviewViews
{
    /// <param name="history">Null for an index that is not defined.</param>
    public static Sheet Schedule(IndexDefinition index, MarketData market, IndexHistory? history, int year)
    {
        if (index.Review is null)
            throw new IndexException(
                $"{index.Id} has no schedule: {(index.Derivation is null ? "the compositions feed supplies its baskets" : $"it is derived from {index.DependsOn}")}."
            );
        var schedule = new ReviewSchedule(index, market.For(index));
        var sheet = new Sheet("index", "kind", "selection", "weighting", "pricing", "announcement", "effective", "status");
        foreach (
            var dates in schedule
                .Between(new DateOnly(year - 1, 12, 31), new DateOnly(year, 12, 31))
                .Prepend(schedule.Launch())
                .Where(dates => dates.Effective.Year == year)
        )
            sheet.Add(
                index.Id,
                KindOf(dates),
                dates.Selection,
                dates.Weighting,
                dates.Pricing,
                dates.Announcement,
                dates.Effective,
                StageOf(history?.ReviewOn(dates.Effective))
            );
        return sheet;
    }

    public static string KindOf(ReviewDates dates) => dates.IsLaunch ? "launch" : StatusViews.Word(dates.Kind);

    public static string StageOf(ReviewRef? review) =>
        review switch
        {
            { Applied: true } => "applied",
            { Fixed: not null } => "fixed",
            { } => "selected",
            null => "scheduled",
        };

    /// <summary>The review effective on a day, or else the last that was selected by then.</summary>
    /// <param name="date">Null means the latest.</param>
    public static Review Find(IndexHistory history, DateOnly? date) =>
        history.Open(
            (date is { } day ? history.ReviewOn(day) : null)
                ?? history.Head.Reviews.LastOrDefault(review => !(review.Dates.Selection > date))
                ?? throw new NotFoundException(
                    history.Definition.Review is null
                        ? $"{history.Id} has no rules of its own, so it has no reviews."
                        : $"{history.Id} has no stored review{(date is { } asked ? $" selected by {asked.Iso()}" : "")}. \"sindex schedule {history.Id}\" lists its dates."
                )
        );

    /// <summary>The sheets <c>review</c>, <c>rules</c> and <c>weights</c>.</summary>
    /// <param name="name">A security's id, or its ticker on the selection day.</param>
    public static Dossier Explain(Review review, MarketData market, string name)
    {
        var known = review.Reasons.Select(reason => reason.Security).Concat(review.Members).Concat(review.Selected).Distinct().ToList();
        var security = known.Find(one => one.Id == name)
            ?? known.Find(one =>
                name.Equals(market.Attributes["ticker"].On(one, review.Dates.Selection)?.Text, StringComparison.OrdinalIgnoreCase)
            )
            ?? throw new NotFoundException(
                $"{name} was no candidate at the review of {review.Index} selected on {review.Dates.Selection.Iso()}: it had no recent close, had gone, or was outside the parent index."
            );
        var (rules, weights) = (new Sheet("rule", "result", "value", "limit"), new Sheet("step", "weight"));
        foreach (var reason in review.Reasons.Where(reason => reason.Security == security))
            rules.Add(reason.Rule, reason.Passed ? "passed" : "failed", reason.Value, reason.Limit);
        var line = review.Lines?.FirstOrDefault(line => line.Security == security);
        foreach (var (step, weight) in review.StepNames.Zip(line?.Steps ?? []))
            weights.Add(step, new FixedNumber(weight, BasketChanges.WeightDecimals));
        var (member, chosen) = (
            review.Members.Contains(security),
            review.Lines is null ? review.Selected.Contains(security) : line is not null
        );
        var summary = new Sheet("index", "security", "selection", "effective", "outcome", "target_weight").Add(
            review.Index,
            security.Id,
            review.Dates.Selection,
            review.Dates.Effective,
            chosen ? (member ? "stays" : "addition") : (member ? "deletion" : "not selected"),
            line is null ? null : new FixedNumber(line.TargetWeight, BasketChanges.WeightDecimals)
        );
        return new Dossier
        {
            { "review", summary },
            { "rules", rules },
            { "weights", weights },
        };
    }
}
