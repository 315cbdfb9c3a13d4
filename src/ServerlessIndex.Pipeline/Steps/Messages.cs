using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>What a run has pinned. Messages carry these references, never baskets or prices.</summary>
/// <param name="Plan">The hash of the run's list of indices.</param>
internal sealed record RunContext(string RunId, string? Data, string? Catalog, string Plan, DateOnly? To);

/// <summary>One index of a run, by its place in the plan.</summary>
internal sealed record IndexTask(RunContext Run, int Place);

/// <param name="Definition">The hash of the version that the review is run under.</param>
internal sealed record ReviewStep(DateOnly Effective, string Definition, bool Select, bool Weigh);

internal sealed record ReviewTask(IndexTask Index, ReviewStep Step);

/// <summary>Where a run left an index.</summary>
internal sealed record IndexOutcome(string Index, Standing Standing, DateOnly? Through, string? Message = null)
{
    public int DaysPublished { get; init; }

    public int DaysRestated { get; init; }

    public int PendingCorrections { get; init; }

    /// <summary>Reviews that have taken effect, and that this run's data shows would have come out differently.</summary>
    public int ReviewsInDoubt { get; init; }

    /// <summary>The effective day of the next review that waits for an approval.</summary>
    public DateOnly? AwaitsApproval { get; init; }

    /// <summary>When the clock alone may next change this outcome.</summary>
    public DateTimeOffset? NextCutoff { get; init; }

    /// <summary>Why a daily file of its latest day is missing.</summary>
    public string? FilesMissing { get; init; }

    /// <summary>Whether storage failed, so that the same run may succeed later.</summary>
    public bool Interrupted { get; init; }
}

/// <summary>What one calculation step did, and what has to happen before the next.</summary>
/// <param name="More">Whether it stopped with days still to calculate.</param>
internal sealed record Progress(IndexOutcome Outcome, ReviewStep? Review = null, bool More = false);
