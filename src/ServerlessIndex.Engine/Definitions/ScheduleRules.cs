namespace ServerlessIndex.Engine.Definitions;

/// <summary>When an index is reviewed.</summary>
/// <param name="Months">From 1 to 12.</param>
internal sealed record ScheduleRules(IReadOnlyList<int> Months, DateRule Effective)
{
    /// <summary>The exchange whose business days count.</summary>
    public string Calendar { get; init; } = "XNYS";

    /// <summary>The months whose review is a reconstitution. The rest are rebalances.</summary>
    public IReadOnlyList<int> Reconstitutions { get; init; } = Months;

    public DateRule Selection { get; init; } = DateRule.SameAs(ReviewDay.Weighting);

    public DateRule Weighting { get; init; } = DateRule.SameAs(ReviewDay.Pricing);

    public DateRule Pricing { get; init; } = DateRule.SameAs(ReviewDay.Effective);

    public DateRule? Announcement { get; init; }

    public DateRule this[ReviewDay day] =>
        day switch
        {
            ReviewDay.Selection => Selection,
            ReviewDay.Weighting => Weighting,
            ReviewDay.Pricing => Pricing,
            _ => Effective,
        };
}

internal enum ReviewDay
{
    Selection,
    Weighting,
    Pricing,
    Effective,
}

/// <summary>A date, told as a starting point and the moves from it.</summary>
/// <param name="Shifts">In the order in which they apply.</param>
internal sealed record DateRule(DateAnchor Anchor, IReadOnlyList<DateShift> Shifts)
{
    /// <summary>Whether a holiday moves a schedule's date to the next business day, and not the one before.</summary>
    public bool RollsForward { get; init; }

    public static DateRule SameAs(ReviewDay day) => new(new NamedDay(day), []);
}

internal abstract record DateAnchor;

internal sealed record NamedDay(ReviewDay Day) : DateAnchor;

internal sealed record FixedDay(DateOnly Date) : DateAnchor;

/// <summary>The nth day of some kind in the review's month.</summary>
/// <param name="Ordinal">From 1, or -1 for the last. A month with too few gives its last.</param>
internal sealed record DayInMonth(int Ordinal, DayKind Kind) : DateAnchor
{
    /// <summary>Months from the review's month.</summary>
    public int Offset { get; init; }

    /// <summary>A month of the year: the latest such month that is not after the review's.</summary>
    public int? Month { get; init; }
}

/// <summary>Moves by a count of days of some kind, or else of months. A negative count goes back.</summary>
internal sealed record DateShift(int Count, DayKind? Kind);

/// <summary>The first seven have the numbers of <see cref="DayOfWeek"/>.</summary>
internal enum DayKind
{
    Sunday,
    Monday,
    Tuesday,
    Wednesday,
    Thursday,
    Friday,
    Saturday,
    Day,
    Weekday,
    BusinessDay,
}
