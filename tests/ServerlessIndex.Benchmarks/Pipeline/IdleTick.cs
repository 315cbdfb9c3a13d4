using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

internal sealed class IdleTick : IBenchmark
{
    public string Name => "tick";

    public string Work => "storage calls of a timer tick with nothing to do";

    public async Task RunAsync(Scorecard score)
    {
        foreach (var files in new[] { 10, 2000 })
        {
            var desk = await Toy.PublishedAsync(5);
            await desk.DropAndRunAsync([
                .. Enumerable.Range(3, files - 3).Select(at => ($"rates-{at}.csv", $"date,name,rate\n2024-03-08,R{at},0.01\n")),
            ]);
            await using var proxy = await FaultProxy.StartAsync(desk.Connection);
            var (ticker, most) = (new Ticker(new Desk(proxy.ConnectionString).Services, desk), 0);
            await ticker.TickAsync(default);
            for (var tick = 0; tick < 5; tick++)
            {
                proxy.TakeCalls();
                if (await ticker.TickAsync(default) is not null)
                    throw new InvalidOperationException("The tick found work.");
                most = Math.Max(most, proxy.TakeCalls().Count);
            }

            score.AtMost($"after {files:N0} files", most, 10, "calls");
        }
    }
}
