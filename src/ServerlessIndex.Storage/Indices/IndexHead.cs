using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Storage.Indices;

/// <summary>Where an index stands. It is the one thing about an index that changes, and replacing it is what commits a step.</summary>
internal sealed record IndexHead
{
    /// <summary>Counts the commits that added or replaced days.</summary>
    public long Sequence { get; init; }

    /// <summary>The data version whose changes to published days have all been dealt with.</summary>
    public string? Data { get; init; }

    /// <summary>A data version that every later step must see, even one whose run pinned an older one.</summary>
    public string? Required { get; init; }

    /// <summary>The newest catalog that a run has used, so that a slower run with an older one does not go back to it.</summary>
    public string? Catalog { get; init; }

    /// <summary>The latest day that was ever committed, though it may since have been withdrawn.</summary>
    public DateOnly? Furthest { get; init; }

    /// <summary>The latest segments, oldest first.</summary>
    public IReadOnlyList<SegmentRef> Recent { get; init; } = [];

    /// <summary>The hash of the <see cref="ArchivePage"/> before <see cref="Recent"/>.</summary>
    public string? Archive { get; init; }

    /// <summary>In order of effective date.</summary>
    public IReadOnlyList<ReviewRef> Reviews { get; init; } = [];

    /// <summary>What has been committed but may not have reached readers yet. Nothing more is committed until it has.</summary>
    public Outbox? Outbox { get; init; }

    /// <summary>Null until a day calls for files.</summary>
    public DailyFileState? Files { get; init; }

    public IndexStatus Status { get; init; } = new(Standing.Waiting, "It has not been run yet.");

    /// <summary>Errors too old to restate unasked. Published days do not reflect them.</summary>
    public IReadOnlyList<Correction> Corrections { get; init; } = [];

    /// <summary>The latest restatements, oldest first, for the series derived from this index to follow.</summary>
    public IReadOnlyList<Restatement> Restatements { get; init; } = [];

    /// <summary>For a derived series, its underlying's <see cref="Sequence"/> when it last followed its restatements.</summary>
    public long UnderlyingSequence { get; init; }

    /// <summary>The latest day that has been committed.</summary>
    public DateOnly? Through => Recent.Count == 0 ? null : Recent[^1].Last;
}

internal enum Standing
{
    /// <summary>Published as far as the data goes.</summary>
    Published,

    /// <summary>For data, for an approval or for another index.</summary>
    Waiting,

    /// <summary>The data is hard to believe.</summary>
    Held,

    Failed,
}

/// <param name="Message">Why it is not published further, and the way out.</param>
internal sealed record IndexStatus(Standing Standing, string? Message = null)
{
    /// <summary>The day that it is stuck on.</summary>
    public DateOnly? Date { get; init; }

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Whether that day's cut-off time has passed.</summary>
    public bool Late { get; init; }
}

/// <summary>A stored review. The strings are hashes.</summary>
/// <param name="Selected">The review as it was selected.</param>
/// <param name="Data">The data version that its latest step read.</param>
internal sealed record ReviewRef(ReviewDates Dates, string Selected, string Definition, string? Data)
{
    /// <summary>The review with its weights and index shares.</summary>
    public string? Fixed { get; init; }

    /// <summary>The parent's review that <see cref="Selected"/> was made from.</summary>
    public string? ParentSelected { get; init; }

    /// <summary>The parent's review that <see cref="Fixed"/> was made from.</summary>
    public string? ParentFixed { get; init; }

    /// <summary>Whether a published day rests on it. It is then never run again.</summary>
    public bool Applied { get; init; }

    /// <summary>How it would have come out on data corrected since it took effect. Null if no differently.</summary>
    public string? WouldDiffer { get; init; }
}

/// <param name="From">The first day to write.</param>
/// <param name="Revises">The last day that was published before, when published days have been replaced.</param>
/// <param name="Notice">The hash of the restatement's <see cref="Indices.Notice"/>.</param>
internal sealed record Outbox(DateOnly From, string RunId, DateOnly? Revises = null, string? Notice = null);

/// <param name="From">The first day that was calculated again.</param>
/// <param name="Notice">The hash of its <see cref="Indices.Notice"/>.</param>
internal sealed record Restatement(long Sequence, DateOnly From, string Notice);
