using System.Diagnostics;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>Runs the user's Node.js and npm.</summary>
/// <param name="searchPath">Folders to look in, as in the <c>PATH</c> variable.</param>
internal sealed class NodeJs(string searchPath)
{
    private const int OldestVersion = 20;

    public Task<(bool Succeeded, string Output)> NodeAsync(
        string folder,
        string[] arguments,
        string? accounts,
        CancellationToken cancellation
    )
    {
        var start = new ProcessStartInfo(Find("node", ".exe"), arguments) { WorkingDirectory = folder };
        start.Environment["AZURITE_ACCOUNTS"] = accounts;
        // With this variable, Azurite would keep blob metadata in the user's SQL database.
        start.Environment.Remove("AZURITE_DB");
        return RunAsync(start, cancellation);
    }

    public async Task<(bool Succeeded, string Output)> NpmAsync(string folder, string[] arguments, CancellationToken cancellation)
    {
        var (_, version) = await NodeAsync(folder, ["--version"], accounts: null, cancellation);
        if (Version.TryParse(version.TrimStart('v'), out var parsed) && parsed.Major < OldestVersion)
            throw Unusable($"Node.js {parsed} is too old");
        return await RunAsync(new ProcessStartInfo(Find("npm", ".cmd"), arguments) { WorkingDirectory = folder }, cancellation);
    }

    private string Find(string program, string windowsExtension) =>
        searchPath
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + windowsExtension : program))
            .FirstOrDefault(File.Exists)
        ?? throw Unusable($"'{program}' is not on the PATH");

    private static IndexException Unusable(string cause) =>
        new(
            $"Local storage runs on Node.js, and {cause}. Install Node.js {OldestVersion} or later with npm (https://nodejs.org), "
                + "or name a storage account with --connection or SINDEX_STORAGE. 'sindex backtest' needs neither."
        );

    private static async Task<(bool Succeeded, string Output)> RunAsync(ProcessStartInfo start, CancellationToken cancellation)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        process.StandardInput.Close();
        try
        {
            var output = await Task.WhenAll(
                process.StandardOutput.ReadToEndAsync(cancellation),
                process.StandardError.ReadToEndAsync(cancellation)
            );
            await process.WaitForExitAsync(cancellation);
            return (process.ExitCode == 0, string.Concat(output).Trim());
        }
        catch (OperationCanceledException)
        {
            process.Kill();
            throw;
        }
    }
}
