using ServerlessIndex.Benchmarks.Harness;

namespace ServerlessIndex.Benchmarks.Calculation;

internal sealed class ThousandIndices : IBenchmark
{
    private const int Count = 1000;

    public string Name => "thousand";

    public string Work => "1,000 different indices of 500 names over 10 years, six series each, in one backtest";

    public Task RunAsync(Scorecard score)
    {
        var data = new SeededMarket(600, SeededMarket.TenYears).Folder();
        var folder = Workspace.Empty("definitions");
        var files = Enumerable.Range(0, Count).Select(number => $"{number}.yaml").ToArray();
        foreach (var (number, file) in files.Index())
            File.WriteAllText(Path.Combine(folder, file), Definition(number));

        // Before, between and after the long runs, since a few slow seconds here would flatter them.
        var singles = Singles();
        var all = Run(files, core: null);
        score.Figure("all, on every core", all);
        score.Figure("written", Directory.GetFiles(Path.Combine(folder, "results")).Sum(path => new FileInfo(path).Length) / 1e6, "MB");
        singles.AddRange(Singles());
        var alone = Run(files, core: 0);
        score.Figure("all, on one core", alone);
        var single = Usage.Median([.. singles, .. Singles()]);
        score.Figure("one index", single);
        Directory.Delete(folder, recursive: true);
        if (alone.Output != all.Output)
            throw new InvalidOperationException("The last levels depend on the number of cores.");
        score.AtMost("against one index", all.Seconds / single.Seconds, 100);
        score.AtLeast("every core against one", alone.Seconds / all.Seconds, 1.7);
        score.Figure("two threads against one, on bare arithmetic", Yardsticks.GainOfTwoThreads());
        score.AtMost("memory", all.Megabytes, 2000, "MB");
        return Task.CompletedTask;

        List<Usage> Singles() => [.. Enumerable.Range(0, 7).Select(_ => Run(files[..1], core: null))];

        Usage Run(string[] indices, int? core)
        {
            Workspace.Empty(Path.Combine("definitions", "results"));
            return Child.Sindex(["backtest", "--data", data, "--out", "results", "--index", .. indices], core, folder);
        }
    }

    /// <summary>Each leaves out its own slice of 600 stocks before it takes the largest 500, and has its own cap.</summary>
    private static string Definition(int number) =>
        $$"""
            id: variant-{{number}}
            name: Variant {{number}}
            extends: snetwork-us
            selection:
              - name: Outside the slice
                require:
                  any:
                    - score: { below: {{number % 900}} }
                    - score: { atLeast: {{(number % 900) + 100}} }
              - name: Largest
                top: 500
                by: marketCap
            weighting:
              by: floatCap
              basketWorth: floatCap
              limits:
                - name: Single cap
                  cap: {{1 + (number / 500m)}}%
            """;
}
