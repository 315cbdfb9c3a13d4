using System.Text;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Samples;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Formats.Tests.Samples;

public class SampleMarketTests(SampleMarketTests.Sample sample) : IClassFixture<SampleMarketTests.Sample>
{
    [Fact]
    public void Its_files_are_read_without_a_warning_and_hold_every_feed_and_action()
    {
        Assert.Empty(sample.Warnings);
        Assert.All(Enum.GetValues<Feed>().Where(feed => feed < Feed.Decisions), feed => Assert.NotNull(sample.Market.Source.SpanOf(feed)));
        Assert.Equal(
            Enum.GetValues<ActionType>(),
            sample.Market.Source.All<CorporateAction>(Feed.Actions).Select(action => action.Type).Distinct().Order()
        );
    }

    [Fact]
    public void Every_index_runs_to_the_last_day_and_nothing_would_be_held()
    {
        Assert.Equal(24 + 4 + 1, sample.Runs.Count);
        Assert.All(sample.Runs.Values, run =>
        {
            DefinitionCheck.Against(run.Definition, sample.Market);
            Assert.Null(run.Error);
            Assert.Equal(SampleMarket.LastDate, run.Days[^1].Date);
            Assert.All(run.Days.SelectMany(day => day.Findings), finding => Assert.True(finding.Kind == FindingKind.Note, finding.Message));
        });
    }

    [Theory]
    [InlineData("sp-global-oil", 120)]
    [InlineData("vettafi-2050-energy-transition", 100)]
    [InlineData("snetwork-us", 500)]
    [InlineData("snetwork-europe", 500)]
    [InlineData("capped-5-10-40", 60)]
    [InlineData("dividend-50", 50)]
    public void An_index_with_a_count_fills_it_and_changes_its_members(string id, int count)
    {
        var reviews = sample.Runs[id].Reviews.Values.Where(review => review.Dates.Kind == ReviewKind.Reconstitution).ToList();

        Assert.All(reviews, review => Assert.Equal(count, review.Selected.Count));
        Assert.Contains(reviews.Skip(1), review => review.Selected.Except(review.Members).Any());
    }

    [Fact]
    public void The_capped_example_keeps_all_three_limits_at_once() => Assert.All(sample.Runs["capped-5-10-40"].Reviews.Values, review =>
        {
            var lines = review.Lines!.Select(line => (Weight: Math.Round(line.TargetWeight, 18), line.Security)).ToList();
            var sectors = lines.GroupBy(line => sample.Market.Attributes["trbc_sector"].On(line.Security, review.Dates.Selection)!.Text);

            Assert.InRange(lines.Max(line => line.Weight), 0m, 0.1m);
            Assert.InRange(Math.Round(lines.Where(line => line.Weight > 0.05m).Sum(line => line.Weight), 15), 0m, 0.4m);
            Assert.All(sectors, sector => Assert.InRange(Math.Round(sector.Sum(line => line.Weight), 15), 0m, 0.25m));
        });

    [Fact]
    public void A_seed_fixes_every_byte()
    {
        var again = SampleMarket.Write(Path.Combine(sample.Folder, "again"), Sample.Seed);

        Assert.All(again, path =>
            Assert.True(
                File.ReadAllBytes(path).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(sample.Folder, Path.GetFileName(path))))
            )
        );
    }

    public sealed class Sample : IDisposable
    {
        public const int Seed = 1;

        public Sample()
        {
            SampleMarket.Write(Folder, Seed);
            Market = new MarketData(MarketFolder.Load(Folder, Warnings.Add));
            var loader = new DefinitionLoader(path =>
                path == "supplied.yaml" ? Encoding.UTF8.GetBytes(SampleMarket.SuppliedDefinition) : null
            );

            // Risk control needs some history of its underlying.
            var definitions = loader
                .Load([.. BuiltIns.Ids, .. BuiltIns.Examples, "supplied.yaml"], SampleMarket.BaseDate)
                .Select(loaded => loaded.Definition)
                .Select(index => index.Derivation?.Overlay is RiskControl ? index with { BaseDate = new DateOnly(2024, 10, 1) } : index);
            Runs = Backtester.Run([.. definitions], Market, SampleMarket.LastDate, run => run).ToDictionary(run => run.Definition.Id);
        }

        public string Folder { get; } = Directory.CreateTempSubdirectory("sample").FullName;

        public List<string> Warnings { get; } = [];

        internal MarketData Market { get; }

        internal Dictionary<string, IndexRun> Runs { get; }

        public void Dispose() => Directory.Delete(Folder, recursive: true);
    }
}
