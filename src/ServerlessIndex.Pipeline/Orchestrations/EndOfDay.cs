using Microsoft.DurableTask;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <param name="Indices">Null means every index.</param>
/// <param name="To">The last day to publish.</param>
/// <param name="Scan">Whether to list the whole <c>vendor</c> container, rather than rely on events and the timer's sweep.</param>
internal sealed record RunRequest(IReadOnlyList<string>? Indices = null, DateOnly? To = null, bool Scan = true);

/// <summary>Takes in new files, pins the data and the definitions, and catches every index up, parents first.</summary>
internal sealed class EndOfDay : TaskOrchestrator<RunRequest, RunReport>
{
    private const int WarningsListed = 10;

    public override Task<RunReport> RunAsync(TaskOrchestrationContext context, RunRequest input) =>
        ReportAsync(context, input, async () => await CatchUpAsync(context, input, await IngestAsync(context, input.Scan)));

    /// <summary>Ends a run with its report, which says so if a step failed for good.</summary>
    public static async Task<RunReport> ReportAsync(
        TaskOrchestrationContext context,
        RunRequest request,
        Func<Task<(RunReport Report, RunContext? Run)>> work
    )
    {
        (RunReport Report, RunContext? Run) result;
        try
        {
            result = await work();
        }
        catch (TaskFailedException error)
        {
            result = (
                new RunReport
                {
                    Error = $"{error.TaskName} failed: {RunReport.Short(error.FailureDetails.ErrorMessage)}",
                    Interrupted = true,
                },
                null
            );
        }

        await context.RetryAsync<bool>(
            nameof(Conclude),
            new Conclusion(context.InstanceId, result.Report, request is { Indices: null, To: null } ? result.Run : null)
        );
        return result.Report;
    }

    public static async Task<RunReport> IngestAsync(TaskOrchestrationContext context, bool scan)
    {
        context.SetCustomStatus("Taking in files");
        var report = new RunReport();
        for (var first = true; ; first = false)
        {
            var batch = await context.RetryAsync<Intake>(nameof(Ingest), new IntakeRequest(context.InstanceId, first, scan));
            report = report with
            {
                Error = batch.Error,
                FilesTaken = report.FilesTaken + batch.Taken,
                FilesRefused = report.FilesRefused + batch.RefusedDefinitions.Count,
                Refusals = [.. report.Refusals, .. batch.RefusedDefinitions],
                Warnings = [.. report.Warnings.Concat(batch.Warnings).Take(WarningsListed)],
            };
            if (!batch.More)
                return report;
            context.SetCustomStatus($"Taking in files: {report.FilesTaken} so far");
        }
    }

    public static async Task<(RunReport, RunContext?)> CatchUpAsync(TaskOrchestrationContext context, RunRequest request, RunReport report)
    {
        if (report.Error is not null)
            return (report, null);
        var (plan, error) = await context.RetryAsync<Planned>(
            nameof(PlanRun),
            new PlanRequest(context.InstanceId, request.Indices, request.To)
        );
        if (plan is null)
            return (report with { Error = error }, null);
        report = report with { FilesRefused = report.FilesRefused + plan.RefusedFiles, Refusals = [.. report.Refusals, .. plan.Refusals] };
        var done = 0;
        foreach (var wave in plan.Waves)
        {
            context.SetCustomStatus($"Calculating: {done} of {plan.Waves.Sum()} indices done");
            report = report.And(await FanOut.OverAsync(context, new Places(plan.Run, done, wave)));
            done += wave;
        }

        return (report, plan.Run);
    }
}
