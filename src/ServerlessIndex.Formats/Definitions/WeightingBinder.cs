using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Reads the <c>weighting</c> block.</summary>
internal sealed class WeightingBinder(Terms terms)
{
    public WeightingRules Bind(Node node)
    {
        var map = node.Map(Vocabulary.Weighting);
        var limits = new List<Limit>();
        foreach (var step in SelectionBinder.Steps(map["limits"]))
        {
            limits.Add(LimitOf(step));
            if (limits is [.., { Overrides: true }, { Overrides: false }])
                throw step.Fault("a limit that overrides the others must come after them.", "Move this one up.");
        }

        return new WeightingRules
        {
            By = Parts(map.Required("by", "floatCap")),
            Groups = map["within"] is null && map["groupWeights"] is null ? null : GroupsOf(map),
            Limits = limits,
            Worth = map["basketWorth"] is { } worth && worth.Text() != "level" ? terms.Measure(worth) : null,
        };
    }

    private static void CheckSum(Node node, decimal sum)
    {
        if (sum != 1m)
            throw node.Fault($"the shares add up to {sum.Percent()}.", "Make them add up to 100%.");
    }

    private static AggregateCap AggregateOf(Mapping map, Node kind)
    {
        if (map["weightsAbove"] is null == map["weightsAtLeast"] is null)
            throw kind.Fault("this needs exactly one of weightsAbove and weightsAtLeast.", "For 5/10/40, add weightsAbove: 5%.");
        var inclusive = map["weightsAbove"] is null;
        var large = (map["weightsAbove"] ?? map["weightsAtLeast"]!).Share();
        var others = (inclusive ? map.Required("others", "4.5%") : map["others"])?.Share() ?? large;
        if (others > large || (inclusive && others == large))
            throw map["others"]!.Fault($"a weight of {others.Percent()} would itself count as large.", "Lower it.");
        var most = kind.Share();
        return new AggregateCap(most, large, inclusive, others) { Name = $"Aggregate cap {large.Percent()}/{most.Percent()}" };
    }

    private List<WeightPart> Parts(Node node)
    {
        if (node is not Mapping blend)
            return [Part(node.Text(), node, 1m)];
        CheckSum(blend, blend.Entries.Sum(entry => entry.Share()));
        return [.. blend.Entries.Select(entry => Part(entry.Key, entry, entry.Share()))];

        WeightPart Part(string name, Node where, decimal share) => new(name == "equal" ? null : terms.Measure(name, where), share);
    }

    private GroupWeights GroupsOf(Mapping map)
    {
        var within = terms.Measure(map.Required("within", "sector"));
        var source = map.Required("groupWeights", "equal");
        if (source is Mapping numbers)
        {
            var table = terms.Table(numbers, within);
            if (numbers["table"] is null)
                CheckSum(numbers, numbers.Entries.Sum(entry => entry.Share(orZero: true)));
            return new GroupWeights(within, table);
        }

        var fromParent = source.Choice("equal", "parent") == 1;
        return fromParent && !terms.HasParent
            ? throw source.Fault("there is no parent index.", "Add parent, with that index's id.")
            : new GroupWeights(within, FromParent: fromParent);
    }

    private Limit LimitOf(Mapping map)
    {
        var kind = map.Kind(Vocabulary.Cap, Vocabulary.AggregateCap, Vocabulary.GroupCap, Vocabulary.GroupFloor);
        Limit limit = kind.Key switch
        {
            "cap" => CapOf(map, kind),
            "aggregateCap" => AggregateOf(map, kind),
            _ => GroupLimitOf(map, kind),
        };
        return limit with
        {
            Name = map["name"]?.Text() ?? limit.Name,
            IfImpossible = (Fallback)(map["ifImpossible"]?.Choice(limit is SingleCap ? ["stop", "skip", "equal"] : ["stop", "skip"]) ?? 0),
            Overrides = map["overrides"]?.Flag() ?? false,
        };
    }

    private SingleCap CapOf(Mapping map, Node kind)
    {
        if (map["of"] is not null && map["within"] is { } both)
            throw both.Fault("a cap is either a share of its group or a share of the index.", "Keep one of \"of\" and \"within\".");
        var group = map["of"] ?? map["within"];
        return new SingleCap(kind.Share(), group is null ? null : terms.Measure(group), OfGroup: map["of"] is not null)
        {
            Name = $"Cap {kind.Share().Percent()}{(group is null ? "" : $" {group.Key} {group.Text()}")}",
        };
    }

    private GroupLimit GroupLimitOf(Mapping map, Node kind)
    {
        if (map["per"] is null == map["where"] is null)
            throw kind.Fault(
                "this needs exactly one of per and where.",
                "Write per: sector for every sector, or where: { sector: Energy } for one."
            );
        var (isFloor, bound) = (kind.Key == "groupFloor", kind.Share(most: 0.9999m));
        return new GroupLimit(
            bound,
            isFloor,
            map["per"] is { } per ? terms.Measure(per) : null,
            map["where"] is { } where ? new ConditionBinder(terms).Bind(where) : null
        )
        {
            Name = $"Group {(isFloor ? "floor" : "cap")} {bound.Percent()}{(map["per"] is { } each ? $" per {each.Text()}" : "")}",
        };
    }
}
