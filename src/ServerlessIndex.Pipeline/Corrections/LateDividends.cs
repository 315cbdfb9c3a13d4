using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>What a correction adds to one security's dividends.</summary>
/// <param name="Cash">On the index's holding of each ex-date.</param>
internal sealed record Owed(Security Security, Currency Unit, decimal Cash, decimal PerShare);

/// <summary>
/// Keeps count of the dividends that were taken into a later level. The published days still lack them, so another correction to the
/// same dividend, or a restatement, would otherwise pay them again.
/// </summary>
/// <param name="decisions">The index's, as they now stand.</param>
internal sealed class LateDividends(
    IndexHistory history,
    string data,
    IReadOnlyList<Correction> withheld,
    IReadOnlyList<Decision> decisions
)
{
    public IEnumerable<Correction> Taken => withheld.Where(correction => DecisionsOf(correction).Any());

    /// <summary>How the ids of the decisions that carry a correction's dividends begin.</summary>
    public string PrefixOf(Correction correction) => $"{correction.Id}-{history.Id}-";

    public IEnumerable<Decision> DecisionsOf(Correction correction) =>
        decisions.Where(decision =>
            decision.Kind == DecisionKind.Dividend && decision.Id.StartsWith(PrefixOf(correction), StringComparison.Ordinal)
        );

    /// <summary>Whether a change may be to a dividend that has been taken.</summary>
    public bool MayUndo(Change change) =>
        change is FactChange { Old: CorporateAction old }
        && Taken.Any(taken => old.Date >= taken.Earliest && DecisionsOf(taken).Any(decision => decision.Security == old.Security));

    /// <summary>What a correction adds once others have been paid.</summary>
    public List<Owed> Of(Correction correction, IEnumerable<Correction> paid)
    {
        HashSet<string> others = [.. paid.Select(one => one.Id).Where(id => id != correction.Id)];
        return
        [
            .. Payments([.. others, correction.Id])
                .Concat(Payments(others).Select(payment => payment with { PerShare = -payment.PerShare }))
                .GroupBy(
                    payment => (payment.Security, payment.Unit),
                    (key, all) => new Owed(key.Security, key.Unit, all.Sum(one => one.Shares * one.PerShare), all.Sum(one => one.PerShare))
                )
                .Where(owed => owed.Cash != 0m),
        ];

        IEnumerable<Payment> Payments(HashSet<string> restated) =>
            new Recalculation(
                history,
                data,
                [.. withheld.Where(one => !restated.Contains(one.Id))],
                correction.Earliest,
                history.Head.Through!.Value,
                runId: ""
            ).New.SelectMany(day => day.Evening.Payments);
    }

    /// <summary>The decisions whose cash would be counted wrongly once some corrections were restated.</summary>
    public IEnumerable<Decision> UndoneBy(IReadOnlyList<Correction> restated)
    {
        return Taken
            .Where(taken => restated.Any(one => one.Id == taken.Id) || !PerShare(taken, restated).SetEquals(PerShare(taken, [])))
            .SelectMany(DecisionsOf);

        HashSet<Owed> PerShare(Correction taken, IEnumerable<Correction> paid) =>
            [.. Of(taken, paid).Select(owed => owed with { Cash = 0m })];
    }
}
