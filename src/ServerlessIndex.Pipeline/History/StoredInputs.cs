using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Pipeline.History;

/// <summary>The calculation has reached a review that has not been fixed.</summary>
internal sealed class ReviewNeededException(DateOnly effective)
    : IndexException($"The review effective on {effective.Iso()} has not been run.");

/// <summary>The calculation needs something of its parent that the parent has not reached.</summary>
internal sealed class ParentBehindException(string parent, DateOnly day)
    : IndexException($"Its parent, {parent}, has not reached {day.Iso()}.");

/// <summary>Gives a calculation its reviews and its parent's or underlying's days from storage, and notes what it used.</summary>
/// <param name="fixedReview">The hash of a due review, or null.</param>
/// <param name="parentHeld">Answers in place of the parent's history.</param>
internal sealed class StoredInputs(IndexHistory history, Func<DueReview, string?> fixedReview, Func<Acquirer, bool>? parentHeld = null)
    : IIndexInputs
{
    public Dictionary<DateOnly, string> Reviews { get; } = [];

    public HashSet<Acquirer> ParentHeld { get; } = [];

    public Review Fixed(DueReview review)
    {
        var effective = review.Dates.Effective;
        var stored = history.Store.Objects.Get<Review>(
            Reviews[effective] = fixedReview(review) ?? throw new ReviewNeededException(effective)
        );

        // A closure that is declared afterwards can move the evening on which a review took effect.
        return stored with
        {
            Dates = stored.Dates with { Effective = effective },
        };
    }

    public bool ParentHolds(Acquirer acquirer)
    {
        var holds = parentHeld?.Invoke(acquirer)
            ?? (
                history.Source is { } parent
                && (
                    parent.Days(acquirer.ExDate).FirstOrDefault() ?? throw new ParentBehindException(parent.Id, acquirer.ExDate)
                ).Evening.Acquirers.Contains(acquirer)
            );
        if (holds)
            ParentHeld.Add(acquirer);
        return holds;
    }

    public IEnumerable<Day> Underlying(DateOnly after) => history.Source!.Days(after.AddDays(1));
}
