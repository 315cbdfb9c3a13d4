using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

/// <summary>The securities that a review starts from.</summary>
internal static class Candidates
{
    /// <summary>A security that is not a member needs a close at most this many calendar days old.</summary>
    private const int StalestClose = 10;

    /// <summary>In order of id.</summary>
    /// <param name="reasons">Gets why a member, or a security that has traded lately, is not among them.</param>
    public static IReadOnlyList<Security> Of(ReviewInput input, List<Reason> reasons)
    {
        if (input.Definition.Review!.Parent is not null)
            return input.Parent?.Selected ?? throw new IndexException(ParentReviews.Missing(input.Definition, input.Dates));
        var (market, day) = (input.Market, input.Dates.Selection);
        var recent = market.Shared(new Key(day), () => Traded(market, day));
        var lapsed = input.Members.Where(member => !recent.Fresh.Contains(member)).ToList();
        reasons.AddRange(recent.Refused.Where(reason => !lapsed.Contains(reason.Security)));
        var suspended = new List<Security>();
        foreach (var member in lapsed)
        {
            if (Refusal(market, member, day, isMember: true) is { } refusal)
                reasons.Add(refusal);
            else
                suspended.Add(member);
        }

        return suspended.Count == 0 ? recent.InOrder : [.. recent.InOrder.Concat(suspended).Order()];
    }

    /// <summary>Why a security cannot be a candidate, or null.</summary>
    public static Reason? Refusal(MarketData market, Security security, DateOnly day, bool isMember)
    {
        if (market.IsGone(security, day))
            return Gone(market, security, day);
        var close = market.Prices.LastClose(security, day)?.Date;
        return close is { } date && (isMember || day.DayNumber - date.DayNumber <= StalestClose)
            ? null
            : new Reason(
                security,
                "Recent close",
                false,
                close?.Iso(),
                isMember ? $"on or before {day.Iso()}" : $"on or after {day.AddDays(-StalestClose).Iso()}"
            );
    }

    public static Reason Gone(MarketData market, Security security, DateOnly day)
    {
        var removal = market.Actions.LastRemoval(security, day)!;
        return new Reason(security, "Still listed", false, $"{removal.Type.Name()} on {removal.Date.Iso()}", $"not removed by {day.Iso()}");
    }

    private static Recent Traded(MarketData market, DateOnly day)
    {
        var (current, previous) = (market.Source.Prices(Month.Of(day)), market.Source.Prices(Month.Of(day).Previous));
        var lapsed = previous?.Securities.Where(security => !(current?.SlotOf(security) >= 0));
        List<Security> all = [.. current?.Securities ?? [], .. lapsed ?? []];
        all.Sort();
        var (fresh, refused) = (new List<Security>(all.Count), new List<Reason>());
        foreach (var security in all)
        {
            // One whose first close is later in the month goes unmentioned, so that later data never changes a review.
            if (Refusal(market, security, day, isMember: false) is not { } refusal)
                fresh.Add(security);
            else if (market.Prices.LastClose(security, day)?.Date >= Month.Of(day).Previous.Day(1))
                refused.Add(refusal);
        }

        return new Recent(fresh, [.. fresh], refused);
    }

    private sealed record Key(DateOnly Day);

    private sealed record Recent(List<Security> InOrder, HashSet<Security> Fresh, List<Reason> Refused);
}
