using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Reviews;

/// <summary>Works out the dates that rules describe.</summary>
internal static class DateRules
{
    /// <summary>The review of one of a schedule's months.</summary>
    public static ReviewDates In(this ScheduleRules schedule, Month month, TradingCalendar calendar)
    {
        var dates = new ReviewDates(
            schedule.Reconstitutions.Contains(month.Day(1).Month) ? ReviewKind.Reconstitution : ReviewKind.Rebalance,
            Open(schedule.Selection),
            Open(schedule.Weighting),
            Open(schedule.Pricing),
            Open(schedule.Effective)
        )
        {
            Announcement = schedule.Announcement is null ? null : Open(schedule.Announcement),
        };
        return dates.Selection <= dates.Weighting && dates.Weighting <= dates.Pricing && dates.Pricing <= dates.Effective
            ? dates
            : throw new IndexException(
                $"The review of {month} has its dates out of order: selection {dates.Selection.Iso()}, weighting {dates.Weighting.Iso()}, "
                    + $"pricing {dates.Pricing.Iso()}, effective {dates.Effective.Iso()}. None may come after the next."
            );

        DateOnly Open(DateRule rule)
        {
            var day = rule.On(month, calendar, named => Open(schedule[named]));
            return rule.RollsForward ? calendar.OnOrAfter(day) : calendar.OnOrBefore(day);
        }
    }

    /// <summary>The date for a review, which may be a holiday.</summary>
    public static DateOnly On(this DateRule rule, ReviewDates dates, TradingCalendar calendar) =>
        rule.On(dates.Month(), calendar, named => named switch
            {
                ReviewDay.Selection => dates.Selection,
                ReviewDay.Weighting => dates.Weighting,
                ReviewDay.Pricing => dates.Pricing,
                _ => dates.Effective,
            });

    /// <summary>The latest date that a rule gives on or before a day. The rule counts from that day, or from a day in a month.</summary>
    public static DateOnly Latest(this DateRule rule, DateOnly day, TradingCalendar calendar)
    {
        for (var month = Market.Month.Of(day); ; month = month.Previous)
        {
            if (rule.On(month, calendar, _ => day) is var found && (found <= day || rule.Anchor is not DayInMonth))
                return found <= day ? found : day;
        }
    }

    /// <summary>The month by which a review is looked up in a table. Moving the review does not change it.</summary>
    public static Month Month(this ReviewDates dates) => Market.Month.Of(dates.MovedFrom ?? dates.Effective);

    private static DateOnly On(this DateRule rule, Month month, TradingCalendar calendar, Func<ReviewDay, DateOnly> named)
    {
        var day = rule.Anchor switch
        {
            NamedDay other => named(other.Day),
            FixedDay given => given.Date,
            _ => Nth((DayInMonth)rule.Anchor, month, calendar),
        };
        foreach (var shift in rule.Shifts)
            day = shift.Kind is { } kind ? Count(day, shift.Count, kind, calendar) : day.AddMonths(shift.Count);
        return day;
    }

    private static DateOnly Nth(DayInMonth rule, Month review, TradingCalendar calendar)
    {
        var first = review.Day(1).AddMonths(rule.Month is { } wanted ? -((review.Day(1).Month - wanted + 12) % 12) : rule.Offset);
        var last = Count(first.AddMonths(1), -1, rule.Kind, calendar);
        return rule.Ordinal > 0 && Count(first.AddDays(-1), rule.Ordinal, rule.Kind, calendar) is var nth && nth < last ? nth : last;
    }

    private static DateOnly Count(DateOnly day, int count, DayKind kind, TradingCalendar calendar)
    {
        for (var left = Math.Abs(count); left > 0;)
        {
            day = day.AddDays(Math.Sign(count));
            var counts = kind switch
            {
                DayKind.Day => true,
                DayKind.Weekday => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday),
                DayKind.BusinessDay => calendar.IsOpen(day),
                _ => (int)day.DayOfWeek == (int)kind,
            };
            left -= counts ? 1 : 0;
        }

        return day;
    }
}
