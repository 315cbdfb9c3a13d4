using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using ServerlessIndex.Engine;
using ServerlessIndex.Web;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>The HTTP API and the console, on Kestrel.</summary>
internal sealed class WebServer(WebApplication server) : IAsyncDisposable
{
    public Uri Address => new(server.Urls.First());

    /// <summary>The builder is the empty one, so that no variable or settings file can add an address, and no request is logged.</summary>
    /// <param name="endpoint">Port 0 takes any free one.</param>
    public static async Task<WebServer> StartAsync(WebApp app, IPEndPoint endpoint, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(options =>
            {
                // Each route has its own limit on a body.
                (options.AddServerHeader, options.Limits.MaxRequestBodySize) = (false, null);
                options.Listen(endpoint);
            });
        builder
            .Services.AddSingleton<IHostLifetime, CommandLifetime>()
            .Configure<HostOptions>(options => options.ShutdownTimeout = TimeSpan.FromSeconds(5));
        var server = builder.Build();
        server.Run(app.HandleAsync);
        try
        {
            await server.StartAsync(cancellation);
            return new WebServer(server);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync();
            throw new IndexException(
                $"Cannot listen on {endpoint}: {error.GetBaseException().Message.TrimEnd('.')}. Choose another with --port or --address."
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        await server.DisposeAsync();
    }

    /// <summary>Leaves Ctrl-C to the command, which has a worker to stop too.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
