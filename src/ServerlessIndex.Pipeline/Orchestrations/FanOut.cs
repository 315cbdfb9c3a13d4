using Microsoft.DurableTask;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <summary>Consecutive indices of a run's plan.</summary>
internal sealed record Places(RunContext Run, int First, int Count);

/// <summary>Runs indices side by side, as a tree, so that no orchestration's history grows with their number.</summary>
internal sealed class FanOut : TaskOrchestrator<Places, RunReport>
{
    public const int Width = 50;

    public override Task<RunReport> RunAsync(TaskOrchestrationContext context, Places input) => OverAsync(context, input);

    public static async Task<RunReport> OverAsync(TaskOrchestrationContext context, Places places)
    {
        var size = 1;
        while (size * Width < places.Count)
            size *= Width;
        var parts = new List<Task<RunReport>>();
        for (var offset = 0; offset < places.Count; offset += size)
        {
            parts.Add(
                size == 1
                    ? context.CallSubOrchestratorAsync<RunReport>(
                        nameof(CatchUp),
                        new CatchUpState(new IndexTask(places.Run, places.First + offset))
                    )
                    : context.CallSubOrchestratorAsync<RunReport>(
                        nameof(FanOut),
                        places with
                        {
                            First = places.First + offset,
                            Count = Math.Min(size, places.Count - offset),
                        }
                    )
            );
        }

        return (await Task.WhenAll(parts)).Aggregate(new RunReport(), (all, part) => all.And(part));
    }
}
