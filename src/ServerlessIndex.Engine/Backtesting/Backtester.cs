using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Backtesting;

/// <summary>Calculates many indices on one market, on every core. Only the runs that others depend on are kept.</summary>
internal static class Backtester
{
    /// <summary>Yields each run's result in the order of the definitions, a few ahead of the reader.</summary>
    /// <param name="definitions">Parents and underlyings first.</param>
    /// <param name="result">Runs on the cores that calculate.</param>
    /// <param name="check">Throws if a definition does not fit the data, which fails that run.</param>
    public static IEnumerable<T> Run<T>(
        IReadOnlyList<IndexDefinition> definitions,
        MarketData market,
        DateOnly through,
        Func<IndexRun, T> result,
        Action<IndexDefinition, MarketData>? check = null,
        CancellationToken cancellation = default
    )
    {
        var needed = definitions.Select(definition => definition.DependsOn).ToHashSet();
        var sources = new Dictionary<string, Task<IndexRun>>();

        // More at once than there are cores would only give the garbage collector more to move.
        var cores = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Environment.ProcessorCount).ConcurrentScheduler;
        var running = new Queue<Task<T>>();
        foreach (var definition in definitions)
        {
            var source = definition.DependsOn is { } id ? sources[id] : null;
            if (needed.Contains(definition.Id))
            {
                var run = sources[definition.Id] = After(source, () => Calculate(definition, source));
                running.Enqueue(After(run, () => result(run.GetAwaiter().GetResult())));
            }
            else
            {
                running.Enqueue(After(source, () => result(Calculate(definition, source))));
            }

            if (running.Count > 2 * Environment.ProcessorCount)
                yield return running.Dequeue().GetAwaiter().GetResult();
        }

        while (running.TryDequeue(out var next))
            yield return next.GetAwaiter().GetResult();

        Task<TResult> After<TResult>(Task? first, Func<TResult> work) =>
            (first ?? Task.CompletedTask).ContinueWith(_ => work(), cancellation, TaskContinuationOptions.None, cores);

        IndexRun Calculate(IndexDefinition definition, Task<IndexRun>? source) =>
            new IndexRun(definition, market.For(definition), source?.GetAwaiter().GetResult()).Calculate(through, check, cancellation);
    }
}
