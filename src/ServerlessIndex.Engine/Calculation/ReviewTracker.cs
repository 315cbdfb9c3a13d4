using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Follows an index's coming reviews, and remembers its members on their selection days and its level on their pricing days.</summary>
internal sealed class ReviewTracker(IndexDefinition index, MarketData market, IndexState? state)
{
    // No review is selected further ahead of its effective day than this.
    private const int LookAheadDays = 400;
    private readonly ReviewSchedule schedule = new(index, market);
    private readonly List<ReviewDates> coming = [];
    private DateOnly known = state?.Previous ?? index.BaseDate;

    public Dictionary<DateOnly, IReadOnlyList<Security>> Members { get; } = state is null ? [] : new(state.Members);

    public Dictionary<DateOnly, decimal> Levels { get; } = state is null ? [] : new(state.PricingLevels);

    public DueReview Launch() => new(schedule.Launch(), [], index.BaseValue);

    /// <summary>The reviews that have been selected by a close and have not yet taken effect.</summary>
    public IEnumerable<DueReview> Due(DateOnly day, Basket basket, decimal level) =>
        Coming(day)
            .Where(dates => dates.Selection <= day)
            .Select(dates => new DueReview(
                dates,
                Members.GetValueOrDefault(dates.Selection) ?? MembersOf(basket),
                dates.Pricing <= day ? Levels.GetValueOrDefault(dates.Pricing, level) : null
            ));

    /// <summary>A review whose effective day is no calculation day takes effect at the next close.</summary>
    public bool TakesEffect(DateOnly day) => Coming(day) is [var first, ..] && first.Effective <= day;

    /// <summary>Notes what later reviews need of a close, which stands for every day before <paramref name="next"/>.</summary>
    public void Leave(DateOnly day, DateOnly next, Basket closing, decimal level)
    {
        if (coming.RemoveAll(dates => dates.Effective <= day) > 0)
        {
            foreach (var date in Members.Keys.Where(date => !coming.Exists(dates => dates.Selection == date)).ToList())
                Members.Remove(date);
            foreach (var date in Levels.Keys.Where(date => !coming.Exists(dates => dates.Pricing == date)).ToList())
                Levels.Remove(date);
        }

        foreach (var dates in coming)
        {
            if (dates.Selection < next && !Members.ContainsKey(dates.Selection))
                Members[dates.Selection] = MembersOf(closing);
            if (dates.Pricing < next)
                Levels.TryAdd(dates.Pricing, level);
        }
    }

    private static Security[] MembersOf(Basket basket)
    {
        var members = new Security[basket.Count];
        for (var at = 0; at < members.Length; at++)
            members[at] = basket.SecurityAt(at);

        // A basket that is quoted in one unit is in order already.
        if (members.Length > 0 && basket.ListingAt(0).Unit != basket.ListingAt(basket.Count - 1).Unit)
            Array.Sort(members);
        return members;
    }

    private List<ReviewDates> Coming(DateOnly day)
    {
        if (known < day.AddDays(LookAheadDays))
        {
            coming.AddRange(schedule.Between(known, day.AddDays(2 * LookAheadDays)));
            known = day.AddDays(2 * LookAheadDays);
        }

        return coming;
    }
}
