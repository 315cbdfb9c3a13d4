using System.Diagnostics;
using nietras.SeparatedValues;

namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>The plainest work of each kind. For a file of prices, that is to read it and add up its closes.</summary>
internal static class Yardsticks
{
    private const string Script = """
        import csv, sys
        with open(sys.argv[1], newline="") as file:
            rows = csv.reader(file)
            close = next(rows).index("close")
            print(sum(float(row[close]) for row in rows))
        """;

    public static Usage Python(string interpreter, string prices) => Child.Run(interpreter, ["-c", Script, prices]);

    /// <summary>Of those on the path. A slow build, or a version manager's wrapper round one, would flatter us.</summary>
    public static string QuickestPython(string prices) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "python.exe" : "python3"))
            .Where(File.Exists)
            .Select(found => Child.Run(found, ["-c", "import sys; print(sys.executable)"]).Output.Trim())
            .MinBy(interpreter => Python(interpreter, prices).Seconds)
        ?? throw new InvalidOperationException("This benchmark needs Python 3 on the path.");

    /// <summary>What two threads that share nothing gain over one. Virtual cores may be halves of one real core.</summary>
    public static double GainOfTwoThreads()
    {
        return 2 * Seconds(1) / Seconds(2);

        static double Seconds(int threads) =>
            Enumerable
                .Range(0, 3)
                .Min(_ =>
                {
                    var (clock, sums) = (Stopwatch.StartNew(), new decimal[threads]);
                    Parallel.For(0, threads, thread => sums[thread] = Enumerable.Range(1, 4_000_000).Sum(number => 1m / number));
                    return clock.Elapsed.TotalSeconds;
                });
    }

    /// <summary>In this process, and the best of three, so that none of it is start-up or compilation.</summary>
    public static double SepSeconds(string prices) =>
        Enumerable
            .Range(0, 3)
            .Min(_ =>
            {
                var (clock, sum) = (Stopwatch.StartNew(), 0.0);
                using var reader = Sep.Reader().FromFile(prices);
                var close = reader.Header.IndexOf("close");
                foreach (var row in reader)
                    sum += row[close].Parse<double>();
                return sum > 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException($"{prices} has no closes.");
            });
}
