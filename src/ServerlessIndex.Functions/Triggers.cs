using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Storage.Files;

namespace ServerlessIndex.Functions;

/// <summary>What the clock and the vendors' files set off.</summary>
internal sealed class Triggers(Services services, DurableOrchestrations hub, AppSettings settings, Valuer valuer)
{
    [Function(nameof(EndOfDayTimer))]
    public Task EndOfDayTimer(
        [TimerTrigger($"%{AppSettings.Schedule}%")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    ) => new Ticker(services, hub.Through(client)).TickAsync(cancellation);

    [Function(nameof(PurgeTimer))]
    public async Task PurgeTimer(
        [TimerTrigger("0 17 3 * * *")] TimerInfo timer,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        var purged = await new Runs(services, hub.Through(client)).PurgeAsync(cancellation);
        services.Log.LogInformation("Purged the history of {Count} orchestrations", purged);
    }

    /// <summary>The deployment disables it while intraday values are off, so that it costs nothing.</summary>
    [Function(nameof(IntradayTimer))]
    public Task IntradayTimer([TimerTrigger("*/5 * * * * *", UseMonitor = false)] TimerInfo timer, CancellationToken cancellation) =>
        settings.Intraday ? valuer.TickAsync(cancellation) : Task.CompletedTask;

    [Function(nameof(VendorEvent))]
    public async Task VendorEvent(
        [QueueTrigger(BlobEvents.Queue, Connection = AppSettings.Storage)] string message,
        [DurableClient] DurableTaskClient client,
        CancellationToken cancellation
    )
    {
        if (BlobEvents.NamesIn(message) is not { } names)
        {
            services.Log.LogWarning(
                "A message in {Queue} is not a blob event, and is dropped. The timer still finds every file.",
                BlobEvents.Queue
            );
            return;
        }

        await services.Store.ReadyAsync(cancellation);
        var isQuotes = names.ToLookup(VendorContainer.IsQuotes);
        foreach (var name in settings.Intraday ? isQuotes[true] : [])
            await new Quotes(services).NoticeAsync(name, cancellation);
        foreach (var name in isQuotes[false])
            await services.Store.Vendor.NoticeAsync(name, cancellation);
        if (isQuotes.Contains(false))
            await new Ticker(services, hub.Through(client)).TickAsync(cancellation);
    }
}
