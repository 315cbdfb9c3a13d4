using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Functions;

/// <summary>One function for each of <see cref="Registry.Orchestrators"/>.</summary>
internal static class OrchestrationFunctions
{
    [Function(nameof(EndOfDay))]
    public static Task<RunReport> EndOfDay([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new EndOfDay().RunAsync(context, context.GetInput<RunRequest>()!);

    [Function(nameof(Rebalance))]
    public static Task<RunReport> Rebalance([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new Rebalance().RunAsync(context, context.GetInput<RebalanceRequest>()!);

    [Function(nameof(Approval))]
    public static Task<RunReport> Approval([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new Approval().RunAsync(context, context.GetInput<PendingApproval>()!);

    [Function(nameof(FanOut))]
    public static Task<RunReport> FanOut([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new FanOut().RunAsync(context, context.GetInput<Places>()!);

    [Function(nameof(CatchUp))]
    public static Task<RunReport> CatchUp([OrchestrationTrigger] TaskOrchestrationContext context) =>
        new CatchUp().RunAsync(context, context.GetInput<CatchUpState>()!);
}
