using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>The actions that fall due for one index: the feed's, with conversions delayed as it asks, and its committee's.</summary>
internal sealed class ActionQueue
{
    /// <summary>The id of an action that stands for a decision.</summary>
    public const string Decided = "decision";

    private readonly IndexDefinition index;
    private readonly MarketData market;

    // Actions that are not in the feed on the date on which they apply.
    private readonly List<CorporateAction> extras;

    public ActionQueue(IndexDefinition index, MarketData market, DateOnly start)
    {
        (this.index, this.market) = (index, market);
        extras =
        [
            .. market
                .DecisionsFor(index.Id)
                .Where(decision => decision.Kind is DecisionKind.Remove or DecisionKind.Dividend)
                .Select(AsAction),
        ];
        if (index.Actions.ConversionDelay is > 0 and var delay)
            extras.AddRange(market.Actions.Between(start.AddDays(-14 - (2 * delay)), start).Where(IsDelayed).Select(Delayed));
    }

    /// <summary>Each call takes up where the last left off. A decision comes before the feed's action, and so overrides its price.</summary>
    public IReadOnlyList<CorporateAction> Take(DateOnly after, DateOnly through)
    {
        var actions = market.Actions.Between(after, through);
        var hasDelayed = false;
        for (var at = 0; at < actions.Count; at++)
            hasDelayed |= IsDelayed(actions[at]);
        if (hasDelayed)
            extras.AddRange(actions.Where(IsDelayed).Select(Delayed));
        extras.RemoveAll(action => action.Date <= after);
        return !hasDelayed && !extras.Exists(action => action.Date <= through)
            ? actions
            :
            [
                .. extras
                    .Where(action => action.Date <= through)
                    .Concat(actions.Where(action => !IsDelayed(action)))
                    .OrderBy(action => action.Id != Decided || !action.Type.Removes())
                    .ThenBy(action => action.Date)
                    .ThenBy(action => action.Type),
            ];
    }

    private static CorporateAction AsAction(Decision decision) =>
        decision.Kind == DecisionKind.Remove
            ? new(decision.Date, decision.Security!, ActionType.Delisting)
            {
                Price = decision.Price,
                Currency = decision.Currency,
                Id = Decided,
            }
            : new(decision.Date, decision.Security!, ActionType.Dividend)
            {
                Amount = decision.Price,
                Currency = decision.Currency,
                Id = Decided,
            };

    private bool IsDelayed(CorporateAction action) => action.Type == ActionType.Conversion && index.Actions.ConversionDelay > 0;

    private CorporateAction Delayed(CorporateAction action) =>
        action with
        {
            Date = market.Calendars[index.Calendar.Exchange ?? "XNYS"].AddBusinessDays(action.Date, index.Actions.ConversionDelay),
        };
}
