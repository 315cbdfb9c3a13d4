using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Orchestrations;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>What runs are doing, and what they did.</summary>
internal static class RunViews
{
    public static Sheet Runs(IEnumerable<RunInfo> runs)
    {
        var sheet = new Sheet(
            "id",
            "kind",
            "status",
            "finished",
            "succeeded",
            "started_at",
            "updated_at",
            "stage",
            "files_taken",
            "files_refused",
            "published",
            "waiting",
            "held",
            "failed",
            "error"
        );
        foreach (var run in runs)
        {
            var report = run.Report;
            sheet.Add(
                run.Id,
                run.Name,
                run.Status.ToLowerInvariant(),
                run.IsFinished,
                run.IsFinished ? report?.Succeeded == true : null,
                run.StartedAt,
                run.UpdatedAt,
                run.Stage,
                report?.FilesTaken,
                report?.FilesRefused,
                report?.Published,
                report?.Waiting,
                report?.Held,
                report?.Failed,
                report?.Error ?? run.Failure
            );
        }

        return sheet;
    }

    /// <returns>The sheets <c>run</c>, <c>indices</c> and <c>messages</c>.</returns>
    public static Dossier Run(RunInfo run)
    {
        var (indices, messages) = (
            new Sheet("index", "status", "published_through", "new_days", "restated_days", "detail"),
            new Sheet("kind", "message")
        );
        foreach (var one in run.Report?.Indices ?? [])
            indices.Add(one.Index, StatusViews.Word(one.Standing), one.Through, one.DaysPublished, one.DaysRestated, one.Message);
        foreach (var refusal in run.Report?.Refusals ?? [])
            messages.Add("refusal", refusal);
        foreach (var warning in run.Report?.Warnings ?? [])
            messages.Add("warning", warning);
        return new Dossier
        {
            { "run", Runs([run]) },
            { "indices", indices },
            { "messages", messages },
        };
    }
}
