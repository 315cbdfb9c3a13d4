using System.Collections.Concurrent;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Market;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>
/// Market data with one set of changes taken back out, which keeps an error that nobody has chosen to restate out of every other
/// restatement. A change that a later delivery has itself replaced is left as it now is.
/// </summary>
internal sealed class RevertedSource : IMarketSource
{
    private readonly IMarketSource current;
    private readonly MarketChanges changes;
    private readonly ChangeSet set;
    private readonly Dictionary<(Feed, Month), Dictionary<object, Fact>> facts = [];
    private readonly ConcurrentDictionary<Month, PriceMonth> prices = new();

    private RevertedSource(IMarketSource current, MarketChanges changes, ChangeSet set)
    {
        (this.current, this.changes, this.set) = (current, changes, set);
        foreach (var (old, made) in changes.Facts.Where(change => Covers(change.Date, change.Source)))
        {
            var partition = PartitionOf(made);
            if (partition.GetValueOrDefault(made.Key())?.SameAs(made) != true)
                continue;
            partition.Remove(made.Key());
            if (old is not null)
                PartitionOf(old)[old.Key()] = old;
            if (made is Composition basket)
                RemoveRepeats(partition, basket);
        }
    }

    public DateOnly? LastPriceDate => current.LastPriceDate;

    /// <param name="withheld">Oldest first. They are undone in the opposite order.</param>
    public static MarketData Of(MarketStore store, string version, IReadOnlyList<ChangeSet> withheld)
    {
        var stored = store.Open(version);
        return withheld.Count == 0
            ? stored.Data
            : new MarketData(
                withheld
                    .Reverse()
                    .Aggregate((IMarketSource)stored, (source, set) =>
                        new RevertedSource(source, MarketChanges.Between(store, set.From, set.To), set)
                    )
            );
    }

    public MonthSpan? SpanOf(Feed feed) => current.SpanOf(feed);

    public PriceMonth? Prices(Month month) =>
        changes.ChangesPrices(month) && month.Day(1) < set.Before ? prices.GetOrAdd(month, Revert) : current.Prices(month);

    public IReadOnlyList<Fact> Facts(Feed feed, Month month) =>
        facts.TryGetValue((feed, month), out var own) ? [.. own.Values] : current.Facts(feed, month);

    /// <summary>Each delivery of a basket is a fact of its own, so the same one sent again would bring the change back.</summary>
    private static void RemoveRepeats(Dictionary<object, Fact> partition, Composition basket)
    {
        foreach (var repeat in partition.Values.Where(other => other.Source > basket.Source && other.SameAs(basket)).ToList())
            partition.Remove(repeat.Key());
    }

    private bool Covers(DateOnly date, long source) => date < set.Before && (set.Source ?? source) == source;

    private Dictionary<object, Fact> PartitionOf(Fact fact)
    {
        var (feed, month) = (fact.Feed(), fact.Feed().PartitionOf(fact.Date));
        return facts.TryGetValue((feed, month), out var own)
            ? own
            : facts[(feed, month)] = current.Facts(feed, month).ToDictionary(other => other.Key());
    }

    private PriceMonth Revert(Month month)
    {
        var (reverted, before) = (new PriceMonth(month), changes.From.Prices(month));
        reverted.Merge(current.Prices(month)!);
        foreach (var (day, security, old, made, source) in changes.Cells(month))
        {
            if (
                Covers(month.Day(day), source)
                && reverted.Get(day, security) is var cell
                && (cell.Close, cell.Currency) == (made.Close, made.Currency)
            )
                reverted.Set(day, security, old, before?[day]?.SourceAt(before.SlotOf(security)) ?? 0);
        }

        return reverted;
    }
}
