using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>One evening's work on a basket, at that day's prices and rates.</summary>
internal sealed class Overnight(
    IndexDefinition index,
    MarketData market,
    Listings listings,
    DateOnly date,
    DayRates rates,
    Basket basket,
    decimal[] divisors,
    decimal value
)
{
    private readonly bool isNet = index.Returns.Contains(ReturnType.NTR);
    private DivisorLedger? ledger;
    private bool roundedHoldings;

    public Basket Basket { get; private set; } = basket;

    public Evening Evening { get; } = new();

    /// <summary>Dated with their ex-dates, until the day that they bear on is known.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>The hand-outs of unknown value, which only the next closes of both securities can price.</summary>
    public List<CorporateAction> Unpriced { get; } = [];

    /// <summary>Each payer's regular dividends for one share, in the unit of its price.</summary>
    public Dictionary<Security, decimal> Paid { get; } = [];

    public decimal Value => ledger?.Value ?? value;

    /// <summary>To be read before the basket takes the next closes.</summary>
    public decimal RoundingError =>
        ledger is null || (index.Precision.Divisor is null && !roundedHoldings)
            ? 0m
            : ledger.RoundingError(roundedHoldings ? Basket.Value(rates) - Value : 0m);

    private DivisorLedger Ledger => ledger ??= new DivisorLedger(divisors, value, index.Precision.Divisor, date, Evening.Changes);

    private ActionRules Rules => index.Actions;

    public void Replace(Basket next, Rebalancing rebalancing)
    {
        Ledger.Absorb(null, "rebalance", next.Value(rates) - Value);
        Evening.Rebalancings.Add(rebalancing);
        Basket = next;
    }

    /// <summary>Takes out the children that have had their one day.</summary>
    public void DismissChildren()
    {
        if (!Basket.HasLeavers)
            return;
        var holdings = Basket.All().ToLookup(holding => holding.CloseDate >= holding.LeavesFrom);
        foreach (var child in holdings[true])
            Ledger.Absorb(child.Security, "spin_off_exit", -rates.ValueOf(child));
        Basket = new Basket(holdings[false]);
    }

    /// <param name="actions">Those with an ex-date up to <paramref name="next"/>, in order.</param>
    public void Apply(IReadOnlyList<CorporateAction> actions, DateOnly next, IIndexInputs inputs)
    {
        Remove(actions, inputs);
        Basket = listings.Update(Basket, date, next, rates);
        MakeRoom(actions);
        for (var at = 0; at < actions.Count; at++)
        {
            var action = actions[at];
            if (action.Type.Removes())
                continue;
            var place = Basket.PlaceOf(action.Security);
            if (place < 0)
                NoteIfDecided(action);
            else if (action.Type == ActionType.Dividend || (action.Type == ActionType.SpecialDividend && Rules.SpecialDividendsAreRegular))
                Pay(action, place);
            else if (action.Type is ActionType.SpinOff or ActionType.Distribution)
                HandOut(action, place, next);
            else
                Adjust(action, place, CashOf(action, place) ?? 0m);
        }
    }

    public static string Reason(CorporateAction action) =>
        action.Id != ActionQueue.Decided ? action.Type.Name()
        : action.Type.Removes() ? "removal_by_decision"
        : "dividend_by_decision";

    /// <summary>Lists that grow as they go would be most of what a back-test allocates.</summary>
    private void MakeRoom(IReadOnlyList<CorporateAction> actions)
    {
        var held = 0;
        for (var at = 0; at < actions.Count; at++)
            held += Basket.PlaceOf(actions[at].Security) < 0 ? 0 : 1;
        Paid.EnsureCapacity(held);
        Evening.Payments.EnsureCapacity(held);
        if (Rules.Dividends == Reinvestment.Divisor)
            Evening.Changes.EnsureCapacity(Evening.Changes.Count + (held * (index.Returns.Count - 1)));
    }

    private decimal? CashOf(CorporateAction action, int place) => market.Prices.CashOf(action, Basket.ListingAt(place).Unit, date);

    private void NoteIfDecided(CorporateAction action)
    {
        if (
            action.Id == ActionQueue.Decided
            && market
                .DecisionsFor(index.Id)
                .Any(decision =>
                    decision.Kind == DecisionKind.Dividend
                    && (decision.Index, decision.Security, decision.Date) == (index.Id, action.Security, action.Date)
                )
        )
        {
            Findings.Add(
                new Finding(
                    action.Date,
                    FindingKind.Note,
                    action.Security.Id,
                    $"The dividend decided for {action.Security} is not reinvested, because the index does not hold it."
                )
            );
        }
    }

    private void Remove(IReadOnlyList<CorporateAction> actions, IIndexInputs inputs)
    {
        List<CorporateAction>? removals = null;
        for (var at = 0; at < actions.Count; at++)
        {
            var action = actions[at];
            if (!action.Type.Removes())
                continue;
            if (action is { Type: ActionType.Merger, Other: { } acquirer } && Basket.PlaceOf(acquirer) >= 0)
                Evening.Acquirers.Add(new Acquirer(acquirer, action.Date));
            if (Basket.PlaceOf(action.Security) < 0)
                continue;

            // A feed may tell of one exit twice, as a delisting and as a bankruptcy, and price only one of them.
            var first = (removals ??= []).ConvertAll(earlier => earlier.Security).IndexOf(action.Security);
            if (first < 0)
                removals.Add(action);
            else if (removals[first] is { Price: null, Id: not ActionQueue.Decided } unpriced)
                removals[first] = unpriced with { Price = action.Price, Currency = action.Currency };
        }

        if (removals is not null)
            Remove(removals, actions, inputs);
    }

    private void Remove(List<CorporateAction> removals, IReadOnlyList<CorporateAction> actions, IIndexInputs inputs)
    {
        // All are revalued before any leaves, so that their order does not matter.
        var whole = Value;
        var values = removals.ConvertAll(action => Revalue(action, whole));
        var holdings = Basket.All().ToDictionary(holding => holding.Security);
        foreach (var (action, worth) in removals.Zip(values))
        {
            holdings.Remove(action.Security);
            if (Successor(action, actions, inputs) is not { } acquirer || worth == 0m)
            {
                Ledger.Absorb(action.Security, Reason(action), -worth);
                continue;
            }

            var entrant = holdings.GetValueOrDefault(acquirer) ?? listings.Enter(acquirer, date, rates);
            var shares = (worth / (entrant.Price * rates[entrant.Listing.Unit])).Rounded(index.Precision.Actions);
            holdings[acquirer] = entrant with { Shares = entrant.Shares + shares };
            roundedHoldings |= index.Precision.Actions is not null;
            Ledger.Absorb(action.Security, Reason(action), 0m);
            Ledger.Absorb(acquirer, "replacement", 0m);
        }

        Basket =
            holdings.Count > 0
                ? new Basket(holdings.Values)
                : throw new IndexException(
                    $"After the close of {date.Iso()} no constituent is left. Check that evening's removals, or supply a new basket."
                );
    }

    /// <summary>Returns the holding's value at its removal price.</summary>
    private decimal Revalue(CorporateAction action, decimal whole)
    {
        var place = Basket.PlaceOf(action.Security);
        var holding = Basket[place];
        if (CashOf(action, place) is not { } price)
            return rates.ValueOf(holding);
        if (action.Id != ActionQueue.Decided && Plausibility.RemovalPrice(action, price, holding.Price) is { } finding)
            Findings.Add(finding);
        var worth = rates.ValueOf(holding with { Price = price });
        var gain = worth - rates.ValueOf(holding);
        Evening.Exits.Add(new Exit(action.Security, gain, gain / whole));
        Ledger.Revalue(gain);
        return worth;
    }

    private Security? Successor(CorporateAction action, IReadOnlyList<CorporateAction> actions, IIndexInputs inputs) =>
        Rules.AcquirerFromParentReplaces
        && action is { Type: ActionType.Merger, Other: { } acquirer }
        && Basket.PlaceOf(acquirer) < 0
        && !actions.Any(other => other.Security == acquirer && other.Type.Removes())
        && inputs.ParentHolds(new Acquirer(acquirer, action.Date))
            ? acquirer
            : null;

    private void Pay(CorporateAction action, int place)
    {
        var listing = Basket.ListingAt(place);
        var (amount, unit, shares) = (action.Amount!.Value, action.Currency ?? listing.Unit, Basket.SharesAt(place));
        var perShare = rates.Convert(amount, unit, listing.Unit);
        var paid = Paid[action.Security] = Paid.GetValueOrDefault(action.Security) + perShare;
        if (Plausibility.Payout(action, paid, Basket.PriceAt(place)) is { } finding)
            Findings.Add(finding);
        var withholding = isNet ? Withholding(action, listing) : 0m;
        Evening.Payments.Add(new Payment(action.Security, shares, amount, unit, withholding));
        if (Rules.Dividends != Reinvestment.Divisor)
            return;
        var gross = shares * amount * rates[unit];
        Ledger.Absorb(action.Security, Reason(action), -gross, ReturnType.TR);
        Ledger.Absorb(action.Security, Reason(action), -gross * (1m - withholding), ReturnType.NTR);
    }

    private decimal Withholding(CorporateAction action, Listing listing)
    {
        var country = listings.DomicileOn(action.Security, action.Date)
            ?? listing.Domicile
            ?? throw new MissingDataException(
                $"{action.Security} goes ex-dividend on {action.Date.Iso()} but has no domicile, which net return needs. Deliver it in the securities feed."
            );
        return market.Withholding(country, action.Date)
            ?? throw new MissingDataException(
                $"{action.Security} goes ex-dividend on {action.Date.Iso()}, but {country} has no withholding rate. Deliver one in the withholding feed."
            );
    }

    private void Adjust(CorporateAction action, int place, decimal cash)
    {
        var before = Basket[place];
        var adjustment = Adjustment.Of(action, before.Price, cash, Rules.RightsAtAnyPrice);
        var changesShares = action.Type.ChangesShares();
        if (changesShares && adjustment.ShareFactor == 1m)
            return;
        if (!changesShares && Plausibility.Payout(action, before.Price - adjustment.Price, before.Price) is { } finding)
            Findings.Add(finding);
        var after = Basket[place] = before with
        {
            Price = adjustment.Price.Rounded(index.Precision.Actions),
            Shares = changesShares ? index.Follow(before.Shares, before.Price, adjustment) : before.Shares,
            PriceBeforeSplit =
                changesShares && !adjustment.Paid ? before.PriceBeforeSplit ?? before.Price : before.PriceBeforeSplitAt(adjustment.Price),
        };
        roundedHoldings |= index.Precision.Actions is not null;

        // Rounding is no reason to touch the divisor when the action adds and takes no value.
        var keepsValue = changesShares && !Rules.PriceWeighted && (!adjustment.Paid || Rules.RightsKeepWeight);
        Ledger.Absorb(action.Security, Reason(action), keepsValue ? 0m : rates.ValueOf(after) - rates.ValueOf(before));
    }

    private void HandOut(CorporateAction action, int place, DateOnly next)
    {
        var cash = CashOf(action, place);
        var heldAt = action.Other is null ? -1 : Basket.PlaceOf(action.Other);
        var joins = action.Type == ActionType.SpinOff && Rules.SpinOffs != SpinOffRule.CutParent && !(Rules.PriceWeighted && heldAt >= 0);
        if (action.Other is not { } other || (!joins && cash is not null))
        {
            Adjust(
                action,
                place,
                cash
                    ?? throw new MissingDataException(
                        $"The {action.Type.Name()} of {action.Security} on {action.Date.Iso()} has no price and names no other security. Deliver one of them."
                    )
            );
            return;
        }

        var parent = Basket[place];
        var child =
            heldAt >= 0
                ? Basket[heldAt]
                : NewChild(other, parent, cash ?? 0m, action.Date, next) with
                {
                    LeavesFrom = joins && Rules.SpinOffs == SpinOffRule.Keep ? null : action.Date,
                };
        var cut = Adjustment.Of(action, parent.Price, rates.Convert(child.Price, child.Listing.Unit, parent.Listing.Unit)).Price;
        if (child.Price == 0m)
            Unpriced.Add(action);
        else if (Plausibility.Payout(action, parent.Price - cut, parent.Price) is { } finding)
            Findings.Add(finding);
        Basket[place] = parent with { Price = cut.Rounded(index.Precision.Actions), PriceBeforeSplit = parent.PriceBeforeSplitAt(cut) };
        roundedHoldings |= index.Precision.Actions is not null;
        child = child with
        {
            Shares = child.Shares + (parent.Shares * action.New!.Value / (action.Old ?? 1m)).Rounded(index.Precision.Actions),
        };
        Basket = new Basket(Basket.All().Where(holding => holding.Security != other).Append(child));
        Ledger.Absorb(action.Security, Reason(action), 0m);
    }

    /// <summary>Carried at its share of the parent's price until it closes on or after the ex-date.</summary>
    private Holding NewChild(Security child, Holding parent, decimal price, DateOnly exDate, DateOnly next) =>
        listings.Relisted(new Holding(child, 0m, price, exDate.AddDays(-1), parent.Listing), next, rates);
}
