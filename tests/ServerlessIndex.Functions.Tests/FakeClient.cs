using System.Text.Json;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Functions.Tests;

/// <summary>Stands for the Functions host's end of the task hub. An orchestration stays pending until <see cref="WorkAsync"/>.</summary>
internal sealed class FakeClient() : DurableTaskClient("fake")
{
    public Dictionary<string, OrchestrationMetadata> Instances { get; } = [];

    public List<string> Events { get; } = [];

    public PurgeInstancesFilter? Purged { get; private set; }

    public async Task WorkAsync(Func<OrchestrationMetadata, Task<RunReport>> run)
    {
        foreach (var instance in Instances.Values.Where(instance => instance.RuntimeStatus == OrchestrationRuntimeStatus.Pending).ToList())
        {
            Instances[instance.InstanceId] = new(instance.Name, instance.InstanceId)
            {
                RuntimeStatus = OrchestrationRuntimeStatus.Completed,
                SerializedOutput = JsonSerializer.Serialize(await run(instance), Registry.Json),
            };
        }
    }

    public override Task<string> ScheduleNewOrchestrationInstanceAsync(
        TaskName orchestratorName,
        object? input = null,
        StartOrchestrationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var id = options!.InstanceId!;
        Instances[id] = new(orchestratorName, id)
        {
            RuntimeStatus = OrchestrationRuntimeStatus.Pending,
            SerializedInput = JsonSerializer.Serialize(input, Registry.Json),
        };
        return Task.FromResult(id);
    }

    public override Task<OrchestrationMetadata?> GetInstancesAsync(
        string instanceId,
        bool getInputsAndOutputs = false,
        CancellationToken cancellation = default
    ) => Task.FromResult(Instances.GetValueOrDefault(instanceId));

    public override AsyncPageable<OrchestrationMetadata> GetAllInstancesAsync(OrchestrationQuery? filter = null) =>
        Pageable.Create(
            (_, _) =>
                Task.FromResult(
                    new Page<OrchestrationMetadata>([
                        .. Instances.Values.Where(instance =>
                            instance.InstanceId.StartsWith(filter!.InstanceIdPrefix!, StringComparison.Ordinal)
                        ),
                    ])
                )
        );

    public override Task RaiseEventAsync(
        string instanceId,
        string eventName,
        object? eventPayload = null,
        CancellationToken cancellation = default
    )
    {
        Events.Add($"{instanceId} {eventName}");
        return Task.CompletedTask;
    }

    public override Task<PurgeResult> PurgeAllInstancesAsync(
        PurgeInstancesFilter filter,
        PurgeInstanceOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        Purged = filter;
        return Task.FromResult(new PurgeResult(0));
    }

    public override Task<OrchestrationMetadata> WaitForInstanceStartAsync(
        string instanceId,
        bool getInputsAndOutputs = false,
        CancellationToken cancellation = default
    ) => throw new NotSupportedException();

    public override Task<OrchestrationMetadata> WaitForInstanceCompletionAsync(
        string instanceId,
        bool getInputsAndOutputs = false,
        CancellationToken cancellation = default
    ) => throw new NotSupportedException();

    public override Task SuspendInstanceAsync(string instanceId, string? reason = null, CancellationToken cancellation = default) =>
        throw new NotSupportedException();

    public override Task ResumeInstanceAsync(string instanceId, string? reason = null, CancellationToken cancellation = default) =>
        throw new NotSupportedException();

    public override ValueTask DisposeAsync() => default;
}
