using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

/// <summary>Apart from <see cref="WideEvening"/>, because the proxy that counts would slow what that times.</summary>
internal sealed class CallsPerIndex : IBenchmark
{
    private const int Count = 100;

    public string Name => "calls";

    public string Work => "storage calls for each index, in one evening of 100 indices of 100 names on a cold worker";

    public async Task RunAsync(Scorecard score)
    {
        var (desk, days) = (await Desk.OpenAsync(), new SeededMarket(500, 2).Stretches(1).ToList());
        await WideEvening.PrepareAsync(desk, days[0], Count);
        await desk.DropAsync(days[1].Files);
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        await WideEvening.TimeAsync(proxy.ConnectionString, Registry.Activities(new Desk(proxy.ConnectionString).Services));
        var calls = proxy.TakeCalls();
        foreach (var kind in calls.GroupBy(call => (call.IsTaskHub, call.Service)).OrderBy(kind => kind.Key))
            score.Figure($"{(kind.Key.IsTaskHub ? "the task hub's" : "own")} {kind.Key.Service} calls", (double)kind.Count() / Count, "");
        score.Figure("written", calls.Where(call => !call.IsTaskHub).Sum(call => call.BytesWritten) / 1e3 / Count, "kB");
    }
}
