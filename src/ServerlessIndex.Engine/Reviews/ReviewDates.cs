namespace ServerlessIndex.Engine.Reviews;

internal enum ReviewKind
{
    Reconstitution,
    Rebalance,
}

/// <summary>A review's dates, in order. The new basket replaces the old one after the close of <paramref name="Effective"/>.</summary>
internal sealed record ReviewDates(ReviewKind Kind, DateOnly Selection, DateOnly Weighting, DateOnly Pricing, DateOnly Effective)
{
    public DateOnly? Announcement { get; init; }

    /// <summary>The effective day that the schedule gave, when a decision has moved it.</summary>
    public DateOnly? MovedFrom { get; init; }

    /// <summary>The review that starts the index: a reconstitution with no members.</summary>
    public bool IsLaunch { get; init; }
}
