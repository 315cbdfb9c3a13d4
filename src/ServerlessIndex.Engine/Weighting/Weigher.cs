using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Selection;

namespace ServerlessIndex.Engine.Weighting;

/// <summary>Fixes a review: target weights as of its weighting day, and index shares as of its pricing day.</summary>
internal static class Weigher
{
    /// <summary>A whole review at once.</summary>
    public static Review SelectAndWeigh(ReviewInput input, decimal level) => Weigh(input, Selector.Select(input), level);

    /// <param name="level">The index's price level on the pricing day, in its valuation currency.</param>
    public static Review Weigh(ReviewInput input, Review selection, decimal level)
    {
        var (rules, market, dates) = (input.Definition.Review!.Weighting, input.Market, input.Dates);
        var values = new ReviewValues(input, dates.Weighting);
        var (securities, dropped) = (new List<Security>(selection.Selected.Count), new List<Reason>());
        foreach (var security in selection.Selected)
        {
            if (market.IsGone(security, dates.Weighting))
                dropped.Add(Candidates.Gone(market, security, dates.Weighting));
            else
                securities.Add(security);
        }

        if (securities.Count == 0)
            throw new IndexException(
                $"All that the review effective on {dates.Effective.Iso()} selected is gone by its weighting day. Check the actions feed."
            );
        var start = WithoutZeros(StartingWeights.Of(rules, values, securities), securities, dropped);
        var steps = new Limiter(values, securities, start).Apply(rules);
        var worth = rules.Worth is null
            ? level
            : Capping.Sum(values.Sizes(rules.Worth, securities), [.. Enumerable.Range(0, securities.Count)]);
        return selection with
        {
            Lines = Lines(values, securities, steps, worth),
            StepNames = input.Explain ? steps.ConvertAll(step => step.Name) : [],
            Reasons = input.Explain ? [.. selection.Reasons.Union(dropped)] : [],
            Warnings = [.. selection.Warnings.Union(values.Warnings)],
        };
    }

    /// <summary>Takes out the securities that have no weight, which no pro-rata step could ever give one.</summary>
    private static WeightStep WithoutZeros(WeightStep start, List<Security> securities, List<Reason> dropped)
    {
        var weights = start.Weights;
        if (!Array.Exists(weights, weight => weight == 0m))
            return start;
        HashSet<Security> zeros = [.. securities.Where((_, at) => weights[at] == 0m)];
        dropped.AddRange(
            securities.Where(zeros.Contains).Select(security => new Reason(security, start.Name, false, "0", "a weight above zero"))
        );
        securities.RemoveAll(zeros.Contains);
        return start with { Weights = Array.FindAll(weights, weight => weight != 0m) };
    }

    private static ReviewLine[] Lines(ReviewValues values, List<Security> securities, List<WeightStep> steps, decimal worth)
    {
        var input = values.Input;
        var price = new Figures(input.Market, input.Definition.ValuationCurrency, values.Calendar).Price(input.Dates.Pricing);
        var (weights, factors) = (steps[^1].Weights, input.Explain ? CappingFactors(steps[0].Weights, steps[^1].Weights) : null);
        var lines = new ReviewLine[securities.Count];
        for (var at = 0; at < lines.Length; at++)
        {
            if (price(securities[at]) is not (> 0m and var each))
                throw new MissingDataException(
                    $"{securities[at]} has no price above zero on {input.Dates.Pricing.Iso()}, a pricing day. Deliver its close, "
                        + "or check its actions."
                );
            lines[at] = new ReviewLine(securities[at], weights[at], worth * weights[at] / each)
            {
                CappingFactor = factors?[at] ?? 1m,
                Steps = input.Explain ? Trail(steps, at) : [],
            };
        }

        return lines;
    }

    private static decimal[] Trail(List<WeightStep> steps, int place) => [.. steps.Select(step => step.Weights[place])];

    private static decimal[]? CappingFactors(decimal[] before, decimal[] after)
    {
        if (before == after)
            return null;
        var (factors, largest) = (new decimal[before.Length], 0m);
        for (var at = 0; at < factors.Length; at++)
            largest = Math.Max(largest, factors[at] = after[at] / before[at]);

        // Rounding makes the factor of every security that no limit touched exactly one.
        for (var at = 0; at < factors.Length; at++)
            factors[at] = (factors[at] / largest).Rounded(14);
        return factors;
    }
}
