using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>
/// One table's facts. An exact repeat counts once, differing dividends of one day add up, and any other contradiction refuses it.
/// </summary>
internal sealed class FactList(Records rows)
{
    private readonly Dictionary<object, (Fact Fact, long Line)> facts = [];
    private readonly HashSet<CorporateAction> dividends = [];

    public void Add(Fact fact, long? at = null)
    {
        var (key, line) = (fact.Key(), at ?? rows.Line);
        if (facts.Count >= Limits.Facts)
            throw rows.Refuse(null, $"the file has more than {Limits.Facts} rows other than closes, which is the limit. Split it.");
        if (fact is CorporateAction { Id: null, Type: ActionType.Dividend or ActionType.SpecialDividend, Cancelled: false } dividend)
        {
            if (!dividends.Add(dividend with { Declared = null }))
                return;
            if (facts.TryGetValue(key, out var earlier) && earlier.Fact is CorporateAction { Cancelled: false } first)
            {
                AddUp(first, dividend, earlier.Line);
                return;
            }
        }

        if (!facts.TryAdd(key, (fact, line)) && !facts[key].Fact.SameAs(fact))
        {
            throw new FileRefusedException(
                rows.Layout.Table.Name,
                line,
                null,
                $"this row contradicts line {facts[key].Line}. Keep one of them; send a correction in a later file."
            );
        }
    }

    public void CopyTo(Delivery delivery) => delivery.Facts.AddRange(facts.Values.Select(entry => entry.Fact));

    /// <summary>Of dividends in several currencies, the first by code stays without an id, so that row order does not matter.</summary>
    private void AddUp(CorporateAction first, CorporateAction next, long line)
    {
        if (first.Currency == next.Currency)
        {
            facts[first.Key()] = (Sum(first, next), line);
            return;
        }

        var (plain, marked) = string.CompareOrdinal(first.Currency?.Code, next.Currency?.Code) < 0 ? (first, next) : (next, first);
        facts[plain.Key()] = (plain, line);
        marked = marked with { Id = $"{marked.Security}:{Engine.Invariant.Iso(marked.Date)}:{marked.Type.Name()}:{marked.Currency}" };
        facts[marked.Id] = (facts.TryGetValue(marked.Id, out var held) ? Sum((CorporateAction)held.Fact, marked) : marked, line);

        static CorporateAction Sum(CorporateAction one, CorporateAction other) =>
            one with
            {
                Amount = one.Amount + other.Amount,
                Declared = new[] { one.Declared, other.Declared }.Min(),
            };
    }
}
