using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

internal sealed class Evenings : IBenchmark
{
    // A quarter, so that both stretches have the same mix of days of the month, and one review each.
    private const int Measured = 63;

    public string Name => "evenings";

    public string Work =>
        "storage calls and bytes read by an evening's run of 500 names, on day 250 and on day 2,500, each by a cold worker";

    public async Task RunAsync(Scorecard score)
    {
        var (early, late) = (await CostsAsync(250), await CostsAsync(2500));
        foreach (
            var (what, pick) in new (string, Func<List<Cost>, IEnumerable<Cost>>)[]
            {
                ("that evening", costs => [costs[^1]]),
                ("mean of the quarter to it", costs => costs),
            }
        )
        {
            var (calls, bytes) = (pick(early).Average(cost => cost.Calls), pick(early).Average(cost => cost.BytesRead));
            score.Figure($"day 250, {what}: calls", calls, "");
            score.Figure($"day 250, {what}: read", bytes / 1e3, "kB");
            score.AtMost($"day 2,500, {what}: calls", pick(late).Average(cost => cost.Calls) / calls, 1.2);
            score.AtMost($"day 2,500, {what}: read", pick(late).Average(cost => cost.BytesRead) / bytes, 1.2);
        }

        score.Figure("day 2,500, mean of the quarter to it: written", late.Average(cost => cost.BytesWritten) / 1e3, "kB");
    }

    private static async Task<List<Cost>> CostsAsync(int day)
    {
        var (desk, costs) = (await Desk.OpenAsync(), new List<Cost>());
        await using var proxy = await FaultProxy.StartAsync(desk.Connection);
        await desk.DefineAsync("snetwork-us");
        foreach (var (at, stretch) in new SeededMarket(500, day).Stretches(day - Measured, 1).Index())
        {
            await desk.DropAsync(stretch.Files);
            var report = await (at == 0 ? desk : new Desk(proxy.ConnectionString)).RunAsync(new RunRequest(Scan: false));
            if (report.Indices[0].Through != stretch.Last)
                throw new InvalidOperationException(report.Indices[0].Message);
            if (proxy.TakeCalls() is { Count: > 0 } calls)
                costs.Add(new Cost(calls.Count, calls.Sum(call => call.BytesRead), calls.Sum(call => call.BytesWritten)));
        }

        return costs;
    }

    private sealed record Cost(int Calls, long BytesRead, long BytesWritten);
}
