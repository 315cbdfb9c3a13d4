using System.Diagnostics;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

internal sealed class LevelsOverHttp : IBenchmark
{
    private const int Clients = 32;

    public string Name => "http";

    public string Work => "a year of levels in six series over HTTP, 32 clients on loopback for a minute";

    public async Task RunAsync(Scorecard score)
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync("snetwork-us");
        await desk.DropAndRunAsync(new SeededMarket(50, 253).Stretches(253).Single().Files);
        using var server = await Server.StartAsync(desk.Connection);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.Address };
        const string levels = "/api/indices/snetwork-us/levels";
        score.Figure("one reply", (await client.GetByteArrayAsync(levels)).Length / 1e3, "kB");
        await LoadAsync(client, levels, TimeSpan.FromSeconds(3));

        var (health, year) = (
            await LoadAsync(client, "/api/health", TimeSpan.FromSeconds(15)),
            await LoadAsync(client, levels, TimeSpan.FromMinutes(1))
        );
        score.Figure("health", health.PerSecond, "a s");
        score.Figure("health, p99", health.P99, "ms");
        score.Figure("levels", year.PerSecond, "a s");
        score.Figure("levels, p99", year.P99, "ms");
        score.Figure("throughput against health", year.PerSecond / health.PerSecond);
        score.Figure("p99 against health", year.P99 / health.P99);
        score.AtMost("errors", health.Errors + year.Errors, 0, "");
    }

    private static async Task<(double PerSecond, double P99, int Errors)> LoadAsync(HttpClient client, string path, TimeSpan duration)
    {
        var (clock, errors) = (Stopwatch.StartNew(), 0);
        var times = await Task.WhenAll(
            Enumerable
                .Range(0, Clients)
                .Select(async _ =>
                {
                    var own = new List<double>();
                    while (clock.Elapsed < duration)
                    {
                        var started = clock.Elapsed;
                        try
                        {
                            await using var body = await client.GetStreamAsync(path);
                            await body.CopyToAsync(Stream.Null);
                        }
                        catch (Exception error) when (error is HttpRequestException or IOException or TaskCanceledException)
                        {
                            Interlocked.Increment(ref errors);
                        }

                        own.Add((clock.Elapsed - started).TotalMilliseconds);
                    }

                    return own;
                })
        );
        var sorted = times.SelectMany(own => own).Order().ToList();
        return (sorted.Count / clock.Elapsed.TotalSeconds, sorted[(int)(sorted.Count * 0.99)], errors);
    }
}
