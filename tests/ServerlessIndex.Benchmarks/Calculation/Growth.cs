using ServerlessIndex.Benchmarks.Harness;

namespace ServerlessIndex.Benchmarks.Calculation;

internal sealed class Growth : IBenchmark
{
    public string Name => "growth";

    public string Work => "a backtest of ten times the stocks, and of ten times the days";

    public Task RunAsync(Scorecard score)
    {
        var index = Path.Combine(Workspace.Empty("definitions"), "whole-market.yaml");
        File.WriteAllText(index, "id: whole-market\nextends: snetwork-us\nselection: [{ name: Largest, top: 5000, by: marketCap }]\n");
        var small = Run(500, SeededMarket.TenYears);
        foreach (
            var (what, large) in new[] { ("stocks", Run(5000, SeededMarket.TenYears)), ("days", Run(500, 10 * SeededMarket.TenYears)) }
        )
        {
            score.AtMost($"ten times the {what}: time", large.Seconds / small.Seconds, 11);
            score.AtMost($"ten times the {what}: memory", large.Megabytes / small.Megabytes, 11);
        }

        return Task.CompletedTask;

        Usage Run(int stocks, int days)
        {
            var data = new SeededMarket(stocks, days).Folder();
            var usage = Usage.Median([.. Enumerable.Range(0, 3).Select(_ => WholeBacktest.Run(data, index))]);
            score.Figure($"{stocks:N0} constituents over {days:N0} days", usage);
            return usage;
        }
    }
}
