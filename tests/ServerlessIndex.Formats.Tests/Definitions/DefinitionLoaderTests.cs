using System.Text;
using CsCheck;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using static ServerlessIndex.Formats.Tests.Definitions.DefinitionFiles;

namespace ServerlessIndex.Formats.Tests.Definitions;

public class DefinitionLoaderTests
{
    private const string Derived = """
        id: calm
        base: { date: 2021-01-04, value: 100 }
        derivedFrom: { index: blue, currency: USD, return: TR }

        """;

    [Fact]
    public void A_supplied_index_gets_the_usual_settings()
    {
        var index = One(Supplied + "priceWeighted: true").Definition;

        Assert.Equal(("blue", "Blue chips", new DateOnly(2015, 1, 2), 17832.99m), (index.Id, index.Name, index.BaseDate, index.BaseValue));
        Assert.Equal(["PR_USD", "TR_USD"], index.Series.Select(series => series.ToString()));
        Assert.Equal(
            new ActionRules
            {
                PriceWeighted = true,
                Dividends = Reinvestment.Points,
                SpinOffs = SpinOffRule.CutParent,
            },
            index.Actions
        );
        Assert.Equal(new Precision(10), index.Precision);
        Assert.Null(index.Review);
    }

    [Fact]
    public void Every_setting_survives_being_stored()
    {
        var loaded = One(
            Supplied
                + """
                effectiveFrom: 2020-06-01
                tickers: { TR_USD: "^B: \"1\" é 😀" }
                precision: { level: 2, divisor: 0, actions: 7 }
                actions: { dividends: divisor, specialDividends: asRegular, spinOffs: oneDay, rights: keepWeight, rightsTakenUp: always, conversionDelay: 5 }
                publication: { moveLimit: 50%, restateWithin: 2, reviewsNeedApproval: yes, cutoff: { time: "20:00", timeZone: Europe/London, then: publish } }
                intraday: { series: [PR_USD], from: "19:00", to: "16:30", timeZone: America/New_York }
                """
        );
        var (index, text) = DefinitionLoader.Parse("stored", loaded.Text);

        Assert.Equal(loaded.Text, text);
        Assert.Equal(new DateOnly(2020, 6, 1), index.EffectiveFrom);
        Assert.Equal("^B: \"1\" é 😀", index.Tickers[new Series(ReturnType.TR, Currency.Usd)]);
        Assert.Equal(new Precision(2, 0, 7), index.Precision);
        Assert.Equal(
            new ActionRules
            {
                Dividends = Reinvestment.Divisor,
                SpecialDividendsAreRegular = true,
                SpinOffs = SpinOffRule.OneDay,
                RightsKeepWeight = true,
                RightsAtAnyPrice = true,
                ConversionDelay = 5,
            },
            index.Actions
        );
        Assert.Equal(
            new PublicationRules
            {
                MoveLimit = 0.5m,
                RestateWithin = 2,
                ReviewsNeedApproval = true,
                Cutoff = new(new(20, 0), "Europe/London", true),
            },
            index.Publication
        );
        Assert.Equal((new TimeOnly(19, 0), 15), (index.Intraday!.From, index.Intraday.EverySeconds));
    }

    [Theory]
    [InlineData("riskControl: { target: 0.10, cap: 1.5, rate: SOFR }", 0)]
    [InlineData("decrement: { percent: 0.05 }", 1)]
    [InlineData("decrement: { points: 50 }", 2)]
    [InlineData("hedge: { ratio: 1 }", 3)]
    public void A_derived_index_follows_the_file_beside_it(string overlay, int expected)
    {
        Overlay[] overlays =
        [
            new RiskControl(0.1m, 1.5m, "SOFR"),
            new Decrement(Percent: 0.05m),
            new Decrement(Points: 50m),
            new Hedge(1m),
        ];
        var loaded = new DefinitionFiles { ["a/calm.yaml"] = Derived + overlay, ["a/blue.yaml"] = Supplied }.Load("a/calm.yaml");

        Assert.Equal(["blue", "calm"], loaded.Select(index => index.Definition.Id));
        Assert.Equal(new Derivation("blue", new Series(ReturnType.TR, Currency.Usd), overlays[expected]), loaded[1].Definition.Derivation);
        Assert.Equal("TR_USD", Assert.Single(loaded[1].Definition.Series).ToString());
    }

    [Fact]
    public void An_underlying_may_be_a_path_a_file_of_the_same_call_or_stored()
    {
        var files = new DefinitionFiles
        {
            ["a/calm.yaml"] = Derived + "hedge: {}",
            ["a/path.yaml"] = Derived.Replace("blue", "../b/x.yml", StringComparison.Ordinal) + "hedge: {}",
            ["b/x.yml"] = Supplied,
        };

        Assert.Equal("blue", files.Load("a/path.yaml")[1].Definition.DependsOn);
        Assert.Equal(["blue", "calm"], files.Load("a/calm.yaml", "b/x.yml").Select(index => index.Definition.Id));
        Assert.Equal(2, files.Loader(id => id == "blue" ? One(Supplied).Text : null).Load(["a/calm.yaml"]).Count);
    }

    [Fact]
    public void A_base_date_relaunches_what_is_pulled_in_too()
    {
        var day = new DateOnly(2022, 3, 1);
        var loaded = new DefinitionFiles { ["calm.yaml"] = Derived + "hedge: {}", ["blue.yaml"] = Supplied }
            .Loader()
            .Load(["calm.yaml"], day);

        Assert.All(loaded, index => Assert.Equal(day, DefinitionLoader.Parse("stored", index.Text).Definition.BaseDate));
    }

    [Fact]
    public void A_variant_inherits_settings_but_not_identity()
    {
        var files = new DefinitionFiles
        {
            ["blue.yaml"] =
                Supplied + "tickers: { PR_USD: BLU }\nliveFrom: 2016-01-04\nfixing: London\nprecision: { level: 2, divisor: 0 }",
            ["part.yaml"] = "currencies: [EUR]",
            ["mine.yaml"] = "id: mine\nextends: [blue, part.yaml]\nbase: { value: 100 }\nprecision: { divisor: null }",
        };
        var index = Assert.Single(files.Load("mine.yaml", "part.yaml")).Definition;

        Assert.Equal(
            ("mine", new DateOnly(2015, 1, 2), 100m, "London", "EUR"),
            (index.Name, index.BaseDate, index.BaseValue, index.Fixing, index.Currencies[0].Code)
        );
        Assert.Equal(new Precision(2), index.Precision);
        Assert.Empty(index.Tickers);
        Assert.Null(index.LiveFrom);
    }

    [Theory]
    [InlineData("extends: b", "extends: a")]
    [InlineData("parent: b", "parent: a")]
    public void A_cycle_is_spelt_out(string first, string second)
    {
        var files = new DefinitionFiles { ["a.yaml"] = "id: a\n" + first, ["b.yaml"] = "id: b\n" + second };
        var error = Assert.Throws<DefinitionException>(() => files.Load("a.yaml"));

        Assert.StartsWith("b.yaml, line 2:", error.Message);
        Assert.Contains("a → b → a", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("pricewieghted: true", "Did you mean \"priceWeighted\"?")]
    [InlineData("actions: { spinOffs: one-dya }", "Did you mean \"oneDay\"?")]
    [InlineData("publication: { moveLimit: 60 }", "Did you mean 60%?")]
    [InlineData("liveFrom: 03/04/2024", "year-month-day")]
    [InlineData("precision: { level: 1,000 }", "no commas")]
    [InlineData("tickers: { NTR_USD: X }", "It publishes PR_USD, TR_USD")]
    [InlineData("id: again", "given twice")]
    [InlineData("fixing:", "the value is missing")]
    [InlineData("fixing: a: b", "not valid YAML")]
    [InlineData("format: 2", "Upgrade")]
    [InlineData("\tfixing: a\nactions:\n  spinOffs: keep", "indented with a tab")]
    [InlineData("hedge: { ratio: 1 }", "derivedFrom")]
    [InlineData("extends: nothing.yaml", "no file")]
    public void A_fault_has_its_line_and_a_remedy(string line, string expected)
    {
        var error = Refusal(Supplied + line);

        Assert.StartsWith("my.yaml, line 8: ", error.Message, StringComparison.Ordinal);
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a/b")]
    [InlineData("a b")]
    [InlineData("'@a'")]
    [InlineData("a..b")]
    [InlineData("a.")]
    [InlineData("a2345678901234567890123456789012345678901234567890123456789012345")]
    public void An_id_that_storage_could_not_hold_is_refused(string id) =>
        Assert.Contains(
            "is not an id",
            Refusal(Supplied.Replace("id: blue", "id: " + id, StringComparison.Ordinal)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Two_files_cannot_share_an_id()
    {
        var files = new DefinitionFiles { ["a.yaml"] = Supplied, ["b.yaml"] = Supplied + "priceWeighted: true" };

        Assert.Contains(
            "defined differently in a.yaml",
            Assert.Throws<DefinitionException>(() => files.Load("a.yaml", "b.yaml")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void However_it_was_saved_it_is_the_same_definition()
    {
        var typed =
            "---\n"
            + Supplied
                .Replace(
                    "{ date: 2015-01-02, value: 17832.99 }",
                    "\n\tdate:\u00A02015-01-02 # launch\n\tvalue: 17832.99\t",
                    StringComparison.Ordinal
                )
                .Replace("Blue chips", "“Blue chips”", StringComparison.Ordinal)
                .ReplaceLineEndings("\r\n");
        byte[] bytes = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(typed)];

        Assert.Equal(One(Supplied).Text, new DefinitionLoader(_ => bytes).Load(["my.yaml"])[0].Text);
    }

    [Fact]
    public void Size_nesting_and_aliases_have_limits()
    {
        var doubling = string.Concat(Enumerable.Range(1, 25).Select(n => $"k{n}: &k{n} [*k{n - 1}, *k{n - 1}]\n"));

        Assert.Contains("1 MiB", Refusal(Supplied + new string('#', 1 << 20)).Message, StringComparison.Ordinal);
        Assert.Contains("nested", Refusal("id: " + new string('[', 5000)).Message, StringComparison.Ordinal);
        Assert.Contains("aliases", Refusal("k0: &k0 x\n" + doubling).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_cleanly()
    {
        string[] texts =
        [
            Supplied,
            .. BuiltIns
                .Ids.Concat(BuiltIns.Examples)
                .Select(id => DefinitionLoader.Parse(id, BuiltIns.Find(id)!.Value.Text).Text)
                .DistinctBy(text => text.Length / 200),
        ];
        Gen.Select(Gen.OneOfConst(texts), Gen.Double.Unit, Gen.Int[0, 6], Gen.String[Gen.Char[" \n:,-[]{}&*!%\"'#~09az"], 0, 3])
            .ForAll(
                (text, where, cut, put) =>
                {
                    var at = (int)(where * (text.Length - cut));
                    Assert.True(
                        Record.Exception(() => DefinitionLoader.Parse("x", text.Remove(at, cut).Insert(at, put))) is null or IndexException
                    );
                },
                iter: 1500
            );
    }
}
