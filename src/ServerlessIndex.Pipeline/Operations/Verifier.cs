using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Levels;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>Calculates an index's history again from the kept inputs, and compares every digit with the record and the table.</summary>
internal sealed class Verifier(Store store)
{
    /// <summary>Returns the counts of days and reviews that it checked.</summary>
    /// <exception cref="IndexException">Names the first difference.</exception>
    public async Task<(int Days, int Reviews)> VerifyAsync(string id, CancellationToken cancellation)
    {
        while (true)
        {
            var history = await IndexHistory.LoadAsync(store, id, cancellation);
            var table = await store
                .Levels.ReadAsync(id, null, null, cancellation)
                .ToDictionaryAsync(day => day.Date, cancellationToken: cancellation);
            if ((await store.Indices.HeadAsync(id, cancellation)).Tag != history.Tag)
                continue;
            if (history.Head.Outbox is not null)
                throw new IndexException(
                    $"{id}: a run has not finished publishing it. Let it finish, or finish it with \"sindex run\", and verify again."
                );
            var reviews = history.Head.Reviews.Where(review => review.Applied).ToList();
            var days = CheckDays(history, table, cancellation);
            reviews.ForEach(review => CheckReview(history, review));
            return (days, reviews.Count);
        }
    }

    private static string Levels(PublishedDay day, PublishedDay other) =>
        string.Join(
            ", ",
            day.Levels.Where(level => other.Find(level.Series) != level)
                .Select(level =>
                    FormattableString.Invariant(
                        $"{level.Series} {level.Exact} (as a double {level.Approximate:R}, divisor {level.Divisor ?? "none"})"
                    )
                )
                .DefaultIfEmpty("no such series")
        );

    private static IndexException Differs(string id, DateOnly date, string what) => new($"{id}, {date.Iso()}: {what}");

    private static int CheckDays(IndexHistory history, Dictionary<DateOnly, PublishedDay> table, CancellationToken cancellation)
    {
        var count = 0;
        foreach (var stretch in history.Stretches(DateOnly.MinValue))
        {
            using var again = history.Replay(stretch, DateOnly.MaxValue).GetEnumerator();
            foreach (var recorded in stretch.Segment.Days)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!again.MoveNext() || again.Current.Day.Date != recorded.Date)
                    throw Differs(
                        history.Id,
                        recorded.Date,
                        $"calculating again gives no level for this day. It was published by release {stretch.Segment.Software}."
                    );
                CheckDay(again.Current, recorded, table.Remove(recorded.Date, out var row) ? row : null, stretch.Segment);
                count++;
            }

            if (!again.Current.Close.Holdings.SequenceEqual(stretch.Segment.End.Holdings))
                throw Differs(
                    history.Id,
                    stretch.Segment.End.Date,
                    "calculating again gives a different closing basket from the one on record."
                );
        }

        return table.Count == 0
            ? count
            : throw Differs(history.Id, table.Keys.Min(), "the table has a level for this day, which no run published.");
    }

    private static void CheckDay(DayDetail again, Day recorded, PublishedDay? row, Segment segment)
    {
        var (id, right) = (again.Definition.Id, PublishedDay.Of(again.Definition, again.Day));
        if (!again.Day.Levels.SequenceEqual(recorded.Levels))
        {
            var was = PublishedDay.Of(again.Definition, recorded);
            throw Differs(
                id,
                recorded.Date,
                $"calculating again gives {Levels(right, was)}, where release {segment.Software} gave {Levels(was, right)}."
            );
        }

        if (row is null)
            throw Differs(id, recorded.Date, "the table has no level for this day, though one was published.");
        if (!right.SameLevels(row) || !right.SameDivisors(row))
            throw Differs(
                id,
                recorded.Date,
                $"the table says {Levels(row, right)}, but the inputs give {Levels(right, row)}. The entity has been edited."
            );
    }

    private void CheckReview(IndexHistory history, ReviewRef stored)
    {
        var (was, index) = (history.Open(stored), store.Catalog.Definition(stored.Definition));
        var input = new ReviewInput(
            index,
            store.Market.Open(stored.Data).Data.For(index),
            was.Dates,
            was.Members,
            stored.ParentFixed is null ? null : store.Objects.Get<Review>(stored.ParentFixed)
        )
        {
            Explain = false,
        };

        // The level only scales the index shares, and it may have been restated since.
        var again = Weigher.SelectAndWeigh(input, index.BaseValue);
        if (
            !again
                .Lines!.Select(line => (line.Security, line.TargetWeight))
                .SequenceEqual(was.Lines!.Select(line => (line.Security, line.TargetWeight)))
        )
            throw Differs(
                history.Id,
                was.Dates.Effective,
                "running this day's review again on its own inputs gives different constituents or weights."
            );
    }
}
