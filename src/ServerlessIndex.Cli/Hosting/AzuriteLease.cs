using System.Globalization;
using System.IO.Pipes;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>A connection to <c>supervisor.mjs</c>, which keeps Azurite running while any is open.</summary>
internal sealed class AzuriteLease(NamedPipeClientStream pipe, int port)
{
    private const int LongestSocketPath = 100;

    public int Port => port;

    /// <summary>Joins the Azurite that serves a folder, waiting if it is still starting. Null if there is none.</summary>
    public static async Task<AzuriteLease?> TryTakeAsync(string folder, CancellationToken cancellation)
    {
        var pipe = new NamedPipeClientStream(".", PipeName(folder), PipeDirection.InOut, PipeOptions.Asynchronous);
        AzuriteLease? lease = null;
        try
        {
            await pipe.ConnectAsync(timeout: OperatingSystem.IsWindows() ? 200 : 0, cancellation);
            using var reader = new StreamReader(pipe, leaveOpen: true);
            if (await reader.ReadLineAsync(cancellation) is { } line)
                lease = new AzuriteLease(pipe, int.Parse(line, CultureInfo.InvariantCulture));
        }
        catch (Exception error) when (error is TimeoutException or IOException or SocketException)
        {
            // Nothing listens, or what did has just stopped.
        }
        finally
        {
            if (lease is null)
                await pipe.DisposeAsync();
        }
        return lease;
    }

    /// <summary>Starts Azurite on a folder that none serves.</summary>
    public static async Task<AzuriteLease> StartAsync(AzuriteSettings settings, Action<string> progress, CancellationToken cancellation)
    {
        var script = await AzuriteInstaller.EnsureAsync(settings, progress, cancellation);
        var control = OperatingSystem.IsWindows() ? $@"\\.\pipe\{PipeName(settings.Folder)}" : PipeName(settings.Folder);
        if (!OperatingSystem.IsWindows())
            File.Delete(control);

        progress($"Starting local storage in {settings.Folder}");
        string[] arguments =
        [
            script,
            "launch",
            control,
            settings.Folder,
            settings.Port.ToString(CultureInfo.InvariantCulture),
            settings.Linger.TotalMilliseconds.ToString(CultureInfo.InvariantCulture),
            settings.Discard ? "discard" : "keep",
        ];
        var accounts = string.Join(';', settings.Accounts.Prepend(LocalAzurite.Account).Select(name => $"{name}:{LocalAzurite.Key}"));
        var (_, output) = await settings.Node.NodeAsync(Path.GetDirectoryName(script)!, arguments, accounts, cancellation);
        if (await TryTakeAsync(settings.Folder, cancellation) is { } lease)
            return lease;

        var log = Path.Combine(settings.Folder, "azurite.log");
        throw new IndexException(
            $"Azurite did not start on {settings.Folder}. If a port is in use, set SINDEX_PORT; if a module is missing, delete "
                + $"{settings.Cache} to have it installed again. It said:\n{output}{(File.Exists(log) ? File.ReadAllText(log) : "")}"
        );
    }

    /// <summary>Returns once all that was written is on disk. Azurite goes on for its other users.</summary>
    public Task LeaveAsync() => EndAsync("leave\n");

    /// <summary>Returns once Azurite has saved its data and exited, whoever else uses it.</summary>
    public Task StopAsync() => EndAsync("stop\n");

    private async Task EndAsync(string request)
    {
        await using var closing = pipe;
        try
        {
            await pipe.WriteAsync(Encoding.ASCII.GetBytes(request));
            await pipe.CopyToAsync(Stream.Null);
        }
        catch (IOException)
        {
            // It has gone already.
        }
    }

    // On Unix a pipe is a socket file, whose path has to be short.
    private static string PipeName(string folder)
    {
        var name = $"sindex-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder)), 0, 8)}";
        var inFolder = Path.Combine(folder, "control");
        return OperatingSystem.IsWindows() ? name
            : Encoding.UTF8.GetByteCount(inFolder) <= LongestSocketPath ? inFolder
            : Path.Combine(Path.GetTempPath(), name);
    }
}
