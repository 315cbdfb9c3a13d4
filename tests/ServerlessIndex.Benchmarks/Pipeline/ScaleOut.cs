using System.Diagnostics;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

internal sealed class ScaleOut : IBenchmark
{
    private const int Count = 20;

    public string Name => "scale-out";

    public string Work =>
        "20 indices that screen 4,000 stocks catch up two years, on one worker process and on two, each held to one core";

    public async Task RunAsync(Scorecard score)
    {
        var market = new SeededMarket(4000, 1260).Stretches(252).ToList();
        var (one, two) = (await CatchUpAsync(market, workers: 1), await CatchUpAsync(market, workers: 2));
        if (!one.Levels.SequenceEqual(two.Levels))
            throw new InvalidOperationException("The levels depend on the number of workers.");
        score.Figure("one worker", one.Seconds, "s");
        score.Figure("  processor time", one.Processor[0], "s");
        score.Figure("two workers", two.Seconds, "s");
        foreach (var seconds in two.Processor)
            score.Figure("  processor time of one", seconds, "s");
        score.Figure("two against one", one.Seconds / two.Seconds);
        score.Figure("identical levels", one.Levels.Count, "");
    }

    private static async Task<Outcome> CatchUpAsync(List<SeededMarket.Stretch> market, int workers)
    {
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        var desk = new Desk(azurite.ConnectionString);
        var store = desk.Store;
        await store.ReadyAsync();
        await desk.DropAndRunAsync([.. market.SelectMany(year => year.Files)]);
        var servers = await Task.WhenAll(Enumerable.Range(0, workers).Select(core => Server.StartAsync(desk.Connection, core)));
        try
        {
            // The workers' timer finds the new definitions.
            var ids = Enumerable.Range(0, Count).Select(number => $"liquid-{number}").ToList();
            await desk.DefineAsync([.. ids.Select(Definition)]);
            var clock = Stopwatch.StartNew();
            foreach (var id in ids)
            {
                while (
                    (await store.Indices.HeadAsync(id, default)).Head is var head
                    && (head.Through != market[^1].Last || head.Outbox is not null)
                )
                    await Task.Delay(
                        head.Status.Standing == Storage.Indices.Standing.Failed
                            ? throw new InvalidOperationException(head.Status.Message)
                            : 250
                    );
            }

            var outcome = new Outcome(clock.Elapsed.TotalSeconds, Array.ConvertAll(servers, server => server.ProcessorSeconds), []);
            foreach (var id in ids)
            {
                var days = await desk.DaysAsync(id);
                outcome.Levels.AddRange(days.SelectMany(day => day.Levels.Select(level => $"{id} {day.Date.Iso()} {level}")));
            }

            return outcome;
        }
        finally
        {
            Array.ForEach(servers, server => server.Dispose());
        }
    }

    /// <summary>Each is reviewed on days of its own, so that no index finds its figures already worked out for another.</summary>
    private static string Definition(string id, int number) =>
        $$"""
            id: {{id}}
            base: { date: {{CalendarSet.BuiltIn["XNYS"].AddBusinessDays(new DateOnly(2011, 1, 3), number).Iso()}}, value: 1000 }
            returns: [PR, TR, NTR]
            schedule: { months: [Mar, Jun, Sep, Dec], selection: {{number + 2}} business days before effective, effective: third Friday }
            selection:
              - { top: 3500, by: medianTradedValue(36 months) }
              - { top: 3000, by: medianTradedValue(30 months) }
              - { top: 2500, by: medianTradedValue(24 months) }
              - { top: 2000, by: medianTradedValue(18 months) }
              - { top: 1500, by: medianTradedValue(12 months) }
              - { top: 100, by: medianTradedValue(6 months) }
            weighting: { by: floatCap, limits: [{ cap: 5% }] }

            """;

    private sealed record Outcome(double Seconds, double[] Processor, List<string> Levels);
}
