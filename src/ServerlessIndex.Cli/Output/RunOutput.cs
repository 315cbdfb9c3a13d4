using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Cli.Output;

internal static class RunOutput
{
    /// <summary>Prints a run's report, and returns its exit code.</summary>
    public static int Report(this Terminal terminal, RunReport report, bool table = true)
    {
        var sheet = new Sheet("index", "status", "published_through", "new_days", "restated_days");
        foreach (var one in report.Indices.OrderBy(outcome => outcome.Index, StringComparer.Ordinal))
            sheet.Add(one.Index, StatusViews.Word(one.Standing), one.Through, one.DaysPublished, one.DaysRestated);
        if (table && sheet.Rows.Count > 0)
            terminal.Show(sheet);
        if (report.Error is null)
            terminal.Note(Summary(report));
        foreach (var warning in report.Warnings.Concat(report.Indices.SelectMany(Warnings)))
            terminal.Warn(warning);
        var stuck = report
            .Indices.Where(one => one.Standing is Standing.Held or Standing.Failed)
            .Select(one => $"{one.Index} {(one.Standing == Standing.Held ? "is held" : "failed")}. {one.Message}");
        foreach (var error in report.Refusals.Concat(stuck).Append(report.Error).OfType<string>())
            terminal.Error(error);
        return report.Succeeded ? Exit.Success : Exit.Fault;
    }

    private static string Summary(RunReport report)
    {
        var all = report.Published + report.Waiting + report.Held + report.Failed;
        return $"Files: {report.FilesTaken} taken in, {report.FilesRefused} refused. "
            + (
                all == 0
                    ? "No index is defined: add one with \"sindex define\"."
                    : $"Indices: {report.Published} published, {report.Waiting} waiting, {report.Held} held, {report.Failed} failed."
                        + (all > report.Indices.Count ? " \"sindex status\" lists them all." : "")
            );
    }

    private static IEnumerable<string> Warnings(IndexOutcome outcome)
    {
        if (outcome.Standing == Standing.Waiting)
            yield return $"{outcome.Index} is waiting. {outcome.Message}";
        else if (outcome.AwaitsApproval is { } effective)
            yield return $"{outcome.Index}: the review effective on {effective.Iso()} waits for: sindex approve {outcome.Index}";
        if (outcome.FilesMissing is { } problem)
            yield return $"{outcome.Index} is missing daily files. {problem}";
        if (outcome.PendingCorrections > 0)
            yield return $"{outcome.Index} has {outcome.PendingCorrections} correction(s) too old to restate unasked, waiting for a decision. \"sindex status\" gives the impact.";
        if (outcome.ReviewsInDoubt > 0)
            yield return $"{outcome.Index} has {outcome.ReviewsInDoubt} review(s) that would have differed on corrected data. \"sindex status\" says how.";
    }
}
