using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Formats.Definitions;

namespace ServerlessIndex;

/// <summary>Calculates indices with no storage, to the same digits as the daily run.</summary>
public static class Backtest
{
    /// <summary>Calculates each index from its base date, on every core.</summary>
    /// <param name="indices">The indices to calculate.</param>
    /// <param name="data">The market data.</param>
    /// <param name="to">The last day to calculate. By default, the last with prices.</param>
    /// <param name="cancellation">Stops the calculation.</param>
    /// <returns>A result for each of <see cref="IndexSet.Ids"/>, by id.</returns>
    /// <exception cref="IndexException">An index cannot be calculated to the end.</exception>
    public static IReadOnlyDictionary<string, IndexResult> Run(
        IndexSet indices,
        VendorData data,
        DateOnly? to = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(indices);
        ArgumentNullException.ThrowIfNull(data);
        return Backtester
            .Run(indices.Definitions, data.Market, to ?? DateOnly.MaxValue, Whole, DefinitionCheck.Against, cancellation)
            .ToDictionary(result => result.Id);
    }

    private static IndexResult Whole(IndexRun run) =>
        run.Error is null ? new IndexResult(run) : throw new IndexException($"{run.Definition.Id}: {run.Failure}");
}
