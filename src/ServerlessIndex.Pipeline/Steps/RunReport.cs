using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

internal sealed record PendingApproval(string Index, DateOnly Effective);

/// <summary>What a run, or a part of one, did. Its size is bounded however many indices there are.</summary>
internal sealed record RunReport
{
    private const int MostListed = 40;
    private const int LongestMessage = 600;

    /// <summary>Why the run could not do what was asked at all.</summary>
    public string? Error { get; init; }

    public int FilesTaken { get; init; }

    public int FilesRefused { get; init; }

    /// <summary>The first few refusals of vendor and definition files.</summary>
    public IReadOnlyList<string> Refusals { get; init; } = [];

    /// <summary>The first few warnings about files that were taken in.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Published { get; init; }

    public int Waiting { get; init; }

    public int Held { get; init; }

    public int Failed { get; init; }

    /// <summary>Some of the indices, those that need attention first. <c>status</c> has them all.</summary>
    public IReadOnlyList<IndexOutcome> Indices { get; init; } = [];

    public IReadOnlyList<PendingApproval> Approvals { get; init; } = [];

    public DateTimeOffset? NextCutoff { get; init; }

    /// <summary>Whether storage failed for some index, so that the same run may do better later.</summary>
    public bool Interrupted { get; init; }

    public bool Succeeded => Error is null && FilesRefused + Held + Failed == 0;

    public static string Short(string message) =>
        message.Length <= LongestMessage ? message : $"{message[..(LongestMessage - 200)]} … {message[^200..]}";

    public static RunReport Of(IndexOutcome outcome) =>
        new()
        {
            Published = outcome.Standing == Standing.Published ? 1 : 0,
            Waiting = outcome.Standing == Standing.Waiting ? 1 : 0,
            Held = outcome.Standing == Standing.Held ? 1 : 0,
            Failed = outcome.Standing == Standing.Failed ? 1 : 0,
            Indices = [outcome with { Message = outcome.Message is null ? null : Short(outcome.Message) }],
            Approvals = outcome.AwaitsApproval is { } effective ? [new PendingApproval(outcome.Index, effective)] : [],
            NextCutoff = outcome.NextCutoff,
            Interrupted = outcome.Interrupted,
        };

    /// <summary>This report with another's indices.</summary>
    public RunReport And(RunReport other) =>
        this with
        {
            Published = Published + other.Published,
            Waiting = Waiting + other.Waiting,
            Held = Held + other.Held,
            Failed = Failed + other.Failed,
            Indices =
            [
                .. Indices
                    .Concat(other.Indices)
                    .OrderByDescending(outcome =>
                        (outcome.Standing, outcome.PendingCorrections + outcome.DaysRestated > 0 || outcome.FilesMissing is not null)
                    )
                    .Take(MostListed),
            ],
            Approvals = [.. Approvals.Concat(other.Approvals).Take(MostListed)],
            NextCutoff = new[] { NextCutoff, other.NextCutoff }.Min(),
            Interrupted = Interrupted || other.Interrupted,
        };
}
