using ServerlessIndex.Engine.Calculation;

namespace ServerlessIndex.Storage.Indices;

/// <summary>Consecutive days that were calculated from the same inputs, with all that it takes to calculate them again.</summary>
/// <param name="Definition">The hash of the definition's text.</param>
/// <param name="Data">The data version.</param>
/// <param name="End">The index at the last day's close. The segment before gives the start.</param>
internal sealed record Segment(string Definition, string Data, IReadOnlyList<Day> Days, IndexState End, string Software, string RunId)
{
    /// <summary>Changes in <see cref="Data"/> that these days leave out, oldest first.</summary>
    public IReadOnlyList<ChangeSet> Withheld { get; init; } = [];

    /// <summary>The hash of each review that took effect, by its effective date.</summary>
    public IReadOnlyDictionary<DateOnly, string> Reviews { get; init; } = new Dictionary<DateOnly, string>();

    /// <summary>The acquirers that the parent index was asked about, and held.</summary>
    public IReadOnlyList<Acquirer> ParentHeld { get; init; } = [];

    /// <summary>With those of some reviews that its days applied.</summary>
    public Segment Applying(IReadOnlyDictionary<DateOnly, string> reviews) =>
        this with
        {
            Reviews = reviews
                .Where(review => Days.Any(day => day.Evening.Rebalancings.Exists(applied => applied.Effective == review.Key)))
                .ToDictionary(),
        };
}

internal sealed record SegmentRef(DateOnly First, DateOnly Last, string Hash);

/// <summary>Older segments, oldest first, kept out of the head so that it does not grow with the history.</summary>
internal sealed record ArchivePage(IReadOnlyList<SegmentRef> Segments, string? Previous);
