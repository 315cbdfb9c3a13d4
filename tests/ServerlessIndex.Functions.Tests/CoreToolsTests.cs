using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ServerlessIndex.Testing;
using ServerlessIndex.Web;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Functions.Tests;

public sealed class CoreToolsTests
{
    [Fact]
    public async Task The_real_host_takes_a_run_from_http_to_published_levels()
    {
        var func = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                (OperatingSystem.IsWindows() ? ["func.exe", "func.cmd"] : new[] { "func" }).Select(name => Path.Combine(folder, name))
            )
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(func is null, "Azure Functions Core Tools is not installed: there is no \"func\" on the PATH.");
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(Duo);
        await desk.DropAsync(Securities, Basket, Prices(1, 5, day => (49 + day, 50, 40)));
        var (port, key) = (FreePort(), Guid.NewGuid().ToString("N"));
        var start = new ProcessStartInfo(func, ["start", "--no-build", "--port", $"{port}"]) { WorkingDirectory = Checkout.App };
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("APPLICATIONINSIGHTS", StringComparison.Ordinal)
                    || name.StartsWith(AppSettings.Storage, StringComparison.Ordinal)
                )
                .ToList()
        )
            start.Environment.Remove(name);
        (start.Environment["FUNCTIONS_WORKER_RUNTIME"], start.Environment["FUNCTIONS_CORE_TOOLS_TELEMETRY_OPTOUT"]) = (
            "dotnet-isolated",
            "1"
        );
        (start.Environment[AppSettings.Storage], start.Environment[AppSettings.Schedule], start.Environment[WebAccess.OperatorSetting]) = (
            desk.Connection,
            "0 0 0 1 1 *",
            key
        );
        using var host = Process.Start(start)!;
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
            using var http = new HttpClient
            {
                BaseAddress = new Uri($"http://127.0.0.1:{port}"),
                DefaultRequestHeaders = { { WebAccess.KeyHeader, key } },
            };
            while (!await IsUpAsync(http, patience.Token))
            {
                Assert.False(host.HasExited, "func has stopped. Its output is above.");
                await Task.Delay(500, patience.Token);
            }

            using var started = await http.PostAsync("/api/runs", null, patience.Token);
            Assert.Equal(HttpStatusCode.Accepted, started.StatusCode);
            while (!(bool)JsonNode.Parse(await http.GetStringAsync(started.Headers.Location, patience.Token))!["finished"]!)
                await Task.Delay(500, patience.Token);
            Assert.Equal([100m, 103m, 104m], await desk.LevelsAsync("duo"));
        }
        finally
        {
            host.Kill(entireProcessTree: true);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task<bool> IsUpAsync(HttpClient http, CancellationToken cancellation)
    {
        try
        {
            using var reply = await http.GetAsync("/api/health", cancellation);
            return reply.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
