using System.Globalization;
using System.Security.Cryptography;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Starts orchestrations. Each gets an id of its own: runs may overlap, and storage keeps them from harming each other.</summary>
internal sealed class Runs(Services services, IOrchestrations hub)
{
    public const string Prefix = "run-";
    private const string TimeFormat = "yyyyMMdd-HHmmss";

    /// <summary>How long a finished orchestration's history is kept. Levels and their audit trail do not depend on it.</summary>
    public static readonly TimeSpan Retention = TimeSpan.FromDays(14);

    /// <summary>When <see cref="NewId"/> made an id, to the second.</summary>
    public static DateTimeOffset TimeOf(string id) =>
        DateTimeOffset.ParseExact(
            id.AsSpan(Prefix.Length, TimeFormat.Length),
            TimeFormat,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal
        );

    public string NewId() =>
        Prefix
        + services.Clock.GetUtcNow().UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)
        + $"-{RandomNumberGenerator.GetHexString(8, lowercase: true)}";

    public Task<string> StartAsync(RunRequest request, CancellationToken cancellation) =>
        StartAsync(nameof(EndOfDay), request, cancellation);

    /// <summary>Refuses at once what it can tell is wrong. The orchestration checks again, on the files that it takes in.</summary>
    public async Task<string> StartAsync(RebalanceRequest request, CancellationToken cancellation)
    {
        Rebalances.CheckDate(await IndexHistory.LoadAsync(services.Store, request.Index, cancellation), request.Effective);
        return await StartAsync(nameof(Rebalance), request, cancellation);
    }

    /// <summary>Makes sure that an orchestration waits for each approval.</summary>
    public async Task WatchAsync(IEnumerable<PendingApproval> approvals, CancellationToken cancellation)
    {
        foreach (var approval in approvals)
            await hub.StartAsync(nameof(Approval), Approval.IdOf(approval), approval, cancellation);
    }

    /// <summary>Wakes the orchestration that waits for a recorded approval, or starts one. Returns its id.</summary>
    public async Task<string> ResumeAsync(PendingApproval approval, CancellationToken cancellation)
    {
        var id = Approval.IdOf(approval);
        if (await hub.GetAsync(id, cancellation) is { IsFinished: false })
            await hub.RaiseAsync(id, Approval.Event, cancellation);
        else
            await WatchAsync([approval], cancellation);
        return id;
    }

    public Task<int> PurgeAsync(CancellationToken cancellation) => hub.PurgeAsync(services.Clock.GetUtcNow() - Retention, cancellation);

    private async Task<string> StartAsync(string name, object input, CancellationToken cancellation)
    {
        var id = NewId();
        await hub.StartAsync(name, id, input, cancellation);
        return id;
    }
}
