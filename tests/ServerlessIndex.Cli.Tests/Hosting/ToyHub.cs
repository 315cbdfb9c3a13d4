using Microsoft.DurableTask;
using Microsoft.DurableTask.Converters;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessIndex.Cli.Hosting;

namespace ServerlessIndex.Cli.Tests.Hosting;

/// <summary>Small orchestrations over one activity, <c>Work</c>, which squares a number unless a test says otherwise.</summary>
internal static class ToyHub
{
    private static readonly TaskOptions Retries = TaskOptions.FromRetryPolicy(new RetryPolicy(3, TimeSpan.FromMilliseconds(100)));

    private static readonly Dictionary<string, ITaskOrchestrator> Orchestrators = new()
    {
        ["Once"] = new Toy<int>(async (context, number) => await context.CallActivityAsync<int>("Work", number, Retries)),
        ["FanOut"] = new Toy<int>(
            async (context, count) =>
                (
                    await Task.WhenAll(Enumerable.Range(1, count).Select(number => context.CallSubOrchestratorAsync<int>("Once", number)))
                ).Sum()
        ),
        ["Countdown"] = new Toy<int[]>(
            async (context, leftAndSum) =>
            {
                var (left, sum) = (leftAndSum[0], leftAndSum[1] + await context.CallActivityAsync<int>("Work", leftAndSum[0]));
                if (left > 1)
                    context.ContinueAsNew(new[] { left - 1, sum });
                return sum;
            }
        ),
        ["Approval"] = new Toy<string>(
            async (context, question) =>
            {
                context.SetCustomStatus("waiting");
                return question + await context.WaitForExternalEvent<string>("Answer");
            }
        ),
        ["Child"] = new Toy<string>(
            async (context, id) => await context.CallSubOrchestratorAsync<int>("Once", 1, new SubOrchestrationOptions { InstanceId = id })
        ),
        ["Family"] = new Toy<string>(
            async (context, _) => context.Parent?.InstanceId ?? await context.CallSubOrchestratorAsync<string>("Family")
        ),
    };

    public static LocalTaskHub On(string connection, Func<int, Task<int>>? work = null) =>
        new(
            connection,
            NullLoggerFactory.Instance,
            JsonDataConverter.Default,
            Orchestrators,
            new Dictionary<string, ITaskActivity> { ["Work"] = new Work(work ?? (number => Task.FromResult(number * number))) }
        );

    public static int SumOfSquares(int count) => count * (count + 1) * (2 * count + 1) / 6;

    private sealed class Toy<T>(Func<TaskOrchestrationContext, T, Task<object>> run) : TaskOrchestrator<T, object>
    {
        public override Task<object> RunAsync(TaskOrchestrationContext context, T input) => run(context, input);
    }

    private sealed class Work(Func<int, Task<int>> run) : TaskActivity<int, int>
    {
        public override Task<int> RunAsync(TaskActivityContext context, int input) => run(input);
    }
}
