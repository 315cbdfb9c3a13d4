using ServerlessIndex.Benchmarks.Harness;

namespace ServerlessIndex.Benchmarks.Calculation;

internal sealed class WholeBacktest : IBenchmark
{
    public string Name => "backtest";

    public string Work => "the whole process for snetwork-us, 500 stocks over 10 years, six series";

    /// <summary>The results go to a new folder, so that the time to delete the last ones is not counted.</summary>
    public static Usage Run(string data, string index) =>
        Child.Sindex(["backtest", "--data", data, "--index", index, "--out", Workspace.Empty("results")]);

    public Task RunAsync(Scorecard score)
    {
        var data = new SeededMarket(500, SeededMarket.TenYears).Folder();
        var prices = Path.Combine(data, "prices.csv");
        var interpreter = Yardsticks.QuickestPython(prices);

        // In turns, so that whatever else the machine is doing falls on both.
        var runs = Enumerable
            .Range(0, 11)
            .Select(_ => (Ours: Run(data, "snetwork-us"), Python: Yardsticks.Python(interpreter, prices)))
            .ToList();
        var (ours, python) = (Usage.Median(runs.ConvertAll(run => run.Ours)), Usage.Median(runs.ConvertAll(run => run.Python)));
        var sep = Yardsticks.SepSeconds(prices);
        score.Figure("sindex backtest", ours);
        score.Figure("Python's csv module sums the closes", python);
        score.Figure("Sep sums the closes, warm", sep, "s");
        score.AtMost("against Python", ours.Seconds / python.Seconds, 2);
        score.Figure("against Sep", ours.Seconds / sep);
        return Task.CompletedTask;
    }
}
