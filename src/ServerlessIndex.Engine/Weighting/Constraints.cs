using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Selection;

namespace ServerlessIndex.Engine.Weighting;

/// <summary>A limit, as it bears on one review's securities. Weights go by their places, and add up to one before and after.</summary>
internal interface IConstraint
{
    Limit Limit { get; }

    /// <summary>Moves weight until the limit holds. Returns why it cannot be met, if so, and then the weights are not to be used.</summary>
    string? Apply(decimal[] weights);

    /// <summary>How the weights break the limit, or null.</summary>
    string? Breach(decimal[] weights);
}

internal sealed class SingleCapConstraint(SingleCap cap, IReadOnlyList<Security> securities, List<Group> groups, ReviewValues values)
    : IConstraint
{
    public Limit Limit => cap;

    public string? Apply(decimal[] weights)
    {
        foreach (var group in groups)
        {
            var total = Capping.Sum(weights, group.Places);
            if (Capping.Bound(weights, group.Places, total, Most(total)))
                continue;
            var needed = Math.Ceiling((total - Capping.Slack) / Most(total));
            var why = $"{group.Name} has {group.Places.Count} securities, and a cap of {cap.Most.Percent()} needs {needed.Plain()}";
            if (cap.IfImpossible != Fallback.Equal)
                return why;
            values.Warn($"{cap.Name} {group.Key}", $"\"{cap.Name}\" cannot be met: {why}. They are weighted equally.");
            foreach (var place in group.Places)
                weights[place] = total / group.Places.Count;
        }

        return null;
    }

    public string? Breach(decimal[] weights)
    {
        foreach (var group in groups)
        {
            var total = Capping.Sum(weights, group.Places);
            var most = Math.Max(Most(total), cap.IfImpossible == Fallback.Equal ? total / group.Places.Count : 0m) + Capping.Slack;
            if (group.Places.FindIndex(place => weights[place] > most) is >= 0 and var at)
                return $"{securities[group.Places[at]]} has {weights[group.Places[at]].Percent()} of the index";
        }

        return null;
    }

    private decimal Most(decimal groupWeight) => cap.OfGroup ? cap.Most * groupWeight : cap.Most;
}

/// <param name="uncapped">Orders securities that an earlier cap has made equal.</param>
internal sealed class AggregateConstraint(AggregateCap cap, decimal[] uncapped) : IConstraint
{
    public Limit Limit => cap;

    public string? Apply(decimal[] weights)
    {
        if (Breach(weights) is null)
            return null;
        var order = Enumerable.Range(0, weights.Length).ToArray();
        Array.Sort(order, (a, b) => weights[a] != weights[b] ? weights[b].CompareTo(weights[a])
            : uncapped[a] != uncapped[b] ? uncapped[b].CompareTo(uncapped[a])
            : a - b);
        var (kept, running) = (0, 0m);
        while (running + weights[order[kept]] <= cap.Most + Capping.Slack)
            running += weights[order[kept++]];
        running += weights[order[kept]] = Math.Max(cap.Others, cap.Most - running);
        var rest = order[(kept + 1)..];
        return Capping.Bound(weights, rest, 1m - running, cap.Others)
            ? null
            : $"of {weights.Length} securities, the {rest.Length} smallest would have to hold {(1m - running).Percent()} "
                + $"with at most {cap.Others.Percent()} each";
    }

    public string? Breach(decimal[] weights)
    {
        var (from, sum) = (cap.Inclusive ? cap.Large - Capping.Slack : cap.Large + Capping.Slack, 0m);
        foreach (var weight in weights)
            sum += weight > from ? weight : 0m;
        return sum > cap.Most + Capping.Slack
            ? $"the weights {(cap.Inclusive ? "of at least" : "above")} {cap.Large.Percent()} add up to {sum.Percent()}"
            : null;
    }
}

/// <summary>The same cap or floor on every group.</summary>
internal sealed class EachGroupConstraint(GroupLimit limit, List<Group> groups) : IConstraint
{
    public Limit Limit => limit;

    public string? Apply(decimal[] weights)
    {
        var totals = groups.Select(group => Capping.Sum(weights, group.Places)).ToArray();
        if (!Capping.Bound(totals, [.. Enumerable.Range(0, totals.Length)], 1m, limit.Bound, limit.IsFloor))
            return $"there are {groups.Count} groups by {limit.Per!.Name}, "
                + $"and {limit.Bound.Percent()} each makes {(limit.Bound * groups.Count).Percent()}";
        for (var at = 0; at < totals.Length; at++)
            Capping.Scale(weights, groups[at].Places, totals[at]);
        return null;
    }

    public string? Breach(decimal[] weights) =>
        groups.Find(group => limit.IsBrokenBy(Capping.Sum(weights, group.Places))) is { } broken
            ? $"{broken.Name} has {Capping.Sum(weights, broken.Places).Percent()}"
            : null;
}

/// <summary>A cap or a floor on the securities that meet a condition.</summary>
internal sealed class OneGroupConstraint(GroupLimit limit, List<int> inside, List<int> outside) : IConstraint
{
    public Limit Limit => limit;

    public string? Apply(decimal[] weights)
    {
        if (Breach(weights) is null)
            return null;
        if (inside.Count == 0 || outside.Count == 0)
            return $"{inside.Count} of the {weights.Length} securities are in the group";
        Capping.Scale(weights, inside, limit.Bound);
        Capping.Scale(weights, outside, 1m - limit.Bound);
        return null;
    }

    public string? Breach(decimal[] weights) =>
        Capping.Sum(weights, inside) is var sum && limit.IsBrokenBy(sum) ? $"the group has {sum.Percent()}" : null;
}

/// <summary>Holds each group to the weight that the definition gives it, should a limit move weight between groups.</summary>
internal sealed class GroupWeightConstraint(List<Group> groups, decimal[] uncapped) : IConstraint
{
    private readonly decimal[] targets = [.. groups.Select(group => Capping.Sum(uncapped, group.Places))];

    public Limit Limit { get; } = new Given { Name = "Group weights" };

    public string? Apply(decimal[] weights)
    {
        for (var at = 0; at < targets.Length; at++)
            Capping.Scale(weights, groups[at].Places, targets[at]);
        return null;
    }

    public string? Breach(decimal[] weights)
    {
        for (var at = 0; at < targets.Length; at++)
        {
            if (Capping.Sum(weights, groups[at].Places) is var sum && Math.Abs(sum - targets[at]) > Capping.Slack)
                return $"{groups[at].Name} has {sum.Percent()} in place of {targets[at].Percent()}";
        }

        return null;
    }

    private sealed record Given : Limit;
}

internal static class GroupLimits
{
    public static bool IsBrokenBy(this GroupLimit limit, decimal weight) =>
        (limit.IsFloor ? limit.Bound - weight : weight - limit.Bound) > Capping.Slack;
}
