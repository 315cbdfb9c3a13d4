using System.Text.Json;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Functions;

/// <summary>The Functions host's task hub, as the pipeline's operations use one.</summary>
internal sealed class DurableOrchestrations : IOrchestrations
{
    private static readonly OrchestrationRuntimeStatus[] Finished =
    [
        OrchestrationRuntimeStatus.Completed,
        OrchestrationRuntimeStatus.Failed,
        OrchestrationRuntimeStatus.Terminated,
    ];

    private volatile DurableTaskClient? latest;

    private DurableTaskClient Client => latest ?? throw new InvalidOperationException("No function has been given a client yet.");

    /// <summary>Only an invocation is given a client. They all reach the one hub, so the latest serves.</summary>
    public DurableOrchestrations Through(DurableTaskClient client)
    {
        latest = client;
        return this;
    }

    public async Task StartAsync(string name, string id, object input, CancellationToken cancellation)
    {
        if (await GetAsync(id, cancellation) is { IsFinished: false })
            return;
        try
        {
            await Client.ScheduleNewOrchestrationInstanceAsync(name, input, new StartOrchestrationOptions(id), cancellation);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // The host's versions differ in how they say that someone else has just started it.
            if (await GetAsync(id, cancellation) is not { IsFinished: false })
                throw;
        }
    }

    public async Task<RunInfo?> GetAsync(string id, CancellationToken cancellation) =>
        await Client.GetInstanceAsync(id, getInputsAndOutputs: true, cancellation) is { } instance ? Describe(instance) : null;

    public async Task<IReadOnlyList<RunInfo>> ListAsync(string prefix, CancellationToken cancellation) =>
        await Client
            .GetAllInstancesAsync(new OrchestrationQuery(InstanceIdPrefix: prefix, FetchInputsAndOutputs: true))
            .Select(Describe)
            .OrderByDescending(run => run.StartedAt)
            .ToListAsync(cancellation);

    public Task RaiseAsync(string id, string eventName, CancellationToken cancellation) =>
        Client.RaiseEventAsync(id, eventName, "", cancellation);

    public async Task<int> PurgeAsync(DateTimeOffset before, CancellationToken cancellation) =>
        (
            await Client.PurgeAllInstancesAsync(new PurgeInstancesFilter(DateTimeOffset.UnixEpoch, before, Finished), cancellation)
        ).PurgedInstanceCount;

    private static RunInfo Describe(OrchestrationMetadata instance)
    {
        var (status, finished) = (instance.RuntimeStatus, Finished.Contains(instance.RuntimeStatus));
        var completed = status == OrchestrationRuntimeStatus.Completed;
        return new RunInfo(
            instance.InstanceId,
            instance.Name,
            status.ToString(),
            finished,
            instance.CreatedAt,
            instance.LastUpdatedAt,
            finished ? null : Read<string>(instance.SerializedCustomStatus),
            completed ? Read<RunReport>(instance.SerializedOutput) : null,
            finished && !completed ? instance.FailureDetails?.ErrorMessage ?? instance.SerializedOutput ?? status.ToString() : null
        );
    }

    private static T? Read<T>(string? json) => string.IsNullOrEmpty(json) ? default : JsonSerializer.Deserialize<T>(json, Registry.Json);
}
