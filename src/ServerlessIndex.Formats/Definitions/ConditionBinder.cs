using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>
/// Reads a condition: measures with what each must be, all of which must hold, and <c>all</c>, <c>any</c> and <c>not</c>.
/// </summary>
internal sealed class ConditionBinder(Terms terms)
{
    private static readonly string[] NumberKeys = ["atLeast", "above", "atMost", "below"];
    private static readonly string[] DateKeys = ["onOrAfter", "after", "onOrBefore", "before"];

    public Condition Bind(Node node) => All(node, Parts(node));

    private static Condition All(Node node, List<Condition> parts) =>
        parts switch
        {
            [] => throw node.Fault("there is nothing to test.", "Write it as in { type: common } or { marketCap: { atLeast: 500m } }."),
            [var only] => only,
            _ => new AllOf(parts),
        };

    private static Test TestOf(Node test, Measure measure, Node? members)
    {
        if (Array.IndexOf(NumberKeys, test.Key) is >= 0 and var relation)
            return new NumberLimit((Relation)relation, test.Number(), members?.Number());
        if (Array.IndexOf(DateKeys, test.Key) is >= 0 and var order)
            return new DateLimit((Relation)order, DatePhrase.Read(test));
        return test.Key is "contains" or "startsWith"
            ? new HasText(test.Distinct(NodeValues.Text), AtStart: test.Key == "startsWith")
            : OneOf(test, measure, negated: test.Key is "isNot" or "notIn");
    }

    /// <summary>A figure that is never tested for being one exact value.</summary>
    private static bool IsAmount(Measure measure) =>
        (measure as Figure)?.Kind
            is FigureKind.MarketCap
                or FigureKind.FloatCap
                or FigureKind.MeanTradedValue
                or FigureKind.MedianTradedValue;

    private static Check Equality(Node node, Measure measure) => new(measure, OneOf(node, measure, negated: false));

    private static OneOf OneOf(Node node, Measure measure, bool negated)
    {
        var codes = Terms.Codes(node);
        Terms.CheckGroups(measure, codes.Codes, node);
        if (codes.Codes.FirstOrDefault(code => code is ['<' or '>' or '=' or '≥' or '≤', ..] || IsAmount(measure)) is { } comparison)
            throw node.Fault($"\"{Spelling.Short(comparison)}\" would be matched as a word.", "Write a limit as in { atLeast: 100m }.");
        if (measure is Figure { Kind: FigureKind.Member or FigureKind.ParentMember })
            codes = new CodeList([node.Flag() ? "true" : "false"]);
        return new OneOf(codes, negated);
    }

    /// <summary>A list has one part for each item, and a block one for each key.</summary>
    private List<Condition> Parts(Node node) => node is Sequence ? [.. node.List().Select(Bind)] : [.. node.Map().Entries.Select(Entry)];

    private Condition Entry(Node entry) =>
        entry.Key switch
        {
            "all" => Bind(entry),
            "any" => Parts(entry) is [_, _, ..] parts ? new AnyOf(parts) : Bind(entry),
            "not" => new Negation(Bind(entry)),
            _ when entry is Mapping tests => Checks(tests.Only(Vocabulary.Tests)),
            _ => Equality(entry, terms.Measure(entry.Key, entry)),
        };

    private Condition Checks(Mapping tests)
    {
        bool? ifMissing = tests["ifMissing"] is { } choice ? choice.Choice("fail", "pass") == 1 : null;
        var measure = terms.Measure(tests.Key, tests, optional: ifMissing == true || tests["hasValue"]?.Flag() == false);
        if (tests["members"] is { } members && tests.Entries.Count(test => NumberKeys.Contains(test.Key)) != 1)
            throw members.Fault(
                "this stands in for one limit, so it needs exactly one beside it.",
                "Write it as in { atLeast: 100m, members: 75m }."
            );
        return All(
            tests,
            [
                .. tests
                    .Without("members", "ifMissing")
                    .Entries.Select<Node, Condition>(test =>
                        test.Key != "hasValue" ? new Check(measure, TestOf(test, measure, tests["members"]), ifMissing)
                        : test.Flag() ? new Check(measure, new HasValue())
                        : new Negation(new Check(measure, new HasValue()))
                    ),
            ]
        );
    }
}
