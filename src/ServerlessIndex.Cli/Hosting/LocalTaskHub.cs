using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.Exceptions;
using DurableTask.Core.History;
using DurableTask.Core.Query;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>The task hub of a storage account, from this process: a client of it and, once started, one of its workers.</summary>
internal sealed class LocalTaskHub(
    string connection,
    ILoggerFactory logging,
    DataConverter converter,
    IReadOnlyDictionary<string, ITaskOrchestrator> orchestrators,
    IReadOnlyDictionary<string, ITaskActivity> activities
) : IAsyncDisposable
{
    public static readonly IReadOnlyList<OrchestrationStatus> Unfinished =
    [
        OrchestrationStatus.Pending,
        OrchestrationStatus.Running,
        OrchestrationStatus.ContinuedAsNew,
        OrchestrationStatus.Suspended,
    ];

    // If storage does not answer by then, the leases are left to expire as after a kill.
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(6);

    private readonly StartGate startGate = new();
    private readonly Lock gate = new();
    private Task<AzureStorageOrchestrationService>? opening;
    private Task<TaskHubWorker>? working;

    /// <summary>Runs the hub's work in this process until it is disposed. A second call does nothing more.</summary>
    public Task StartWorkerAsync(CancellationToken cancellation = default)
    {
        lock (gate)
            return (working ??= Task.Run(WorkAsync, CancellationToken.None)).WaitAsync(cancellation);
    }

    /// <returns>False if an orchestration with this id has not finished, which is then left as it is. A finished id runs again.</returns>
    public async Task<bool> StartAsync(string name, string instanceId, object? input, CancellationToken cancellation = default)
    {
        if (!IsInstanceId(instanceId))
            throw new ArgumentException("An instance id has 1 to 100 characters, no leading @ and none of / \\ # ?", nameof(instanceId));
        var service = await OpenAsync(cancellation);
        var instance = new OrchestrationInstance { InstanceId = instanceId, ExecutionId = Guid.NewGuid().ToString("N") };
        var started = new ExecutionStartedEvent(-1, converter.Serialize(input))
        {
            Name = name,
            Version = "",
            OrchestrationInstance = instance,
        };
        var message = new TaskMessage { OrchestrationInstance = instance, Event = started };
        try
        {
            await startGate.PassAsync(() => service.CreateTaskOrchestrationAsync(message, [.. Unfinished])).WaitAsync(cancellation);
            return true;
        }
        catch (OrchestrationAlreadyExistsException)
        {
            return false;
        }
    }

    /// <returns>Null if the hub has no such orchestration.</returns>
    public async Task<HubInstance?> GetAsync(string instanceId, CancellationToken cancellation = default)
    {
        if (!IsInstanceId(instanceId))
            return null;
        var service = await OpenAsync(cancellation);
        var state = await service.GetOrchestrationStateAsync(instanceId, executionId: null).WaitAsync(cancellation);
        return state is null ? null : new HubInstance(state, converter);
    }

    /// <summary>Waits until an orchestration has finished, well or badly. Cancelling leaves it running.</summary>
    public Task<HubInstance> WaitAsync(string instanceId, CancellationToken cancellation = default) =>
        WaitAsync(instanceId, _ => { }, cancellation);

    /// <param name="progress">Called whenever an unfinished orchestration's custom status is seen to have changed.</param>
    public async Task<HubInstance> WaitAsync(string instanceId, Action<HubInstance> progress, CancellationToken cancellation = default)
    {
        string? reported = null;
        for (var pause = 20; ; pause = Math.Min(pause + 5, 200))
        {
            var instance = await GetAsync(instanceId, cancellation) ?? throw new IndexException($"There is no run \"{instanceId}\".");
            if (instance.IsFinished)
                return instance;
            if (instance.CustomStatus != reported)
                progress(instance);
            reported = instance.CustomStatus;
            await Task.Delay(pause, cancellation);
        }
    }

    /// <returns>False if no unfinished orchestration has this id: the engine would drop the event without a word.</returns>
    public async Task<bool> RaiseEventAsync(string instanceId, string eventName, object? payload, CancellationToken cancellation = default)
    {
        if (await GetAsync(instanceId, cancellation) is not { IsFinished: false })
            return false;
        var service = await OpenAsync(cancellation);
        var message = new TaskMessage
        {
            OrchestrationInstance = new OrchestrationInstance { InstanceId = instanceId },
            Event = new EventRaisedEvent(-1, converter.Serialize(payload)) { Name = eventName },
        };
        await service.SendTaskOrchestrationMessageAsync(message).WaitAsync(cancellation);
        return true;
    }

    /// <summary>Orchestrations whose ids start with a prefix, sub-orchestrations too, newest first.</summary>
    public async Task<IReadOnlyList<HubInstance>> ListAsync(
        string idPrefix = "",
        bool unfinishedOnly = false,
        CancellationToken cancellation = default
    )
    {
        if (idPrefix != "" && !IsInstanceId(idPrefix))
            return [];
        var service = await OpenAsync(cancellation);
        var query = new OrchestrationQuery
        {
            InstanceIdPrefix = idPrefix,
            RuntimeStatus = unfinishedOnly ? [.. Unfinished] : null,
            PageSize = 1000,
        };
        List<OrchestrationState> found = [];
        do
        {
            var page = await service.GetOrchestrationWithQueryAsync(query, cancellation);
            found.AddRange(page.OrchestrationState);
            query.ContinuationToken = page.ContinuationToken;
        } while (query.ContinuationToken is not null);
        return [.. found.OrderByDescending(state => state.CreatedTime).Select(state => new HubInstance(state, converter))];
    }

    /// <summary>Deletes the history of finished orchestrations that were created before a time, and counts them.</summary>
    public async Task<int> PurgeAsync(DateTimeOffset createdBefore, CancellationToken cancellation = default)
    {
        var service = await OpenAsync(cancellation);
        var finished = Enum.GetValues<OrchestrationStatus>().Except(Unfinished);
        var purge = service.PurgeInstanceHistoryAsync(DateTime.UnixEpoch, createdBefore.UtcDateTime, finished);
        return (await purge.WaitAsync(cancellation)).InstancesDeleted;
    }

    /// <summary>Stops the worker. Unfinished orchestrations stay in the hub for the next one.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref working, null) is { } worker)
            await StopAsync(worker).WaitAsync(LongestStop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // Unforced, the dispatchers would look once a second for eight seconds to see if they are idle. The service waits for them instead.
    private static async Task StopAsync(Task<TaskHubWorker> worker) => await (await worker).StopAsync(isForced: true);

    private static bool IsInstanceId(string id) =>
        id.Length is > 0 and <= 100 && id[0] != '@' && !id.Any(letter => char.IsControl(letter) || letter is '/' or '\\' or '#' or '?');

    private async Task<TaskHubWorker> WorkAsync()
    {
        // Activities that compute hold their threads, and a lease that waits for the pool to grow is lost.
        ThreadPool.GetMinThreads(out var threads, out var completionPorts);
        ThreadPool.SetMinThreads(Math.Max(threads, HubSettings.ConcurrentActivities + Environment.ProcessorCount + 2), completionPorts);

        var service = new PromptOrchestrationService(await OpenAsync(CancellationToken.None));
        return await HubWorker.Create(service, logging, converter, orchestrators, activities).StartAsync();
    }

    private Task<AzureStorageOrchestrationService> OpenAsync(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (opening is null or { IsFaulted: true })
                opening = Task.Run(ConnectAsync, CancellationToken.None);
            return opening.WaitAsync(cancellation);
        }
    }

    private async Task<AzureStorageOrchestrationService> ConnectAsync()
    {
        var partitions = await HubSettings.CountPartitionsAsync(connection);
        var service = new AzureStorageOrchestrationService(HubSettings.For(connection, partitions, startGate, logging));
        await service.CreateIfNotExistsAsync();
        return service;
    }
}
