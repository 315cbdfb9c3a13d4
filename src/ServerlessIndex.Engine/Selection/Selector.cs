using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

/// <summary>Chooses a review's securities, from data dated on or before its selection day.</summary>
internal static class Selector
{
    private const string Committee = "Committee decision";

    public static Review Select(ReviewInput input)
    {
        var (rules, dates) = (input.Definition.Review!, input.Dates);
        var (values, refused) = (new ReviewValues(input, dates.Selection), new List<Reason>());
        var list = new Shortlist(Candidates.Of(input, refused), input.Explain);
        var decided = Decided(input);
        if (decided.Count > 0)
            Exclude(list, decided);
        var ranks = new RankRules(values, list);
        foreach (var step in rules.Selection.Where(step => step.At is null || step.At == dates.Kind))
        {
            switch (step)
            {
                case Screen screen:
                    Apply(screen, values, list);
                    break;
                case OnePer onePer:
                    ranks.Apply(onePer);
                    break;
                case Top top:
                    ranks.Apply(top);
                    break;
                case Coverage coverage:
                    ranks.Apply(coverage);
                    break;
            }

            list.EndRule(step.Name);
        }

        var selected = decided.Count > 0 ? Include(values, list, decided) : list.Remaining;
        if (selected.Count == 0)
            throw Empty(input, list, values);
        return new Review(input.Definition.Id, dates, input.Members, selected)
        {
            Reasons = input.Explain ? [.. refused, .. list.Reasons] : [],
            Warnings = [.. values.Warnings],
        };
    }

    private static void Apply(Screen screen, ReviewValues values, Shortlist list)
    {
        var (require, when) = (new Judge(values, screen.Require), screen.When is null ? null : new Judge(values, screen.When));
        for (var place = 0; place < list.Remaining.Count; place++)
        {
            // Only a security that is known to be exempt is let off.
            var security = list.Remaining[place];
            if (when?.Test(security) != false && list.Decide(place, require.Test(security) == true))
                list.Because(place, screen.Name, require.Value(security), require.Limit(security));
        }
    }

    /// <summary>The last word on each security. A decision finds a moved review by either of its dates.</summary>
    private static Dictionary<Security, Decision> Decided(ReviewInput input)
    {
        var decided = new Dictionary<Security, Decision>();
        foreach (var decision in input.Market.DecisionsFor(input.Definition.Id))
        {
            if (
                decision is { Kind: DecisionKind.Exclude or DecisionKind.Include, Security: { } security }
                && (decision.Date == input.Dates.Effective || decision.Date == input.Dates.MovedFrom)
            )
            {
                decided[security] = decision;
            }
        }

        return decided;
    }

    /// <summary>An exclusion comes before the rules, so that the next best takes the place.</summary>
    private static void Exclude(Shortlist list, Dictionary<Security, Decision> decided)
    {
        for (var place = 0; place < list.Remaining.Count; place++)
        {
            if (decided.GetValueOrDefault(list.Remaining[place]) is { Kind: DecisionKind.Exclude } decision && list.Decide(place, false))
                list.Because(place, Committee, $"excluded by {decision.Author}: {decision.Reason}", null);
        }

        list.EndRule(Committee);
    }

    /// <summary>An inclusion comes after the rules, and displaces nobody.</summary>
    private static List<Security> Include(ReviewValues values, Shortlist list, Dictionary<Security, Decision> decided)
    {
        var selected = list.Remaining.ToList();
        foreach (
            var security in decided.Keys.Where(security => decided[security].Kind == DecisionKind.Include).Except(list.Remaining).Order()
        )
        {
            var decision = decided[security];
            if (Candidates.Refusal(values.Input.Market, security, values.Input.Dates.Selection, isMember: true) is { } refusal)
            {
                throw new IndexException(
                    $"Decision {decision.Id} includes {security} in the review effective on {values.Input.Dates.Effective.Iso()}, but it "
                        + (refusal.Value is null ? "has no close by the selection day" : $"left with its {refusal.Value}")
                        + ". Check the id, or revoke the decision."
                );
            }

            selected.Add(security);
            list.Reasons.Add(new Reason(security, Committee, true, $"included by {decision.Author}: {decision.Reason}"));
        }

        selected.Sort();
        return selected;
    }

    private static IndexException Empty(ReviewInput input, Shortlist list, ReviewValues values) =>
        new(
            string.Join(
                ' ',
                [
                    $"The review effective on {input.Dates.Effective.Iso()} selects nothing:",
                    list.EmptiedBy is { } rule
                        ? $"none of the {list.Universe.Count} candidates of {input.Dates.Selection.Iso()} is left after the rule \"{rule}\". "
                            + "Check the data that it uses."
                        : $"no security has a close in the ten days up to its selection day, {input.Dates.Selection.Iso()}. Deliver earlier prices, "
                            + "or launch later.",
                    .. values.Warnings,
                ]
            )
        );
}
