using System.Collections.Concurrent;

namespace ServerlessIndex.Engine.Market;

/// <summary>The actions that stand, in the order in which they apply: by ex-date, then type, then security.</summary>
internal sealed class ActionHistory(IMarketSource source)
{
    private static readonly List<CorporateAction> None = [];
    private readonly ConcurrentDictionary<Month, CorporateAction[]> months = new();
    private BySecurity<CorporateAction>? bySecurity;
    private BySecurity<CorporateAction>? eventsBySecurity;
    private BySecurity<CorporateAction>? removalsBySecurity;

    /// <summary>Actions with an ex-date after one day and up to another.</summary>
    public IReadOnlyList<CorporateAction> Between(DateOnly after, DateOnly through) =>
        Dated.Between(after, through, this, static (self, month) => self.Of(month));

    /// <summary>All of a security's actions, later ones included. This reads the feed's whole history.</summary>
    public IReadOnlyList<CorporateAction> Of(Security security) => (bySecurity ??= Group(static _ => true))[security] ?? None;

    /// <summary>The same without regular dividends, which are nearly all of them. A review asks this of every candidate.</summary>
    public IReadOnlyList<CorporateAction> EventsOf(Security security) => Events(security);

    /// <summary>The last merger, delisting or the like with an ex-date up to a day.</summary>
    public CorporateAction? LastRemoval(Security security, DateOnly day)
    {
        var removals = (removalsBySecurity ??= Group(ActionTypes.Removes))[security] ?? None;
        var at = removals.Count - 1;
        while (at >= 0 && removals[at].Date > day)
            at--;
        return at < 0 ? null : removals[at];
    }

    /// <summary>Whether any of <see cref="EventsOf"/> has an ex-date after one day and up to another.</summary>
    public bool HasEvent(Security security, DateOnly after, DateOnly through)
    {
        var events = Events(security);
        for (var at = events.Count - 1; at >= 0 && events[at].Date > after; at--)
        {
            if (events[at].Date <= through)
                return true;
        }

        return false;
    }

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

    private List<CorporateAction> Events(Security security) =>
        (eventsBySecurity ??= Group(static type => type != ActionType.Dividend))[security] ?? None;

    private CorporateAction[] Of(Month month) =>
        months.GetOrAdd(month, static (key, from) => Standing(from.Facts(Feed.Actions, key)), source);

    private BySecurity<CorporateAction> Group(Func<ActionType, bool> wanted)
    {
        var groups = new BySecurity<CorporateAction>();
        var parts = wanted(ActionType.Dividend)
            ? (source.SpanOf(Feed.Actions)?.Months() ?? []).Select(Of)
            : source.Undigested(Feed.Actions).Select(Of).Prepend([.. source.Digest(Feed.Actions).Cast<CorporateAction>()]);
        foreach (var part in parts)
        {
            foreach (var action in part)
            {
                if (wanted(action.Type))
                    groups.Claim(action.Security).Add(action);
            }
        }

        return groups;
    }
}
