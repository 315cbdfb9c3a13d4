using Microsoft.Azure.Functions.Worker;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Functions;

/// <summary>One function for each of <see cref="Registry.Activities"/>.</summary>
internal sealed class ActivityFunctions(Services services)
{
    [Function(nameof(Ingest))]
    public Task<Intake> Ingest([ActivityTrigger] IntakeRequest input, CancellationToken cancellation) =>
        new Ingest(services).RunAsync(input, cancellation);

    [Function(nameof(PlanRun))]
    public Task<Planned> PlanRun([ActivityTrigger] PlanRequest input, CancellationToken cancellation) =>
        new PlanRun(services).RunAsync(input, cancellation);

    [Function(nameof(Calculate))]
    public Task<Progress> Calculate([ActivityTrigger] IndexTask input, CancellationToken cancellation) =>
        new Calculate(services).RunAsync(input, cancellation);

    [Function(nameof(Select))]
    public Task<IndexOutcome?> Select([ActivityTrigger] ReviewTask input, CancellationToken cancellation) =>
        new Select(services).RunAsync(input, cancellation);

    [Function(nameof(Weigh))]
    public Task<IndexOutcome?> Weigh([ActivityTrigger] ReviewTask input, CancellationToken cancellation) =>
        new Weigh(services).RunAsync(input, cancellation);

    [Function(nameof(Conclude))]
    public Task<bool> Conclude([ActivityTrigger] Conclusion input, CancellationToken cancellation) =>
        new Conclude(services).RunAsync(input, cancellation);

    [Function(nameof(RecordRebalance))]
    public Task<string?> RecordRebalance([ActivityTrigger] RebalanceRequest input, CancellationToken cancellation) =>
        new RecordRebalance(services).RunAsync(input, cancellation);

    [Function(nameof(CheckApproval))]
    public Task<bool> CheckApproval([ActivityTrigger] PendingApproval input, CancellationToken cancellation) =>
        new CheckApproval(services).RunAsync(input, cancellation);
}
