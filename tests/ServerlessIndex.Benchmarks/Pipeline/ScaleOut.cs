using System.Diagnostics;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Engine;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

internal sealed class ScaleOut : IBenchmark
{
    private const int Count = 40;

    public string Name => "scale-out";

    public string Work => "40 indices of 2,000 names catch up two years, on one worker process and on two, each held to one core";

    public async Task RunAsync(Scorecard score)
    {
        var market = new SeededMarket(2400, 500).Stretches(500).Single();
        var (one, two) = (await CatchUpAsync(market, workers: 1), await CatchUpAsync(market, workers: 2));
        if (!one.Levels.SequenceEqual(two.Levels))
            throw new InvalidOperationException("The levels depend on the number of workers.");
        score.Figure("one worker", one.Seconds, "s");
        score.Figure("two workers", two.Seconds, "s");
        score.Figure("two against one", one.Seconds / two.Seconds);
        score.Figure("identical levels", one.Levels.Count, "");
    }

    private static async Task<(double Seconds, List<string> Levels)> CatchUpAsync(SeededMarket.Stretch market, int workers)
    {
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        var desk = new Desk(azurite.ConnectionString);
        var store = desk.Store;
        await store.ReadyAsync();
        await desk.DropAndRunAsync(market.Files);
        var servers = await Task.WhenAll(Enumerable.Range(0, workers).Select(core => Server.StartAsync(desk.Connection, core)));
        try
        {
            // The workers' timer finds the new definitions.
            var ids = Enumerable.Range(0, Count).Select(number => $"wide-{number}").ToList();
            await desk.DefineAsync([.. ids.Select(Definition)]);
            var clock = Stopwatch.StartNew();
            foreach (var id in ids)
            {
                while (
                    (await store.Indices.HeadAsync(id, default)).Head is var head
                    && (head.Through != market.Last || head.Outbox is not null)
                )
                    await Task.Delay(
                        head.Status.Standing == Storage.Indices.Standing.Failed
                            ? throw new InvalidOperationException(head.Status.Message)
                            : 250
                    );
            }

            var (seconds, levels) = (clock.Elapsed.TotalSeconds, new List<string>());
            foreach (var id in ids)
                levels.AddRange((await desk.DaysAsync(id)).SelectMany(day => day.Levels.Select(level => $"{id} {day.Date.Iso()} {level}")));
            return (seconds, levels);
        }
        finally
        {
            Array.ForEach(servers, server => server.Dispose());
        }
    }

    private static string Definition(string id, int number) =>
        $$"""
            id: {{id}}
            base: { date: {{SeededMarket.First.Iso()}}, value: 1000 }
            returns: [PR, TR, NTR]
            schedule: { months: [Dec], effective: last business day }
            selection:
              - { top: {{2000 + number}}, by: medianTradedValue(12 months) }
            weighting: { by: floatCap, limits: [{ cap: 0.5% }] }

            """;
}
