using System.Collections.Concurrent;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Backtesting;

/// <summary>Calculates many indices on one market, on every core. Only the runs that others depend on are kept.</summary>
internal static class Backtester
{
    /// <summary>Yields each run's result in the order of the definitions, a few ahead of the reader.</summary>
    /// <param name="definitions">Parents and underlyings first.</param>
    /// <param name="result">Runs on the thread that calculated.</param>
    /// <param name="check">Throws if a definition does not fit the data, which fails that run.</param>
    public static IEnumerable<T> Run<T>(
        IReadOnlyList<IndexDefinition> definitions,
        MarketData market,
        DateOnly through,
        Func<IndexRun, T> result,
        Action<IndexDefinition, MarketData>? check = null,
        CancellationToken cancellation = default)
    {
        var needed = definitions.Select(definition => definition.DependsOn).ToHashSet();
        var sources = new ConcurrentDictionary<string, Task<IndexRun>>();
        var running = new Queue<Task<T>>();
        foreach (var definition in definitions)
        {
            var run = Start(definition, definition.DependsOn is { } id ? sources[id] : null);
            if (needed.Contains(definition.Id))
                sources[definition.Id] = run;
            running.Enqueue(run.ContinueWith(
                done => result(done.GetAwaiter().GetResult()), cancellation, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default));
            if (running.Count > 2 * Environment.ProcessorCount)
                yield return running.Dequeue().GetAwaiter().GetResult();
        }

        while (running.TryDequeue(out var next))
            yield return next.GetAwaiter().GetResult();

        Task<IndexRun> Start(IndexDefinition definition, Task<IndexRun>? source) => Task.Run(
            async () => new IndexRun(definition, market.For(definition), source is null ? null : await source).Calculate(through, check, cancellation), cancellation);
    }
}
