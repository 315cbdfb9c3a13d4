using System.Diagnostics;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Failure;

/// <summary>A real <c>sindex</c> process. It is killed when it is disposed.</summary>
internal sealed class Worker : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;

    public Worker(string connection, params string[] args)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["SINDEX_STORAGE"] = connection;

        // These processes end too soon for optimised code to repay its compilation.
        start.Environment["DOTNET_TC_CallCounting"] = "0";
        process = Process.Start(start)!;
        _ = process.StandardOutput.ReadToEndAsync();
        errors = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Kills a worker as it makes one of the pipeline's own storage calls. The call is applied or not, as the dice fall.</summary>
    public static Func<StorageCall, Fault> KillAt(int call, bool applied, Func<Worker> worker, Action<StorageCall> killed) =>
        made =>
        {
            if (made.IsTaskHub || --call != 0)
                return Fault.None;
            worker().Kill();
            killed(made);
            return applied ? Fault.LostReply : Fault.ServerError;
        };

    /// <summary>Sends SIGKILL.</summary>
    public void Kill() => process.Kill();

    public async Task<(int Exit, string Errors)> WaitAsync()
    {
        // Only so that a hang fails the test. How long it takes is not what is tested.
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(4));
        return (process.ExitCode, await errors);
    }

    public async Task SucceedAsync()
    {
        var (exit, text) = await WaitAsync();
        Assert.True(exit == 0, text);
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
