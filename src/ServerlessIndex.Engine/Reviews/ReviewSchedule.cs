using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Reviews;

/// <summary>An index's review dates.</summary>
internal sealed class ReviewSchedule(IndexDefinition index, MarketData market)
{
    public ReviewDates Launch() => On(index.BaseDate) with { IsLaunch = true };

    /// <summary>The reviews effective after one day and up to another, in order.</summary>
    public IEnumerable<ReviewDates> Between(DateOnly after, DateOnly through) =>
        market.DecisionsFor(index.Id).Where(decision => decision.Kind == DecisionKind.Rebalance && decision.Date > after && decision.Date <= through)
            .Select(decision => decision.Date).Distinct().Order().Select(On);

    private static ReviewDates On(DateOnly day) => new(ReviewKind.Reconstitution, day, day, day, day);
}
