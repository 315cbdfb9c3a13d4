using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Definitions;

/// <summary>A rule that takes securities out of the running.</summary>
internal abstract record SelectionStep
{
    /// <summary>What a review's reasons call it.</summary>
    public required string Name { get; init; }

    /// <summary>Null means every review.</summary>
    public ReviewKind? At { get; init; }
}

/// <param name="When">A security of which this is false is not tested.</param>
internal sealed record Screen(Condition Require, Condition? When = null) : SelectionStep;

/// <summary>Keeps the best security of those that share a value, such as the lines of a company.</summary>
/// <param name="Memory">A member stays if it was the best on any of this many earlier selection days.</param>
internal sealed record OnePer(Measure Key, IReadOnlyList<RankKey> By, int Memory = 0) : SelectionStep;

/// <summary>Keeps the best, overall or in each group.</summary>
internal sealed record Top(Quota Quota, IReadOnlyList<RankKey> By, Measure? Within = null) : SelectionStep
{
    /// <summary>Every security down to this rank is taken.</summary>
    public RankLimit? Enter { get; init; }

    /// <summary>Members down to this rank come before the other securities that are not sure of a place.</summary>
    public RankLimit? Stay { get; init; }

    /// <summary>Every member stays, even above the quota, and others only fill what is short.</summary>
    public bool KeepMembers { get; init; }
}

/// <summary>
/// Keeps the largest until they make up a share of the total, overall or in each group. The one that crosses the line is kept.
/// </summary>
internal sealed record Coverage(decimal Share, Measure By, Measure? Within = null) : SelectionStep;

/// <summary>Later keys break ties, and the lower security id breaks the last of them.</summary>
internal sealed record RankKey(Measure Measure, bool LowestFirst = false);

/// <param name="OfQuota">Whether the amount is a share of the quota, and not a rank.</param>
internal sealed record RankLimit(decimal Amount, bool OfQuota);

internal abstract record Quota;

internal sealed record FixedQuota(int Count) : Quota;

/// <summary>A share of the securities still in the running, or of the whole universe, rounded up.</summary>
internal sealed record ShareQuota(decimal Share, bool OfUniverse) : Quota;

internal sealed record TableQuota(GroupTable Table) : Quota;
