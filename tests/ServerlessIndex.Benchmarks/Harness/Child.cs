using System.Diagnostics;

namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>What a process took, from its start to its exit.</summary>
/// <param name="ProcessorSeconds">As last sampled, so up to 20 ms short.</param>
/// <param name="Megabytes">The peak working set, as last sampled.</param>
internal sealed record Usage(double Seconds, double ProcessorSeconds, double Megabytes, string Output)
{
    public static Usage Median(IReadOnlyCollection<Usage> runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);
}

/// <summary>Runs and measures another process.</summary>
internal static class Child
{
    /// <param name="core">Holds the process to this one core.</param>
    public static Usage Sindex(IEnumerable<string> arguments, int? core = null, string? folder = null) =>
        Run("dotnet", [Workspace.Sindex, .. arguments], core, folder);

    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static Usage Run(string program, IEnumerable<string> arguments, int? core = null, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        if (core is not null)
            start.Environment["DOTNET_PROCESSOR_COUNT"] = "1";
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        if (core is not null && (OperatingSystem.IsLinux() || OperatingSystem.IsWindows()))
            process.ProcessorAffinity = (nint)1 << core.Value;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (processor, bytes) = (TimeSpan.Zero, 0L);
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                (processor, bytes) = (process.TotalProcessorTime, Math.Max(bytes, process.PeakWorkingSet64));
            }
            catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the wait and the sample.
            }
        }

        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Usage(seconds, processor.TotalSeconds, bytes / 1e6, output.Result)
            : throw new InvalidOperationException($"{program} ended with {process.ExitCode}: {errors.Result}");
    }
}
