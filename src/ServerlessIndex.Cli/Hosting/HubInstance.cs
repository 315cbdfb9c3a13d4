using DurableTask.Core;
using Microsoft.DurableTask;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>What the task hub knows of one orchestration. Times are UTC, and payloads are as the converter wrote them.</summary>
internal sealed class HubInstance(OrchestrationState state, DataConverter converter)
{
    public string Id => state.OrchestrationInstance.InstanceId;

    public string Name => state.Name;

    public OrchestrationStatus Status => state.OrchestrationStatus;

    public bool IsFinished => !LocalTaskHub.Unfinished.Contains(Status);

    public DateTime CreatedAt => state.CreatedTime;

    public DateTime UpdatedAt => state.LastUpdatedTime;

    public string? Input => state.Input;

    public string? CustomStatus => state.Status;

    public string? Output => Status == OrchestrationStatus.Completed ? state.Output : null;

    /// <summary>Why it ended without completing.</summary>
    public string? Failure =>
        IsFinished && Status != OrchestrationStatus.Completed
            ? state.FailureDetails?.ErrorMessage ?? state.Output ?? Status.ToString()
            : null;

    public T? ReadOutput<T>() => converter.Deserialize<T>(Output);

    public T? ReadCustomStatus<T>() => converter.Deserialize<T>(CustomStatus);
}
