using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>The local task hub, as the pipeline's operations use one.</summary>
internal sealed class LocalOrchestrations(LocalTaskHub hub) : IOrchestrations
{
    public static RunInfo Describe(HubInstance instance) =>
        new(
            instance.Id,
            instance.Name,
            instance.Status.ToString(),
            instance.IsFinished,
            new DateTimeOffset(instance.CreatedAt.Ticks, TimeSpan.Zero),
            new DateTimeOffset(instance.UpdatedAt.Ticks, TimeSpan.Zero),
            instance.IsFinished ? null : instance.ReadCustomStatus<string>(),
            instance.ReadOutput<RunReport>(),
            instance.Failure
        );

    public Task StartAsync(string name, string id, object input, CancellationToken cancellation) =>
        hub.StartAsync(name, id, input, cancellation);

    public async Task<RunInfo?> GetAsync(string id, CancellationToken cancellation) =>
        await hub.GetAsync(id, cancellation) is { } instance ? Describe(instance) : null;

    public async Task<IReadOnlyList<RunInfo>> ListAsync(string prefix, CancellationToken cancellation) =>
        [.. (await hub.ListAsync(prefix, unfinishedOnly: false, cancellation)).Select(Describe)];

    public Task RaiseAsync(string id, string eventName, CancellationToken cancellation) =>
        hub.RaiseEventAsync(id, eventName, "", cancellation);

    public Task<int> PurgeAsync(DateTimeOffset before, CancellationToken cancellation) => hub.PurgeAsync(before, cancellation);
}
