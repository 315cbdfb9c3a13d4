using Microsoft.DurableTask;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <summary>Names the index in a failure, since its orchestration knows it only by its place.</summary>
internal sealed class StepFailedException(string index, Exception cause) : Exception($"[{index}] {cause.Message}", cause)
{
    public static string? IndexIn(string message) => message.Split('[', ']') is [_, var index, _, ..] ? index : null;
}

/// <summary>
/// An activity may run twice, or be killed at any point. A fault of the data is its result, because trying again would not help; it
/// throws for anything else.
/// </summary>
internal abstract class Activity<TInput, TOutput>(Services services) : TaskActivity<TInput, TOutput>
{
    protected Services Services => services;

    public override Task<TOutput> RunAsync(TaskActivityContext context, TInput input) => RunAsync(input, CancellationToken.None);

    public abstract Task<TOutput> RunAsync(TInput input, CancellationToken cancellation);

    /// <param name="review">The effective day of the review that the work is about.</param>
    protected async Task<T> ForIndexAsync<T>(
        IndexTask task,
        Func<string, Task<T>> work,
        Func<IndexOutcome, T> failed,
        DateOnly? review = null
    )
    {
        var id = new Planner(services.Store).IdOf(task);
        try
        {
            return await Telemetry.StepAsync(
                GetType().Name,
                id,
                task.Run.RunId,
                () => work(id),
                result => result is Progress step ? (step.Outcome.Through, step.Outcome) : (review, null)
            );
        }
        catch (IndexException error)
        {
            return failed(new IndexOutcome(id, Standing.Failed, null, error.Message));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new StepFailedException(id, error);
        }
    }
}
