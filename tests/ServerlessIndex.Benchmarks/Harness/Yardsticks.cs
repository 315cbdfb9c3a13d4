using System.Diagnostics;
using nietras.SeparatedValues;

namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>The least that anyone could do with a file of prices: read it, and add up its closes.</summary>
internal static class Yardsticks
{
    private const string Script = """
        import csv, sys
        with open(sys.argv[1], newline="") as file:
            rows = csv.reader(file)
            close = next(rows).index("close")
            print(sum(float(row[close]) for row in rows))
        """;

    public static Usage Python(string prices) => Child.Run(OperatingSystem.IsWindows() ? "python" : "python3", ["-c", Script, prices]);

    /// <summary>In this process, and the best of three, so that none of it is start-up or compilation.</summary>
    public static double SepSeconds(string prices) => Enumerable.Range(0, 3).Min(_ =>
    {
        var (clock, sum) = (Stopwatch.StartNew(), 0.0);
        using var reader = Sep.Reader().FromFile(prices);
        var close = reader.Header.IndexOf("close");
        foreach (var row in reader)
            sum += row[close].Parse<double>();
        return sum > 0 ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException($"{prices} has no closes.");
    });
}
