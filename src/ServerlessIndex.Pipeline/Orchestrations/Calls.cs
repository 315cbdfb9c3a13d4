using Microsoft.DurableTask;

namespace ServerlessIndex.Pipeline.Orchestrations;

internal static class Calls
{
    /// <summary>
    /// Waits of 1, 2, 4, 8, 16 and 30 seconds. An activity throws only when something other than the data is at fault, so every
    /// failure is worth another try.
    /// </summary>
    private static readonly TaskOptions Retrying = TaskOptions.FromRetryPolicy(
        new RetryPolicy(maxNumberOfAttempts: 7, TimeSpan.FromSeconds(1), backoffCoefficient: 2, maxRetryInterval: TimeSpan.FromSeconds(30))
    );

    public static Task<T> RetryAsync<T>(this TaskOrchestrationContext context, string activity, object input) =>
        context.CallActivityAsync<T>(activity, input, Retrying);
}
