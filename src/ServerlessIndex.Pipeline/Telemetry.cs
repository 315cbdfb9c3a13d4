using System.Diagnostics;
using System.Diagnostics.Metrics;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline;

/// <summary>Traces and metrics. Their tags have the names that the log's properties have, so that one query joins all three.</summary>
internal static class Telemetry
{
    public const string Name = "ServerlessIndex";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);
    private static readonly Counter<int> Published = Meter.CreateCounter<int>("sindex.days.published", "{day}");
    private static readonly Counter<int> Restated = Meter.CreateCounter<int>("sindex.days.restated", "{day}");
    private static readonly Histogram<double> Duration = Meter.CreateHistogram<double>("sindex.step.duration", "s");

    /// <summary>Traces and times one step of one index.</summary>
    /// <param name="describe">Gives the day that the step reached or was about, and its outcome if it has one.</param>
    public static async Task<T> StepAsync<T>(
        string step,
        string index,
        string runId,
        Func<Task<T>> work,
        Func<T, (DateOnly? Date, IndexOutcome? Outcome)> describe
    )
    {
        var (tags, started) = (new TagList { { "Index", index }, { "RunId", runId } }, Stopwatch.GetTimestamp());
        using var span = Source.StartActivity(step, ActivityKind.Internal, default(ActivityContext), tags);
        try
        {
            var result = await work();
            var (date, outcome) = describe(result);
            tags.Add("Date", date?.Iso());
            span?.SetTag("Date", date?.Iso()).SetTag("Standing", outcome?.Standing.ToString());
            if (outcome?.DaysPublished > 0)
                Published.Add(outcome.DaysPublished, tags);
            if (outcome?.DaysRestated > 0)
                Restated.Add(outcome.DaysRestated, tags);
            return result;
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.GetType().Name);
            throw;
        }
        finally
        {
            tags.Add("Step", step);
            Duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
        }
    }
}
