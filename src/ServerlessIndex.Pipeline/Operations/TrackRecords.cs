using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Pipeline.History;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>The two places that an analysis gets an index's days from.</summary>
internal static class TrackRecords
{
    private const int FindingsShown = 3;

    public static TrackRecord Published(IndexHistory history) =>
        new(history.Definition, history.Days, history.Details, history.Definition.Derivation is null ? null : Published(history.Source!));

    /// <param name="definitions">The index last, after those that it depends on.</param>
    /// <param name="warn">Is told of days that the daily run would not have published.</param>
    public static TrackRecord Backtested(
        IReadOnlyList<IndexDefinition> definitions,
        MarketData market,
        DateOnly? through,
        Action<string> warn,
        CancellationToken cancellation
    )
    {
        var runs = Backtester
            .Run(definitions, market, through ?? DateOnly.MaxValue, run => run, DefinitionCheck.Against, cancellation)
            .ToList();
        foreach (var run in runs)
        {
            if (run.Error is not null)
                throw new IndexException($"{run.Definition.Id}: {run.Failure}");
            var doubts = run.Days.SelectMany(day => day.Findings).Where(finding => finding.IsDoubt()).ToList();
            foreach (var finding in doubts.Take(FindingsShown))
                warn($"{run.Definition.Id}, {finding}");
            if (doubts.Count > FindingsShown)
                warn($"{run.Definition.Id}: {doubts.Count - FindingsShown} more findings like these, which a back-test lists.");
        }

        return TrackRecord.Of(runs[^1]);
    }
}
