using System.CommandLine;
using System.Globalization;
using System.Net;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Storage;
using ServerlessIndex.Web;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The long-running local host.</summary>
internal static class ServeCommand
{
    public const int UsualPort = 7070;

    // Local storage sends no events, so the timer is also what watches for drops.
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(2);

    public static Command Create(Terminal terminal)
    {
        var port = new Option<int>("--port")
        {
            Description = "The port for HTTP. 0 takes any free one",
            HelpName = "N",
            DefaultValueFactory = _ => UsualPort,
        };
        var address = Options.Text(
            "--address",
            "IP",
            "The address to listen on. By default loopback; any other needs SINDEX_OPERATOR_KEY or SINDEX_READER_KEY"
        );
        var command = new Command(
            "serve",
            "Serve the console and the HTTP API, work on runs, watch for drops and keep the timer, until Ctrl-C"
        )
        {
            port,
            address,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(port) is { Tokens: [var number] } && !ushort.TryParse(number.Value, CultureInfo.InvariantCulture, out _))
                result.AddError("--port: give a number from 0 to 65535.");
            if (result.GetResult(address) is { Tokens: [var text] } && !IPAddress.TryParse(text.Value, out _))
                result.AddError("--address: give an IP address, such as 127.0.0.1.");
        });
        return Session.Bind(command, terminal, (call, session, cancellation) =>
            ServeAsync(
                new IPEndPoint(call.GetValue(address) is { } given ? IPAddress.Parse(given) : IPAddress.Loopback, call.GetValue(port)),
                session,
                terminal,
                cancellation
            )
        );
    }

    /// <summary>Repeats a chore until it is cancelled. A failure is logged once, however often it recurs, and never ends the host.</summary>
    private static async Task EveryAsync(TimeSpan period, Func<CancellationToken, Task> chore, ILogger log, CancellationToken cancellation)
    {
        for (string? failure = null; !cancellation.IsCancellationRequested;)
        {
            try
            {
                await chore(cancellation);
                failure = null;
            }
            catch (Exception error)
            {
                if (!cancellation.IsCancellationRequested && failure != Account.Describe(error))
                    log.LogError("The timer failed, and will try again. {Reason}", failure = Account.Describe(error));
            }

            await Task.Delay(period, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Looks every second, which is the shortest cadence that a definition can have.</summary>
    private static Task IntradayAsync(Session session, CancellationToken cancellation)
    {
        var (quotes, valuer, second) = (new Quotes(session.Services), new Valuer(session.Services), TimeSpan.FromSeconds(1));
        return Task.WhenAll(
            EveryAsync(second, quotes.SweepAsync, session.Log, cancellation),
            EveryAsync(second, valuer.TickAsync, session.Log, cancellation)
        );
    }

    private static async Task<int> ServeAsync(IPEndPoint endpoint, Session session, Terminal terminal, CancellationToken cancellation)
    {
        var access = WebAccess.Local(Environment.GetEnvironmentVariable, IPAddress.IsLoopback(endpoint.Address));
        await using var server = await WebServer.StartAsync(
            new WebApp(session.Services, session.Orchestrations, access),
            endpoint,
            cancellation
        );
        if (!access.LoopbackOnly)
            terminal.Warn("This is plain HTTP, so keys cross the network in the clear. Put a proxy that speaks TLS in front of it.");
        session.Log.Lines = true;
        await session.Hub.StartWorkerAsync(cancellation);
        terminal.Note($"The console is at {server.Address}{(access.NeedsKey ? ", and needs a key" : "")}");
        terminal.Note("Watching for drops. Ctrl-C stops.");
        var ticker = new Ticker(session.Services, session.Orchestrations);
        await Task.WhenAll(
            EveryAsync(Tick, ticker.TickAsync, session.Log, cancellation),
            Valuer.IsOn(Environment.GetEnvironmentVariable) ? IntradayAsync(session, cancellation) : Task.CompletedTask,
            EveryAsync(TimeSpan.FromDays(1), session.Runs.PurgeAsync, session.Log, cancellation)
        );
        return Exit.Success;
    }
}
