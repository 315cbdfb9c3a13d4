using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Reads the <c>selection</c> block.</summary>
internal sealed class SelectionBinder(Terms terms)
{
    private const int MostPlaces = 1_000_000;
    private const string Lowest = "lowest ";

    public IReadOnlyList<SelectionStep> Bind(Node? node) => [.. Steps(node).Select(Step)];

    /// <summary>A list of steps, no two with the same name, since a variant changes a step by its name.</summary>
    public static IEnumerable<Mapping> Steps(Node? node)
    {
        if (node is not (null or Sequence))
            throw node.Fault(
                "this takes a list of steps.",
                "Start each with a hyphen. Only a list that is inherited through extends can be changed by name."
            );
        var names = new HashSet<string>();
        foreach (var step in node?.List().Select(item => item.Map()) ?? [])
            yield return step["name"] is { } name && !names.Add(name.Text())
                ? throw name.Fault("another step has this name.", "Choose another.")
                : step;
    }

    private static RankLimit Rank(Node node) =>
        node.IsPercentage()
            ? new RankLimit(node.Share(most: 10m), OfQuota: true)
            : new RankLimit(node.Whole(0, MostPlaces), OfQuota: false);

    private SelectionStep Step(Mapping map)
    {
        var kind = map.Kind(Vocabulary.Screen, Vocabulary.OnePer, Vocabulary.Top, Vocabulary.Cover);
        var conditions = new ConditionBinder(terms);
        SelectionStep step = kind.Key switch
        {
            "require" => new Screen(conditions.Bind(kind), map["when"] is { } when ? conditions.Bind(when) : null)
            {
                Name = kind is Mapping tests ? $"Screen on {string.Join(", ", tests.Entries.Select(entry => entry.Key))}" : "Screen",
            },
            "onePer" => new OnePer(terms.Measure(kind), Keys(map), map["memory"]?.Whole(0, 24) ?? 0) { Name = $"One per {kind.Text()}" },
            "top" => TopOf(map, kind),
            _ => new Coverage(kind.Share(), terms.Measure(map.Required("by", "floatCap")), Within(map))
            {
                Name = $"Cover {kind.Share().Percent()}",
            },
        };
        return step with { Name = map["name"]?.Text() ?? step.Name, At = (ReviewKind?)map["at"]?.Choice("reconstitution", "rebalance") };
    }

    private Measure? Within(Mapping map) => map["within"] is { } within ? terms.Measure(within) : null;

    private List<RankKey> Keys(Mapping map)
    {
        var by = map.Required("by", "marketCap");
        return
        [
            .. by.Distinct(NodeValues.Text)
                .Select(key =>
                    key.StartsWith(Lowest, StringComparison.Ordinal)
                        ? new RankKey(terms.Measure(key[Lowest.Length..].Trim(), by), LowestFirst: true)
                        : new RankKey(terms.Measure(key, by))
                ),
        ];
    }

    private Top TopOf(Mapping map, Node top)
    {
        var (within, keys) = (Within(map), Keys(map));
        Quota quota =
            top is Mapping counts ? new TableQuota(terms.Table(counts, terms.Measure(map.Required("within", "sector"))))
            : top.IsPercentage() ? new ShareQuota(top.Share(), OfUniverse: map["of"]?.Choice("remaining", "universe") == 1)
            : new FixedQuota(top.Whole(1, MostPlaces));
        if (quota is TableQuota { Table.Rows: var rows } && rows.Any(row => row.Numbers.Any(count => count != decimal.Truncate(count))))
            throw top.Fault("these are counts, so they must be whole numbers.", "For a share of each group, write top: 50%.");
        if (quota is not ShareQuota && map["of"] is { } stray)
            throw stray.Fault("this says what a percentage is taken of.", "Take it out, or write top as a percentage.");
        var buffer = map["buffer"]?.Map(Vocabulary.Buffer);
        var step = new Top(quota, keys, within)
        {
            Name = $"Top {(top as Scalar)?.Text ?? "of each group"} by {keys[0].Measure.Name}",
            Enter = buffer is null ? null : Rank(buffer.Required("enter", "40")),
            Stay = buffer is null ? null : Rank(buffer.Required("stay", "60")),
            KeepMembers = map["keepMembers"]?.Flag() ?? false,
        };
        if (buffer is not null && step.KeepMembers)
            throw buffer.Fault("keepMembers keeps every member, so a buffer would do nothing.", "Take out one of the two.");
        if (step.Enter?.Amount > Quota(step.Enter) || step.Stay?.Amount < Quota(step.Stay))
            throw buffer!.Fault(
                "enter must be within the count, and stay must be at or beyond it.",
                "For the top 50, for instance: { enter: 40, stay: 60 }."
            );
        return step;

        decimal? Quota(RankLimit? limit) => limit is { OfQuota: true } ? 1m : (quota as FixedQuota)?.Count;
    }
}
