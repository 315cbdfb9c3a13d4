using System.Collections.Concurrent;

namespace ServerlessIndex.Engine.Market;

/// <summary>The actions that stand, in the order in which they apply: by ex-date, then type, then security.</summary>
internal sealed class ActionHistory(IMarketSource source)
{
    private readonly ConcurrentDictionary<Month, CorporateAction[]> months = new();
    private Dictionary<Security, List<CorporateAction>>? bySecurity;
    private Dictionary<Security, List<CorporateAction>>? eventsBySecurity;

    /// <summary>Actions with an ex-date after one day and up to another.</summary>
    public IReadOnlyList<CorporateAction> Between(DateOnly after, DateOnly through) => Dated.Between(after, through, this, static (self, month) => self.Of(month));

    /// <summary>All of a security's actions, later ones included. This reads the feed's whole history.</summary>
    public IReadOnlyList<CorporateAction> Of(Security security) =>
        (bySecurity ??= Group(withDividends: true)).TryGetValue(security, out var actions) ? actions : [];

    /// <summary>The same without regular dividends, which are nearly all of them. A review asks this of every candidate.</summary>
    public IReadOnlyList<CorporateAction> EventsOf(Security security) =>
        (eventsBySecurity ??= Group(withDividends: false)).TryGetValue(security, out var actions) ? actions : [];

    /// <summary>One partition's actions that are not cancelled or told again, in order.</summary>
    public static CorporateAction[] Standing(IReadOnlyList<Fact> facts)
    {
        var actions = new List<CorporateAction>(facts.Count);
        foreach (CorporateAction action in facts)
            actions.Add(action);
        if (actions.Exists(action => action.Id is not null))
            actions = [.. actions.GroupBy(action => action.NaturalKey()).SelectMany(LatestTelling)];
        actions.RemoveAll(action => action.Cancelled);
        actions.Sort(Order);
        return [.. actions];
    }

    /// <summary>One vendor may give an action an id and another none. It is still one action, and the later delivery counts.</summary>
    private static IEnumerable<CorporateAction> LatestTelling(IEnumerable<CorporateAction> alike)
    {
        var withIds = alike.Where(action => action.Id is not null).ToList();
        return alike.FirstOrDefault(action => action.Id is null) is not { } plain ? withIds
            : withIds.TrueForAll(action => action.Source < plain.Source) ? [plain]
            : withIds.TrueForAll(action => action.Source == plain.Source) ? [plain, .. withIds]
            : withIds;
    }

    private static int Order(CorporateAction a, CorporateAction b) =>
        a.Date != b.Date ? a.Date.CompareTo(b.Date)
        : a.Type != b.Type ? a.Type - b.Type
        : a.Security != b.Security ? a.Security.CompareTo(b.Security)
        : a.Other != b.Other ? string.CompareOrdinal(a.Other?.Id, b.Other?.Id)
        : string.CompareOrdinal(a.Id, b.Id);

    private CorporateAction[] Of(Month month) => months.GetOrAdd(month, static (key, from) => Standing(from.Facts(Feed.Actions, key)), source);

    private Dictionary<Security, List<CorporateAction>> Group(bool withDividends)
    {
        var groups = new Dictionary<Security, List<CorporateAction>>();
        var parts = withDividends
            ? (source.SpanOf(Feed.Actions)?.Months() ?? []).Select(Of)
            : source.Undigested(Feed.Actions).Select(Of).Prepend([.. source.Digest(Feed.Actions).Cast<CorporateAction>()]);
        foreach (var part in parts)
        {
            foreach (var action in part)
            {
                if (action.Type == ActionType.Dividend && !withDividends)
                    continue;
                if (!groups.TryGetValue(action.Security, out var actions))
                    groups[action.Security] = actions = [];
                actions.Add(action);
            }
        }

        return groups;
    }
}
