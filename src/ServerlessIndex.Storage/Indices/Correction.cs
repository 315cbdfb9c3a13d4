using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;

namespace ServerlessIndex.Storage.Indices;

/// <summary>Some of the changes from one data version to another: those dated before a day, from one file or from all.</summary>
/// <param name="Source">Null means every file.</param>
internal sealed record ChangeSet(string? From, string To, DateOnly Before, long? Source);

internal enum CorrectionState
{
    /// <summary>Waits for someone to restate it or let it stand.</summary>
    Pending,

    /// <summary>The next run restates it.</summary>
    ToRestate,

    /// <summary>Someone has decided that the published levels stand.</summary>
    Stands,

    /// <summary>It moves no published digit.</summary>
    Immaterial,
}

/// <summary>A change to facts behind published days, which those days do not reflect.</summary>
/// <param name="Id">The same in every index that the change touches.</param>
/// <param name="Through">The last day that was calculated without it. Later days have read the corrected data.</param>
/// <param name="Earliest">The earliest date of a changed fact.</param>
internal sealed record Correction(
    string Id,
    ChangeSet Changes,
    DateOnly Earliest,
    DateOnly Through,
    string Cause,
    IReadOnlyList<string> Files
)
{
    public CorrectionState State { get; init; }

    public Impact? Impact { get; init; }

    /// <summary>What the gate makes of the corrected days, or why they cannot be calculated.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public Ruling? Ruling { get; init; }
}

/// <summary>What restating would do, in the series and on the day where it would do most.</summary>
/// <param name="Days">How many published days would change, from <paramref name="First"/> on.</param>
/// <param name="LatestPoints">The change in that series' latest level.</param>
internal sealed record Impact(
    DateOnly First,
    int Days,
    Series Series,
    DateOnly Date,
    decimal Points,
    decimal BasisPoints,
    decimal LatestPoints
);

internal sealed record Ruling(string Author, string Reason, DateTimeOffset At);

/// <summary>What a restatement changed, and why.</summary>
internal sealed record Notice(string Cause, IReadOnlyList<string> Files, IReadOnlyList<RestatedLevel> Levels, DateTimeOffset At);

/// <param name="Old">Null for a day that was not published before.</param>
/// <param name="New">Null for a day that is withdrawn.</param>
internal sealed record RestatedLevel(DateOnly Date, Series Series, decimal? Old, decimal? New, int Decimals);
