using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Decides, at one moment, how far an index may be calculated and whether a calculated day may be published.</summary>
/// <param name="lastData">The last day with any price, or the underlying's last day.</param>
internal sealed class Admission(IndexDefinition index, DateOnly? lastData, DateTimeOffset now)
{
    // A cut-off publishes a day with no prices at all only in a live outage of up to this many days, never past the end of old data.
    private const int LongestOutage = 7;

    // Data that ended longer ago than this is a piece of history, and the day after it is not late.
    private const int LongestLateness = 31;
    private const int FindingsKept = 50;
    private readonly DateOnly today = DateOnly.FromDateTime(now.UtcDateTime);
    private readonly DateOnly? late = index.Publication.Cutoff?.LastPassed(now);

    public DateTimeOffset? NextCutoff => late is { } day ? index.Publication.Cutoff!.On(day.AddDays(1)) : null;

    private bool IsOverdue => index.Derivation is null && late > lastData && lastData >= today.AddDays(-LongestLateness);

    public static IndexStatus Hold(string id, IReadOnlyList<Finding> findings, string context = "") =>
        new(
            Standing.Held,
            $"{context}{Listed(findings)} Drop a corrected file, or release it with: sindex accept {id} --date {findings[0].Date.Iso()} --reason \"...\""
        )
        {
            Date = findings[0].Date,
            Findings = [.. findings.Take(FindingsKept)],
        };

    /// <summary>A day past its cut-off is tried even with no data, so that it shows as late.</summary>
    public DateOnly Limit(bool launched, DateOnly? to) =>
        new[] { launched && IsOverdue ? late : lastData ?? DateOnly.MinValue, to, today }.Min()!.Value;

    /// <summary>Returns why the day cannot be published, or null if it can.</summary>
    public IndexStatus? Refuse(Day day)
    {
        var findings = day.Findings.ToLookup(finding => finding.Kind);
        if (findings.Contains(FindingKind.Implausible))
            return Hold(index.Id, [.. findings[FindingKind.Implausible]]);
        List<Finding> awaited = [.. findings[FindingKind.Unapproved], .. CarriesOn(day.Date) ? [] : findings[FindingKind.Incomplete]];
        if (awaited.Count == 0)
            return null;
        var wayOut =
            awaited[0].Kind == FindingKind.Unapproved
                ? $"The approval is overdue. Give it with: sindex approve {index.Id} --effective {awaited[0].Subject}"
                : $"Drop the missing data, or publish on carried values with: sindex accept {index.Id} --date {day.Date.Iso()} --reason \"...\"";
        return new IndexStatus(Standing.Waiting, $"{Listed(day.Date > lastData ? awaited[..1] : awaited)} {wayOut}")
        {
            Date = day.Date,
            Findings = [.. awaited.Take(FindingsKept)],
            Late = day.Date <= late || awaited[0].Kind == FindingKind.Unapproved,
        };
    }

    /// <summary>A day that was not refused, with what it still lacks turned into warnings.</summary>
    public static Day Admit(Day day) =>
        day.Findings.All(finding => finding.Kind == FindingKind.Note)
            ? day
            : day with
            {
                Findings =
                [
                    .. day.Findings.Select(finding =>
                        finding.Kind == FindingKind.Note
                            ? finding
                            : finding with
                            {
                                Kind = FindingKind.Note,
                                Message = $"{finding.Message} Published on carried values after the cut-off.",
                            }
                    ),
                ],
            };

    private static string Listed(IReadOnlyList<Finding> findings) =>
        $"{findings[0].Date.Iso()}: {string.Join(' ', findings.Take(3).Select(finding => finding.Message))}"
        + (findings.Count > 3 ? $" There are {findings.Count - 3} more findings." : "");

    private bool CarriesOn(DateOnly day) =>
        index.Publication.Cutoff is { Publish: true }
        && day <= late
        && (day <= lastData || (day >= today.AddDays(-LongestOutage) && day <= lastData?.AddDays(LongestOutage)));
}
