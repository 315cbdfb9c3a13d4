using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <summary>An orchestration as the task hub knows it.</summary>
/// <param name="Status">Pending, Running, Completed, Failed or Terminated.</param>
/// <param name="Stage">What it is doing, in words.</param>
/// <param name="Failure">Why it ended without a report.</param>
internal sealed record RunInfo(
    string Id,
    string Name,
    string Status,
    bool IsFinished,
    DateTimeOffset StartedAt,
    DateTimeOffset UpdatedAt,
    string? Stage,
    RunReport? Report,
    string? Failure
);

/// <summary>The task hub, as either host reaches it.</summary>
internal interface IOrchestrations
{
    /// <summary>Does nothing if an orchestration with this id is unfinished.</summary>
    Task StartAsync(string name, string id, object input, CancellationToken cancellation);

    Task<RunInfo?> GetAsync(string id, CancellationToken cancellation);

    /// <summary>Those whose ids have a prefix, newest first.</summary>
    Task<IReadOnlyList<RunInfo>> ListAsync(string prefix, CancellationToken cancellation);

    Task RaiseAsync(string id, string eventName, CancellationToken cancellation);

    /// <summary>Deletes the history of finished orchestrations that began before a time, and counts them.</summary>
    Task<int> PurgeAsync(DateTimeOffset before, CancellationToken cancellation);
}
