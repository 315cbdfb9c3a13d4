using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Reads the <c>schedule</c> block.</summary>
internal static class ScheduleBinder
{
    public static ScheduleRules Bind(Node node)
    {
        var map = node.Map(Vocabulary.Schedule);
        var listed = map.Required("months", "[Mar, Jun, Sep, Dec]");
        var months = listed is Scalar { Text: "all" } ? [.. Enumerable.Range(1, 12)] : listed.Distinct(DatePhrase.Month);
        var usual = new ScheduleRules(months, Rule(map.Required("effective", "third Friday"))!);
        var schedule = usual with
        {
            Calendar = map["calendar"] is { } calendar ? DefinitionBinder.Exchange(calendar) : usual.Calendar,
            Reconstitutions = map["reconstitutions"]
                ?.Distinct(item =>
                    DatePhrase.Month(item) is var month && months.Contains(month)
                        ? month
                        : throw item.IsNot("one of the schedule's months", "Add it to months, or take it out here.")
                )
                ?? months,
            Selection = Rule(map["selection"]) ?? usual.Selection,
            Weighting = Rule(map["weighting"]) ?? usual.Weighting,
            Pricing = Rule(map["pricing"]) ?? usual.Pricing,
            Announcement = Rule(map["announcement"]),
        };
        CheckForCycle(schedule, map);
        TryOut(schedule, map);
        return schedule;
    }

    private static DateRule? Rule(Node? node)
    {
        if (node is null)
            return null;
        var settings = (node as Mapping)?.Only(Vocabulary.Date);
        var phrase = settings?.Required("day", "last weekday") ?? node;
        return DatePhrase.Read(phrase) is { Anchor: not FixedDay } rule
            ? rule with
            {
                RollsForward = settings?["ifHoliday"]?.Choice("previous", "next") == 1,
            }
            : throw phrase.Fault("a schedule repeats, so it takes a rule and not a date.", "Write it like \"third Friday\".");
    }

    private static void CheckForCycle(ScheduleRules schedule, Mapping map)
    {
        for (var day = ReviewDay.Selection; day <= ReviewDay.Effective; day++)
        {
            var rule = schedule[day];
            for (var hops = 0; rule.Anchor is NamedDay other; hops++)
                rule =
                    hops <= (int)ReviewDay.Effective
                        ? schedule[other.Day]
                        : throw map.Fault("its dates are told from each other in a circle.", "Tell one of them by its day in the month.");
        }
    }

    /// <summary>Works out a year of reviews, so that a schedule which cannot work is refused with its line.</summary>
    private static void TryOut(ScheduleRules schedule, Mapping map)
    {
        foreach (var number in schedule.Months)
        {
            var month = Month.Of(new DateOnly(2024, number, 1));
            ReviewDates dates;
            try
            {
                dates = schedule.In(month, CalendarSet.BuiltIn[schedule.Calendar]);
            }
            catch (IndexException error)
            {
                throw map.Fault("this cannot work.", error.Message);
            }

            if (Math.Abs(dates.Month().Number - month.Number) >= ReviewSchedule.Reach || dates.Selection < dates.Effective.AddYears(-1))
                throw map.Fault(
                    "the dates of a review are too far apart.",
                    "Keep the effective day within a month of the review's month, and the selection day within the year before it."
                );
        }
    }
}
