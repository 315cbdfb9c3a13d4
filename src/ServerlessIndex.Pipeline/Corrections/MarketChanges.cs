using System.Collections.Concurrent;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Market;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>Something that one data version says and an earlier one did not.</summary>
/// <param name="Date">The first day whose level it can change.</param>
/// <param name="Source">The delivery that made it.</param>
internal abstract record Change(DateOnly Date, long Source)
{
    /// <summary>The first day on which a review can see it.</summary>
    public virtual DateOnly Known => Date;

    public abstract bool MovesLevels { get; }
}

/// <summary>One day's changed rows of the <c>prices</c> feed, from one file.</summary>
/// <param name="Closes">How many closes changed. With none, only volumes did.</param>
/// <param name="Examples">The first few. An old close of zero means that there was none.</param>
internal sealed record PriceChange(DateOnly Date, long Source, int Closes, IReadOnlyList<(Security Security, long Old, long New)> Examples)
    : Change(Date, Source)
{
    public override bool MovesLevels => Closes > 0;
}

/// <summary>An action that is moved counts from the earlier of its two dates, so that it is never applied on both.</summary>
internal sealed record FactChange(Fact? Old, Fact New) : Change(Old?.Date < New.Date ? Old.Date : New.Date, New.Source)
{
    public override DateOnly Known => new[] { (Old as CorporateAction)?.Declared, (New as CorporateAction)?.Declared, Date }.Min()!.Value;

    public override bool MovesLevels => true;

    public bool Concerns(string index) =>
        New switch
        {
            Composition basket => basket.Index.Equals(index, StringComparison.OrdinalIgnoreCase),
            Decision decision => decision.Kind is not (DecisionKind.Accept or DecisionKind.Approve) && (decision.Index ?? index) == index,
            _ => true,
        };
}

/// <summary>The differences between two data versions. Only partitions whose hashes differ are read, once for all indices.</summary>
internal sealed class MarketChanges
{
    private const int MostExamples = 3;
    private readonly HashSet<Month> priceMonths;
    private readonly ConcurrentDictionary<Month, List<PriceChange>> prices = new();

    // Opened when needed: holding on to it would chain every night's version to the one before.
    private readonly Func<StoredMarket> from;

    private MarketChanges(Func<StoredMarket> from, StoredMarket to)
    {
        (this.from, To) = (from, to);
        var changed = to.ChangedSince(From).ToLookup(partition => partition.Feed, partition => partition.Month);
        priceMonths = [.. changed[Feed.Prices]];
        Facts =
        [
            .. changed.Where(feed => feed.Key is not (Feed.Prices or Feed.ActionIds)).SelectMany(feed => Compare(feed.Key, [.. feed])),
        ];
    }

    public StoredMarket From => from();

    public StoredMarket To { get; }

    public IReadOnlyList<FactChange> Facts { get; }

    public static MarketChanges Between(MarketStore store, string? from, string to)
    {
        var later = store.Open(to);
        return later.Data.Shared((typeof(MarketChanges), from), () => new MarketChanges(() => store.Open(from), later));
    }

    public bool ChangesPrices(Month month) => priceMonths.Contains(month);

    /// <summary>The changes that an index could have seen by a day.</summary>
    public List<Change> For(string index, DateOnly through) =>
        [
            .. Facts.Where(change => change.Concerns(index) && (change.Known <= through || change.New is Decision or Holiday)),
            .. priceMonths
                .Where(month => month.Number <= Month.Of(through).Number)
                .OrderBy(month => month.Number)
                .SelectMany(month => prices.GetOrAdd(month, ComparePrices))
                .Where(change => change.Date <= through),
        ];

    /// <summary>The rows of a month that differ, with what they were.</summary>
    public IEnumerable<(int Day, Security Security, PriceCell Old, PriceCell New, long Source)> Cells(Month month)
    {
        var (before, after) = (From.Prices(month), To.Prices(month)!);
        for (var day = 1; day <= 31; day++)
        {
            for (var slot = 0; after[day] is { } column && slot < after.Securities.Count; slot++)
            {
                var old = before?.Get(day, after.Securities[slot]) ?? default;
                if (old != column[slot])
                    yield return (day, after.Securities[slot], old, column[slot], column.SourceAt(slot));
            }
        }
    }

    /// <summary>Facts with different keys that speak of the same thing, so that which came last matters.</summary>
    private static object Subject(Fact fact) =>
        fact switch
        {
            SecurityRow row => (row.Date, row.Security),
            CorporateAction action => action.NaturalKey(),
            FxRate rate => (
                rate.Date,
                rate.Tenor,
                rate.Fixing,
                string.CompareOrdinal(rate.Base.Code, rate.Quote.Code) < 0 ? (rate.Base, rate.Quote) : (rate.Quote, rate.Base)
            ),
            Composition basket => (basket.Date, basket.Index.ToUpperInvariant()),
            _ => fact.Key(),
        };

    private List<PriceChange> ComparePrices(Month month) =>
        [
            .. Cells(month)
                .GroupBy(
                    cell => (cell.Day, cell.Source),
                    (key, cells) =>
                    {
                        var closes = cells
                            .Where(cell => cell.Old.Close != cell.New.Close || cell.Old.Currency != cell.New.Currency)
                            .ToList();
                        return new PriceChange(
                            month.Day(key.Day),
                            key.Source,
                            closes.Count,
                            [.. closes.Take(MostExamples).Select(cell => (cell.Security, cell.Old.Close, cell.New.Close))]
                        );
                    }
                ),
        ];

    /// <summary>No delivery takes a fact away: a cancelled action and a revoked decision are both still there.</summary>
    private IEnumerable<FactChange> Compare(Feed feed, List<Month> months)
    {
        var earlier = From;
        var before = months.SelectMany(month => earlier.Facts(feed, month)).ToList();
        var (byKey, latest) = (new Dictionary<object, Fact>(), new Dictionary<object, Fact>());
        foreach (var fact in before.OrderBy(fact => fact.Source))
            byKey[fact.Key()] = latest[Subject(fact)] = fact;
        foreach (var fact in months.SelectMany(month => To.Facts(feed, month)))
        {
            var old = byKey.GetValueOrDefault(fact.Key());
            var untouched = old?.Source == fact.Source && old.SameAs(fact);
            if (!untouched && latest.GetValueOrDefault(Subject(fact))?.SameAs(fact) != true)
                yield return new FactChange(old, fact);
        }
    }
}
