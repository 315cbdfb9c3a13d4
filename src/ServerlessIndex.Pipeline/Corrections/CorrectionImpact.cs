using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>What restating one withheld correction, and no other, would do to an index.</summary>
internal static class CorrectionImpact
{
    public static Recalculation Restating(IndexHistory history, string data, IEnumerable<Correction> withheld, Correction correction) =>
        new(
            history,
            data,
            [.. withheld.Where(other => other.Id != correction.Id)],
            correction.Earliest,
            history.Head.Through!.Value,
            runId: ""
        );

    /// <summary>Returns null if it would change nothing at all.</summary>
    public static Correction? Assess(
        IndexHistory history,
        string data,
        IEnumerable<Correction> withheld,
        Correction correction,
        LateDividends late
    )
    {
        try
        {
            var redone = Restating(history, data, withheld, correction);
            if (Of(redone.Restated(), history.Head.Through!.Value) is { } impact)
                return correction with { State = CorrectionState.Pending, Impact = impact, Findings = redone.Doubts };
            var unseen =
                redone.ChangesBasket ? "It moves no level yet, but it changes the basket."
                : late.Taken.Any() && late.Of(correction, late.Taken).Count > 0 ? "It changes a dividend that was taken into a later level."
                : null;
            return unseen is not null
                    ? correction with
                    {
                        State = CorrectionState.Pending,
                        Impact = null,
                        Findings = [.. redone.Doubts, new Finding(correction.Earliest, FindingKind.Note, "restatement", unseen)],
                    }
                : redone.ChangesDays ? correction with { State = CorrectionState.Immaterial, Impact = null, Findings = redone.Doubts }
                : null;
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            return correction with
            {
                State = CorrectionState.Pending,
                Impact = null,
                Findings =
                [
                    new Finding(
                        correction.Earliest,
                        FindingKind.Incomplete,
                        "restatement",
                        $"The corrected days cannot be calculated. {error.Message}"
                    ),
                ],
            };
        }
    }

    private static Impact? Of(List<RestatedLevel> levels, DateOnly latest)
    {
        if (levels.MaxBy(level => Math.Abs(BasisPoints(level))) is not { } worst)
            return null;
        var last = levels.Find(level => level.Date == latest && level.Series == worst.Series);
        return new Impact(
            levels[0].Date,
            levels.DistinctBy(level => level.Date).Count(),
            worst.Series,
            worst.Date,
            worst.New - worst.Old ?? 0m,
            BasisPoints(worst).Rounded(4),
            last?.New - last?.Old ?? 0m
        );
    }

    private static decimal BasisPoints(RestatedLevel level) =>
        level is { Old: > 0m and var old, New: { } made } ? (made - old) / old * 10_000m : 0m;
}
