using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Definitions;
using static ServerlessIndex.Formats.Tests.Definitions.DefinitionFiles;

namespace ServerlessIndex.Formats.Tests.Definitions;

public class RuleLanguageTests
{
    private const string Oil = "id: my-oil\nextends: sp-global-oil\n";

    [Fact]
    public void There_are_24_built_ins_each_stored_as_it_was_loaded()
    {
        var all = new DefinitionFiles().Load([.. BuiltIns.Ids]);

        Assert.Equal(24, all.Count);
        Assert.Equal(BuiltIns.Ids, all.Select(loaded => loaded.Definition.Id));
        Assert.All(all, loaded => Assert.Equal(loaded.Text, DefinitionLoader.Parse("stored", loaded.Text).Text));
        Assert.Distinct(all.SelectMany(loaded => loaded.Definition.Tickers.Values));
    }

    [Fact]
    public void A_child_pulls_in_the_stored_parent_before_the_built_in_one()
    {
        var stored = new DefinitionFiles().Loader().Load(["snetwork-us"], new DateOnly(2000, 1, 3))[0].Text;

        Assert.Equal(stored, new DefinitionFiles().Loader(id => id == "snetwork-us" ? stored : null).Load(["snetwork-us-esg"])[0].Text);
    }

    [Fact]
    public void A_variant_changes_removes_and_inserts_steps_by_name()
    {
        var rules = One(
            Oil
                + """
                selection:
                  Global BMI: null
                  Largest: { top: 50, buffer: null }
                  No trusts: { before: Liquidity, require: { type: { isNot: royalty_trust } } }
                weighting: { limits: { Single cap: { cap: 8% } } }
                """
        ).Definition.Review!;

        Assert.Equal(
            ["Sub-industry", "Developed market exchange", "No trusts", "Liquidity", "Most liquid share class", "Largest"],
            rules.Selection.Select(step => step.Name)
        );
        Assert.True(rules.Selection[^1] is Top { Quota: FixedQuota(50), Enter: null });
        Assert.Equal(0.08m, Assert.IsType<SingleCap>(Assert.Single(rules.Weighting.Limits)).Most);
    }

    [Fact]
    public void A_variant_may_drop_the_series_that_was_live() => Assert.Null(One(Oil + "returns: [PR]").Definition.Intraday);

    [Theory]
    [InlineData("selection: { Largets: { top: 50 } }", "Did you mean \"Largest\"?")]
    [InlineData("selection: [{ top: 5, by: marketcap_, buffer: { enter: 6, stay: 7 } }]", "enter must be within the count")]
    [InlineData("selection: [{ top: 5, by: marketCpa }]", "Did you mean \"marketCap\"?")]
    [InlineData("selection: [{ tpo: 5, by: marketCap }]", "Did you mean \"top\"?")]
    [InlineData("selection: [{ top: 5, cover: 50%, by: marketCap }]", "exactly one of")]
    [InlineData("selection: [{ require: { meanTradedValue: { above: 1m } } }]", "meanTradedValue(3 months)")]
    [InlineData("selection: [{ require: { marketCap: '>= 5m' } }]", "atLeast")]
    [InlineData("selection: [{ require: { marketCap: [500m] } }]", "atLeast")]
    [InlineData("selection: [{ require: { marketCap: { members: 5m } } }]", "needs exactly one beside it")]
    [InlineData("selection: [{ require: { type: } }]", "the value is missing")]
    [InlineData("selection: [{ require: { parentMember: true } }]", "needs a parent")]
    [InlineData("selection: [{ top: { table: none }, within: gics, by: marketCap }]", "not one of this definition's tables")]
    [InlineData("schedule: { effective: third Firday }", "Did you mean \"friday\"")]
    [InlineData("schedule: { effective: 2 days after pricing }", "circle")]
    [InlineData("schedule: { pricing: 1 business day after effective }", "out of order")]
    [InlineData("schedule: { reconstitutions: [Jun] }", "one of the schedule's months")]
    [InlineData("values: { later: { from: gics, asOf: effective } }", "nothing later than its selection day")]
    [InlineData("values: { side: { from: gics, groups: { a: [1], b: [1] } } }", "in two groups")]
    [InlineData("tables: { t: { groups: [a, b], rows: { 2024-01: [1] } } }", "1 numbers for 2 groups")]
    [InlineData("weighting: { limits: [{ cap: 10 }] }", "Did you mean 10%?")]
    [InlineData("weighting: { by: { marketCap: 50%, equal: 40% } }", "add up to 90%")]
    [InlineData("weighting: { within: gics }", "\"groupWeights\" is missing")]
    [InlineData("weighting: { limits: [{ aggregateCap: 40%, weightsAtLeast: 5%, others: 5% }] }", "would itself count as large")]
    [InlineData("weighting: { limits: [{ cap: 9%, overrides: true }, { cap: 10% }] }", "must come after them")]
    [InlineData("parent: snetwork-usa", "Did you mean \"snetwork-us\"?")]
    [InlineData("parent: snetwork-us", "starts on 2007-12-31")]
    public void A_faulty_rule_has_its_line_and_a_remedy(string line, string expected)
    {
        var error = Refusal(Oil + line);

        Assert.StartsWith("my.yaml, line 3:", error.Message);
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }
}
