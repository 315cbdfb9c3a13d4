using System.Globalization;
using System.Runtime.InteropServices;
using ServerlessIndex.Benchmarks.Calculation;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Benchmarks.Pipeline;

IBenchmark[] all =
[
    new WholeBacktest(),
    new Valuation(),
    new ThousandIndices(),
    new Growth(),
    new Ingest(),
    new Evenings(),
    new WideEvening(),
    new CallsPerIndex(),
    new IdleTick(),
    new LevelsOverHttp(),
    new ScaleOut(),
];

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args.Except(all.Select(benchmark => benchmark.Name)).Any())
{
    Console.Error.WriteLine("Name any of these benchmarks, or none to run them all:");
    foreach (var benchmark in all)
        Console.Error.WriteLine($"  {benchmark.Name,-12}{benchmark.Work}");
    return 2;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores");
var score = new Scorecard(Console.Out);
foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    Console.WriteLine($"\n{benchmark.Name}: {benchmark.Work}");
    await benchmark.RunAsync(score);
}

Console.WriteLine($"\n{score.Met} targets met, {score.Missed} missed");
return 0;
