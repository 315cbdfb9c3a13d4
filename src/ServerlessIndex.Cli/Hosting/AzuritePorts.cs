using System.Net;
using System.Net.Sockets;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>Finds out what listens on the three loopback ports that Azurite needs.</summary>
internal static class AzuritePorts
{
    private const string Remedy = "set SINDEX_PORT to the first of three free ports, such as 11000.";
    private static readonly string[] Services = ["Blob", "Queue", "Table"];

    /// <summary>True if an Azurite of the user's own serves all three, false if all are free. Anything else is an error.</summary>
    public static async Task<bool> HaveUsersAzuriteAsync(AzuriteSettings settings, Action<string> progress, CancellationToken cancellation)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false });
        http.Timeout = TimeSpan.FromSeconds(3);
        var pause = TimeSpan.FromMilliseconds(250);
        Listener?[] before = [];
        for (var attempt = 0; ; attempt++)
        {
            var found = await Task.WhenAll(Services.Select((service, i) => AskAsync(http, settings.Port + i, service, cancellation)));
            if (found.All(listener => listener is null))
                return false;
            if (found.All(listener => listener is { IsAzurite: true, Folder: null }))
                return true;

            // Another home's storage holds other data and stops when its own users leave, so it is waited for and never borrowed.
            // Anything else gets a second look, in case it was storage in the act of stopping.
            var other = found.FirstOrDefault(listener => listener?.Folder is not null);
            if (other is not null && attempt == 0)
                progress($"Waiting for the local storage of {other.Folder} to leave port {other.Port}");
            if (other is not null && attempt * pause > settings.Linger * 1.5)
                throw new IndexException($"Port {other.Port} serves the storage in {other.Folder}. End what uses it, or {Remedy}");
            if (other is null && found.SequenceEqual(before))
                throw new IndexException(Fault(found, settings.Port));
            before = found;
            await Task.Delay(pause, cancellation);
        }
    }

    /// <summary>The first of three free ports, below the range from which the system gives ports to outgoing connections.</summary>
    public static int FindFree()
    {
        while (true)
        {
            var first = Random.Shared.Next(20_000, 32_000);
            if (Enumerable.Range(first, Services.Length).All(CanListen))
                return first;
        }
    }

    private static string Fault(Listener?[] found, int first) =>
        found.FirstOrDefault(listener => listener is { IsAzurite: false }) is { } stranger
            ? $"Local storage needs ports {first} to {first + 2}, and another program is using {stranger.Port}. Stop it, or {Remedy}"
            : $"An Azurite is running on some of ports {first} to {first + 2}, but sindex needs its blob, queue and table services. "
                + $"Start all three, or stop it, or {Remedy}";

    private static async Task<Listener?> AskAsync(HttpClient http, int port, string service, CancellationToken cancellation)
    {
        try
        {
            using var response = await http.GetAsync($"http://127.0.0.1:{port}/", HttpCompletionOption.ResponseHeadersRead, cancellation);
            var isAzurite = response.Headers.Server.Any(server => server.Product?.Name == $"Azurite-{service}");
            var folder = response.Headers.TryGetValues("x-sindex-folder", out var values) ? Uri.UnescapeDataString(values.First()) : null;
            return new Listener(port, isAzurite, folder);
        }
        catch (HttpRequestException error) when (error.HttpRequestError == HttpRequestError.ConnectionError)
        {
            return null;
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            return new Listener(port, IsAzurite: false, Folder: null);
        }
    }

    private static bool CanListen(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <param name="Folder">Where its data is, if sindex started it.</param>
    private sealed record Listener(int Port, bool IsAzurite, string? Folder);
}
