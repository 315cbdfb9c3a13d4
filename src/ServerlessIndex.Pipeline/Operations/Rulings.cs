using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Pipeline.Corrections;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Operations;

/// <param name="Index">Null means every index that has the correction.</param>
/// <param name="Correction">Null means every pending one.</param>
internal sealed record RulingRequest(string? Index, string? Correction, string Author, string Reason);

/// <summary>Settles corrections that were too old to restate unasked.</summary>
internal sealed class Rulings(Services services)
{
    /// <summary>Marks corrections for restatement, and returns the run that carries it out.</summary>
    public async Task<RunRequest> RestateAsync(RulingRequest request, CancellationToken cancellation)
    {
        var found = await FindAsync(request, cancellation);
        var market = (await services.Store.Market.CurrentAsync(cancellation)).Data;
        foreach (var (history, corrections) in found)
        {
            var findings = corrections.SelectMany(correction => correction.Findings);
            if (
                findings.FirstOrDefault(finding => DayGate.Judged(finding, market.DecisionsFor(history.Id)).Kind != FindingKind.Note) is
                { } doubt
            )
            {
                throw new IndexException(
                    $"{history.Id} is not restated. {doubt} Drop a corrected file"
                        + (
                            doubt.Kind == FindingKind.Implausible
                                ? $", or first: sindex accept {history.Id} --date {doubt.Date.Iso()} --reason \"...\""
                                : "."
                        )
                );
            }

            if (LateDividendsOf(history, market).UndoneBy(corrections).FirstOrDefault() is { } taken)
            {
                throw new IndexException(
                    $"{history.Id} is not restated, because the dividend of {taken.Security} was taken into the level of {taken.Date.Iso()} and would count twice. "
                        + $"First: sindex revoke {taken.Id} --reason \"...\""
                );
            }
        }

        await MarkAsync(found, CorrectionState.ToRestate, request, cancellation);
        return new RunRequest([.. found.Select(one => one.History.Id)], found.Max(one => one.History.Head.Through), Scan: false);
    }

    /// <summary>Lets the published levels stand.</summary>
    /// <param name="takeDividends">Whether the cash that they missed, or counted too much of, goes into the next level.</param>
    /// <returns>The corrections, and the decisions that carry their dividends.</returns>
    public async Task<(int Corrections, List<Decision> Dividends)> StandAsync(
        RulingRequest request,
        bool takeDividends,
        CancellationToken cancellation
    )
    {
        var found = await FindAsync(request, cancellation);
        var market = (await services.Store.Market.CurrentAsync(cancellation)).Data;
        var dividends = !takeDividends
            ? []
            : await new Decisions(services).RecordAsync(
                [.. found.SelectMany(one => Dividends(one.History, one.Corrections, market, request))],
                cancellation
            );
        await MarkAsync(found, CorrectionState.Stands, request, cancellation);
        return (found.Sum(one => one.Corrections.Count), dividends);
    }

    private static LateDividends LateDividendsOf(IndexHistory history, MarketData market) =>
        new(history, history.Head.Data!, history.Head.Corrections, market.DecisionsFor(history.Id));

    /// <summary>The cash is what the index's holding on the ex-date would have been paid, spread over the shares that it holds now.</summary>
    private IEnumerable<Decision> Dividends(IndexHistory history, List<Correction> corrections, MarketData market, RulingRequest request)
    {
        var late = LateDividendsOf(history, market);
        var paid = late.Taken.Except(corrections).ToList();
        var (_, _, day, opening, _) = new Projection(history, services.Store.Market.Open(history.Head.Data).Data).Opening();
        foreach (var correction in corrections)
        {
            if (correction.State == CorrectionState.Stands)
                throw new IndexException($"Correction {correction.Id} of {history.Id} has already been left to stand.");
            var (cash, redone) = (
                late.Of(correction, paid),
                CorrectionImpact.Restating(history, history.Head.Data!, history.Head.Corrections, correction)
            );
            if (cash.Count == 0 || redone.Restated().Exists(level => level.Series.Return == Engine.Definitions.ReturnType.PR))
                throw new IndexException(
                    $"Correction {correction.Id} of {history.Id} is not one of regular dividends alone. Restate it, or let it stand as it is."
                );
            paid.Add(correction);
            foreach (var owed in cash)
            {
                yield return new Decision(
                    day,
                    DecisionKind.Dividend,
                    $"{late.PrefixOf(correction)}{owed.Security}-{owed.Unit}",
                    request.Author,
                    request.Reason
                )
                {
                    Index = history.Id,
                    Security = owed.Security,
                    Currency = owed.Unit,
                    Price =
                        owed.Cash
                        / (
                            opening.Holdings.FirstOrDefault(holding => holding.Security == owed.Security)?.Shares
                            ?? throw new IndexException(
                                $"{history.Id} no longer holds {owed.Security}, so its dividend cannot go into the next level. Restate it, or let it stand as it is."
                            )
                        ),
                };
            }
        }
    }

    private async Task MarkAsync(
        List<(IndexHistory History, List<Correction> Corrections)> found,
        CorrectionState state,
        RulingRequest request,
        CancellationToken cancellation
    )
    {
        var ruling = new Ruling(request.Author, request.Reason, services.Clock.GetUtcNow());
        foreach (var (history, chosen) in found)
        {
            await services.Store.Indices.UpdateAsync(
                history.Id,
                head =>
                    head with
                    {
                        Corrections =
                        [
                            .. head.Corrections.Select(one =>
                                chosen.Exists(other => other.Id == one.Id) ? one with { State = state, Ruling = ruling } : one
                            ),
                        ],
                    },
                cancellation
            );
        }
    }

    /// <summary>One that was left to stand can still be restated, by its id.</summary>
    private async Task<List<(IndexHistory History, List<Correction> Corrections)>> FindAsync(
        RulingRequest request,
        CancellationToken cancellation
    )
    {
        Decisions.CheckSigned(request.Author, request.Reason);
        if (request is { Index: null, Correction: null })
            throw new IndexException("Name an index, a correction or both. \"sindex status\" lists the corrections.");
        var version = await services.Store.Catalog.VersionAsync(cancellation);
        var found = new List<(IndexHistory, List<Correction>)>();
        foreach (var id in request.Index is null ? services.Store.Catalog.Open(version).Indices.Keys : [request.Index])
        {
            var history = await IndexHistory.LoadAsync(services.Store, version, id, cancellation);
            var corrections = history
                .Head.Corrections.Where(correction =>
                    request.Correction is null
                        ? correction.State is CorrectionState.Pending or CorrectionState.ToRestate
                        : correction.Id == request.Correction
                )
                .ToList();
            if (corrections.Count > 0)
                found.Add((history, corrections));
        }

        return found.Count > 0
            ? found
            : throw new NotFoundException(
                $"{request.Index ?? "No index"} has {(request.Index is null ? "that" : request.Correction is null ? "no pending" : "no such")} correction. \"sindex status\" lists them."
            );
    }
}
