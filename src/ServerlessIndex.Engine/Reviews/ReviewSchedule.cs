using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Reviews;

/// <summary>An index's review dates: those of its schedule, as decisions move them and add to them.</summary>
/// <param name="index">It has <see cref="IndexDefinition.Review"/> rules.</param>
/// <param name="market">The index's own view.</param>
internal sealed class ReviewSchedule(IndexDefinition index, MarketData market)
{
    /// <summary>A definition keeps a review's effective day within this many months of the review's month.</summary>
    public const int Reach = 2;

    private readonly ScheduleRules rules = index.Review!.Schedule;
    private readonly TradingCalendar calendar = market.Calendars[index.Review.Schedule.Calendar];

    // A child works on its parent's review of the same day, so it moves when that does.
    private readonly List<Decision> moves =
    [
        .. (index.Review.Parent is { } parent ? market.DecisionsFor(parent) : [])
            .Concat(market.DecisionsFor(index.Id))
            .Where(decision => decision is { Kind: DecisionKind.Move, To: not null }),
    ];

    /// <summary>The base date's review: with the other dates of the one scheduled for that day, if there is one.</summary>
    public ReviewDates Launch()
    {
        var dates = Scheduled(index.BaseDate.AddDays(-1), index.BaseDate) is [var scheduled, ..] ? scheduled : On(index.BaseDate);
        return dates with { Kind = ReviewKind.Reconstitution, IsLaunch = true };
    }

    /// <summary>
    /// The reviews effective after one day and up to another, in order. The launch and what precedes it are not among them.
    /// </summary>
    public IReadOnlyList<ReviewDates> Between(DateOnly after, DateOnly through)
    {
        after = after > index.BaseDate ? after : index.BaseDate;
        var reviews = Scheduled(after, through);
        foreach (var extra in market.DecisionsFor(index.Id))
        {
            if (
                extra.Kind == DecisionKind.Rebalance
                && extra.Date > after
                && extra.Date <= through
                && !reviews.Exists(dates => dates.Effective == extra.Date)
            )
                reviews.Add(On(extra.Date));
        }

        reviews.Sort(static (a, b) => a.Effective.CompareTo(b.Effective));
        return reviews;
    }

    /// <summary>The scheduled selection days before a day, latest first, whether or not the index existed then.</summary>
    public IEnumerable<DateOnly> SelectionsBefore(DateOnly day)
    {
        for (var month = new Month(Month.Of(day).Number + Reach); ; month = month.Previous)
        {
            if (Of(month) is { } dates && dates.Selection < day)
                yield return dates.Selection;
        }
    }

    /// <summary>An extra review is a rebalance, unless the index has only reconstitutions.</summary>
    private ReviewDates On(DateOnly day) =>
        new(rules.Reconstitutions.Count < rules.Months.Count ? ReviewKind.Rebalance : ReviewKind.Reconstitution, day, day, day, day);

    private List<ReviewDates> Scheduled(DateOnly after, DateOnly through)
    {
        var (first, last) = (Month.Of(after).Number, Month.Of(through).Number);
        foreach (var move in moves)
            (first, last) = (Math.Min(first, Month.Of(move.Date).Number), Math.Max(last, Month.Of(move.Date).Number));
        var reviews = new List<ReviewDates>();
        for (var month = new Month(first - Reach); month.Number <= last + Reach; month = month.Next)
        {
            // Of two reviews moved onto one day, the later one stands.
            if (Of(month) is { } dates && dates.Effective > after && dates.Effective <= through)
            {
                reviews.RemoveAll(other => other.Effective == dates.Effective);
                reviews.Add(dates);
            }
        }

        return reviews;
    }

    private ReviewDates? Of(Month month)
    {
        if (!rules.Months.Contains((month.Number % 12) + 1))
            return null;
        var scheduled = rules.In(month, calendar);
        var to = scheduled.Effective;
        foreach (var move in moves)
            to = move.Date == to || move.Date == scheduled.Effective ? move.To!.Value : to;
        if (to == scheduled.Effective)
            return scheduled;
        return new ReviewDates(scheduled.Kind, Keep(scheduled.Selection), Keep(scheduled.Weighting), Keep(scheduled.Pricing), to)
        {
            Announcement = scheduled.Announcement is { } announcement ? Keep(announcement) : null,
            MovedFrom = scheduled.Effective,
        };

        // Earlier dates stay, since the review may have been selected and priced already.
        DateOnly Keep(DateOnly day) => day == scheduled.Effective || day > to ? to : day;
    }
}
