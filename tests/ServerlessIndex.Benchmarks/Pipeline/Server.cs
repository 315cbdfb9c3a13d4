using System.Diagnostics;
using System.Text.RegularExpressions;
using ServerlessIndex.Benchmarks.Harness;

namespace ServerlessIndex.Benchmarks.Pipeline;

/// <summary>A <c>sindex serve</c> process on a free loopback port, until it is disposed.</summary>
internal sealed partial class Server(Process process, Uri address) : IDisposable
{
    public Uri Address => address;

    public double ProcessorSeconds
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime.TotalSeconds;
        }
    }

    /// <param name="core">Holds the process to this one core.</param>
    public static async Task<Server> StartAsync(string connection, int? core = null)
    {
        var start = new ProcessStartInfo("dotnet", [Workspace.Sindex, "serve", "--port", "0", "--connection", connection])
        {
            RedirectStandardError = true,
        };
        if (core is not null)
            start.Environment["DOTNET_PROCESSOR_COUNT"] = "1";
        var process = Process.Start(start)!;
        if (core is not null && (OperatingSystem.IsLinux() || OperatingSystem.IsWindows()))
            process.ProcessorAffinity = (nint)1 << core.Value;
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            if (Loopback().Match(line) is not { Success: true } found)
                continue;
            _ = process.StandardError.ReadToEndAsync();
            return new Server(process, new Uri(found.Value));
        }

        throw new InvalidOperationException("sindex serve ended before it was listening.");
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Loopback();
}
