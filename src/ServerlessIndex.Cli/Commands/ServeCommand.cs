using System.CommandLine;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The long-running local host.</summary>
internal static class ServeCommand
{
    // Local storage sends no events, so the timer is also what watches for drops.
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(2);

    public static Command Create(Terminal terminal) =>
        Session.Bind(new Command("serve", "Work on runs, watch for drops and keep the timer, until Ctrl-C"), terminal, async (_, session, cancellation) =>
        {
            session.Log.Lines = true;
            await session.Hub.StartWorkerAsync(cancellation);
            terminal.Note("Watching for drops. Ctrl-C stops.");
            var ticker = new Ticker(session.Services, session.Orchestrations);
            await Task.WhenAll(
                EveryAsync(Tick, ticker.TickAsync, session.Log, cancellation),
                EveryAsync(TimeSpan.FromDays(1), session.Runs.PurgeAsync, session.Log, cancellation));
            return Exit.Success;
        });

    /// <summary>Repeats a chore until it is cancelled. A failure is logged once, however often it recurs, and never ends the host.</summary>
    public static async Task EveryAsync(TimeSpan period, Func<CancellationToken, Task> chore, ILogger log, CancellationToken cancellation)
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
}
