using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Selection;

namespace ServerlessIndex.Engine.Weighting;

/// <summary>The weights before any limit.</summary>
internal static class StartingWeights
{
    /// <summary>They add up to one. A security whose size is zero, or whose group has no weight, gets zero.</summary>
    public static WeightStep Of(WeightingRules rules, ReviewValues values, IReadOnlyList<Security> securities)
    {
        var groups = values.EveryGroup(rules.Groups?.Within, securities);
        var weights = new decimal[securities.Count];
        foreach (var part in rules.By)
        {
            var sizes = values.Sizes(part.Measure, securities);
            foreach (var group in groups)
            {
                var total = Capping.Sum(sizes, group.Places);
                if (total == 0m)
                    throw new IndexException(
                        $"{Heading(values)} weighs by {part.Measure!.Name}, which is zero throughout {group.Name}. "
                            + "Check the data, or screen these securities out."
                    );
                foreach (var place in group.Places)
                    weights[place] += part.Share == 1m ? sizes[place] / total : part.Share * (sizes[place] / total);
            }
        }

        var name = string.Join(
            " + ",
            rules.By.Select(part => (part.Share == 1m ? "" : part.Share.Percent() + " ") + (part.Measure?.Name ?? "equal"))
        );
        if (rules.Groups is not { } given)
            return new WeightStep($"By {name}", weights);
        var shares = GroupShares(given, values, groups);
        var sum = shares.Sum();
        if (sum == 0m)
            throw new IndexException(
                $"{Heading(values)} has no security in any {given.Within.Name} that has a weight. Check the data and the group weights."
            );
        for (var at = 0; at < groups.Count; at++)
            Capping.Scale(weights, groups[at].Places, shares[at] / sum);
        return new WeightStep($"By {name} within {given.Within.Name}", weights);
    }

    /// <summary>A measure that every security must have. With no measure, each has a size of one.</summary>
    public static decimal[] Sizes(this ReviewValues values, Measure? measure, IReadOnlyList<Security> securities)
    {
        var (read, sizes) = (measure is null ? null : values.Reader(measure), new decimal[securities.Count]);
        for (var at = 0; at < sizes.Length; at++)
        {
            var value = read?.Invoke(securities[at]) ?? new Datum(null, 1m);
            sizes[at] = value.Number is >= 0m and var size ? size : throw Lacking(values, measure!, securities[at], value);
        }

        return sizes;
    }

    /// <summary>Groups, where every security must be in one.</summary>
    public static List<Group> EveryGroup(this ReviewValues values, Measure? by, IReadOnlyList<Security> securities)
    {
        var groups = values.Groups(by, securities);
        return groups.Find(group => group.Value.IsMissing) is { } none
            ? throw Lacking(values, by!, securities[none.Places[0]], default)
            : groups;
    }

    /// <summary>In any unit. Groups with no security are left out, so their weight goes to the others.</summary>
    private static decimal[] GroupShares(GroupWeights rule, ReviewValues values, List<Group> groups)
    {
        var input = values.Input;
        if (rule.FromParent)
        {
            var lines = input.Parent?.Lines ?? throw new IndexException(ParentReviews.Missing(input.Definition, input.Dates));
            var theirs = values.Groups(rule.Within, [.. lines.Select(line => line.Security)]);
            return
            [
                .. groups.Select(group =>
                    theirs.Find(other => other.Key == group.Key)?.Places.Sum(place => lines[place].TargetWeight) ?? 0m
                ),
            ];
        }

        if (rule.Table is not { } table)
            return [.. groups.Select(_ => 1m)];
        var row = table.In(input.Dates.Month());
        var columns = groups.ConvertAll(group =>
            values.Find(table.Groups, rule.Within, group.Value) is >= 0 and var column
                ? column
                : throw new IndexException(
                    $"{Heading(values)} has no weight for the {rule.Within.Name} \"{group.Name}\". Give it one, "
                        + "or screen its securities out."
                )
        );
        for (var column = 0; column < row.Count; column++)
        {
            if (row[column] > 0m && !columns.Contains(column))
                values.Warn($"empty {column}", $"{table.Groups.Codes[column]} has no security, so its weight goes to the other groups.");
        }

        return [.. columns.Select(column => row[column])];
    }

    private static string Heading(ReviewValues values) => $"The review effective on {values.Input.Dates.Effective.Iso()}";

    private static MissingDataException Lacking(ReviewValues values, Measure measure, Security security, Datum value)
    {
        var wanted = (measure as Figure)?.Kind switch
        {
            FigureKind.MarketCap => "its shares",
            FigureKind.FloatCap => "its shares and float_factor",
            _ => "a value",
        };
        return new MissingDataException(
            $"{Heading(values)} cannot weigh {security}: its {measure.Name} {(value.IsMissing ? "has no value" : $"is {value.Shown()}")} "
                + $"as of {values.Input.Dates.Selection.Iso()}. Deliver {wanted} in the securities feed, or screen it out."
        );
    }
}
