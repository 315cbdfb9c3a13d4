using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Selection;

namespace ServerlessIndex.Engine.Weighting;

/// <summary>The weights as one step left them.</summary>
internal sealed record WeightStep(string Name, decimal[] Weights);

/// <summary>Takes weights through a definition's limits.</summary>
internal sealed class Limiter(ReviewValues values, IReadOnlyList<Security> securities, WeightStep start)
{
    // Limits that can hold together close in on each other geometrically, mostly within a hundred rounds.
    private const int MostRounds = 2000;
    private readonly List<WeightStep> steps = [start];
    private readonly List<IConstraint> inForce = [];

    /// <summary>Every step from the start. The last has the target weights.</summary>
    public List<WeightStep> Apply(WeightingRules rules)
    {
        if (rules.Limits.Count > 0 && rules.Groups is { } groups)
            inForce.Add(new GroupWeightConstraint(values.EveryGroup(groups.Within, securities), start.Weights));
        foreach (var limit in rules.Limits.Where(limit => !limit.Overrides))
            Take(limit);
        Settle();
        foreach (var limit in rules.Limits.Where(limit => limit.Overrides))
        {
            Take(limit);
            foreach (var other in inForce)
            {
                if (other.Breach(steps[^1].Weights) is { } breach)
                    values.Warn($"broken {other.Limit.Name}", $"\"{limit.Name}\" overrides \"{other.Limit.Name}\": {breach}.");
            }
        }

        return steps;
    }

    private void Take(Limit limit)
    {
        var (constraint, weights) = (ConstraintOf(limit), (decimal[])steps[^1].Weights.Clone());
        if (constraint.Apply(weights) is not { } why)
        {
            inForce.Add(constraint);
        }
        else if (limit.IfImpossible == Fallback.Skip)
        {
            values.Warn(limit.Name, $"\"{limit.Name}\" is skipped: {why}.");
            weights = steps[^1].Weights;
        }
        else
        {
            throw Impossible($"\"{limit.Name}\": {why}", "Widen the selection, ease the limit, or give it an ifImpossible.");
        }

        steps.Add(new WeightStep(limit.Name, weights));
    }

    /// <summary>A later limit may break an earlier one, so they take turns until none is broken.</summary>
    private void Settle()
    {
        if (inForce.Count < 2 || Broken(steps[^1].Weights) is null)
            return;
        var weights = (decimal[])steps[^1].Weights.Clone();
        for (var round = 0; Broken(weights) is { } broken; round++)
        {
            // Limits that contradict each other squeeze some weight towards nothing, round after round.
            if (
                round == MostRounds
                || Array.Exists(weights, weight => weight < Capping.Slack)
                || inForce.Exists(constraint => constraint.Apply(weights) is not null)
            )
            {
                throw Impossible(
                    string.Join(" and ", inForce.Select(constraint => $"\"{constraint.Limit.Name}\""))
                        + $" together with {securities.Count} securities: \"{broken.Limit.Name}\" stays broken",
                    "Widen the selection, ease a limit, or let the last one override the others."
                );
            }
        }

        steps.Add(new WeightStep("All limits together", weights));
    }

    private IConstraint? Broken(decimal[] weights) => inForce.Find(constraint => constraint.Breach(weights) is not null);

    private IndexException Impossible(string what, string remedy) =>
        new($"The review effective on {values.Input.Dates.Effective.Iso()} cannot meet {what}. {remedy}");

    private IConstraint ConstraintOf(Limit limit)
    {
        switch (limit)
        {
            case SingleCap cap:
                return new SingleCapConstraint(cap, securities, values.EveryGroup(cap.Within, securities), values);
            case AggregateCap cap:
                return new AggregateConstraint(cap, start.Weights);
            case GroupLimit { Where: { } condition } one:
                var judge = new Judge(values, condition);
                var places = Enumerable.Range(0, securities.Count).ToLookup(place => judge.Test(securities[place]) == true);
                return new OneGroupConstraint(one, [.. places[true]], [.. places[false]]);
            default:
                var each = (GroupLimit)limit;
                return new EachGroupConstraint(each, values.EveryGroup(each.Per, securities));
        }
    }
}
