namespace ServerlessIndex.Engine.Market;

/// <summary>Finds facts by date in monthly partitions.</summary>
internal static class Dated
{
    /// <summary>By date and then by source, so that of two facts of one day the one that counts comes last.</summary>
    public static T[] InOrder<T>(IEnumerable<Fact> facts)
        where T : Fact
    {
        var sorted = facts.Cast<T>().ToArray();
        Array.Sort(sorted, static (a, b) => a.Date != b.Date ? a.Date.CompareTo(b.Date) : a.Source.CompareTo(b.Source));
        return sorted;
    }

    /// <summary>The facts dated after one day and up to another. Each month is in order of date.</summary>
    public static IReadOnlyList<T> Between<T, TOwner>(DateOnly after, DateOnly through, TOwner owner, Func<TOwner, Month, T[]> monthOf)
        where T : Fact
    {
        List<T> found = [];
        for (var (month, last) = (Month.Of(after.AddDays(1)), Month.Of(through)); month.Number <= last.Number; month = month.Next)
        {
            var facts = monthOf(owner, month);
            var start = FirstAfter(facts, after);
            found.AddRange(new ReadOnlySpan<T>(facts, start, Math.Max(0, FirstAfter(facts, through) - start)));
        }

        return found;
    }

    /// <summary>The facts dated on or before a day, latest first. Earlier months are loaded only if the caller reads that far.</summary>
    public static IEnumerable<T> Back<T>(MonthSpan? span, DateOnly day, Func<Month, T[]> monthOf)
        where T : Fact
    {
        if (span is not var (first, last))
            yield break;
        for (var month = new Month(Math.Min(last.Number, Month.Of(day).Number)); month.Number >= first.Number; month = month.Previous)
        {
            var facts = monthOf(month);
            for (var at = FirstAfter(facts, day) - 1; at >= 0; at--)
                yield return facts[at];
        }
    }

    private static int FirstAfter(Fact[] facts, DateOnly day)
    {
        var (low, high) = (0, facts.Length);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = facts[middle].Date <= day ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
