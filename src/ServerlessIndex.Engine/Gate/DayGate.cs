using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Gate;

/// <summary>Gathers a day's findings, and lets through those that someone has accepted.</summary>
internal sealed class DayGate(IndexDefinition index, MarketData market, CalculationCalendar calendar)
{
    // A tenth of a basis point.
    private const decimal LargestRoundingError = 0.00001m;
    private readonly Completeness completeness = new(market, calendar);
    private readonly IReadOnlyList<Decision> decisions = market.DecisionsFor(index.Id);

    public static bool AwaitsApproval(IndexDefinition index, IReadOnlyList<Decision> decisions, DateOnly effective) =>
        index.Publication.ReviewsNeedApproval
        && effective > index.BaseDate
        && !(effective < index.LiveFrom)
        && !decisions.Any(decision => decision.Kind == DecisionKind.Approve && decision.Date == effective);

    public IEnumerable<Finding> Review(Review review, Rebalancing applied) =>
        NewBasket(review.Dates.Effective, review.Warnings)
            .Concat(Plausibility.Weights(applied, review.Dates.Pricing, index.Publication.MoveLimit));

    public IEnumerable<Finding> Supplied(SuppliedBasket basket, Rebalancing applied) =>
        NewBasket(basket.Composition.Date, Warnings(basket, applied));

    public IEnumerable<Finding> Entrants(Basket before, Basket after, DateOnly day) => completeness.Entrants(before, after, day);

    /// <param name="findings">What the evening and the closes gave. It leaves complete, and dated with the day.</param>
    public void Check(
        Basket basket,
        DateOnly day,
        bool anyCarried,
        DayRates rates,
        (DateOnly Day, DayRates Rates)? before,
        decimal roundingError,
        List<Finding> findings
    )
    {
        if (anyCarried)
            findings.AddRange(completeness.Prices(basket, before?.Day, day));
        foreach (var (currency, rate) in rates.Used)
        {
            if (currency == index.ValuationCurrency)
                continue;
            if (Completeness.Rate(market, currency, index.ValuationCurrency, day) is { } late)
                findings.Add(late);
            if (
                before is var (previous, earlier)
                && earlier.Used.TryGetValue(currency, out var was)
                && Plausibility.Rate(
                    market.Fx,
                    currency,
                    index.ValuationCurrency,
                    (previous, was),
                    (day, rate),
                    index.Publication.MoveLimit
                )
                    is { } odd
            )
            {
                findings.Add(odd);
            }
        }

        if (roundingError > LargestRoundingError)
        {
            findings.Add(
                new Finding(
                    day,
                    FindingKind.Implausible,
                    "divisor",
                    $"Rounding moves the level by {(roundingError * 10_000m).Fixed(2)} basis points. Give the divisor and actions more decimals in the definition, or use larger index shares."
                )
            );
        }

        for (var at = 0; at < findings.Count; at++)
            findings[at] = Judged(findings[at] with { Date = day }, decisions);
    }

    public static Finding Judged(Finding finding, IReadOnlyList<Decision> decisions) =>
        finding.IsDoubt()
        && decisions.FirstOrDefault(decision =>
            decision.Kind == DecisionKind.Accept
            && decision.Date == finding.Date
            && (decision.Security is null || decision.Security.Id == finding.Subject)
            && (decision.Price is null || decision.Price == finding.Value)
        )
            is { } accepted
            ? finding with
            {
                Kind = FindingKind.Note,
                Message = $"{finding.Message} Accepted by {accepted.Author}: {accepted.Reason}",
            }
            : finding;

    private static IEnumerable<string> Warnings(SuppliedBasket basket, Rebalancing applied)
    {
        var date = basket.Composition.Date.Iso();
        if (basket.Amended)
            yield return $"The basket of {date} was put together from several files, and has {applied.Lines.Count} constituents.";
        if (basket.Dropped > 0)
            yield return $"A later file replaced the basket of {date}, and leaves out {basket.Dropped} of its constituents.";
        foreach (
            var gone in basket
                .Composition.Lines.Where(line => line.Amount > 0m)
                .Select(line => line.Security)
                .Except(applied.Lines.Select(line => line.Security))
        )
            yield return $"{gone} is left out of the basket of {date}, because it has not traded since it was removed.";
    }

    private IEnumerable<Finding> NewBasket(DateOnly effective, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            yield return new Finding(effective, FindingKind.Note, "review", warning);
        if (AwaitsApproval(index, decisions, effective))
            yield return new Finding(
                effective,
                FindingKind.Unapproved,
                effective.Iso(),
                $"The review effective on {effective.Iso()} has not been approved."
            );
    }
}
