using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Intraday;

/// <summary>One day's intraday hours, as instants.</summary>
internal readonly record struct Hours(DateOnly Day, DateTimeOffset Start, DateTimeOffset End, TimeSpan Every)
{
    // Quotes that are stamped with the closing time arrive after it.
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(1);

    public static Hours On(IntradayRules rules, DateOnly day) =>
        new(
            day,
            Instant(rules, rules.To <= rules.From ? day.AddDays(-1) : day, rules.From),
            Instant(rules, day, rules.To),
            TimeSpan.FromSeconds(rules.EverySeconds)
        );

    /// <summary>The hours that a moment is in, or has only just left. Whether their day is a calculation day is another matter.</summary>
    public static Hours? At(IntradayRules rules, DateTimeOffset now) =>
        Enumerable
            .Range(-1, 4)
            .Select(days => (Hours?)On(rules, DateOnly.FromDateTime(now.UtcDateTime).AddDays(days)))
            .LastOrDefault(hours => hours!.Value.Start <= now && now <= hours.Value.End + Grace);

    /// <summary>Counts the periods of the cadence. Each gets one value, except that the close is valued whenever late quotes change it.</summary>
    public long PeriodOf(DateTimeOffset time) => time >= End ? long.MaxValue : (time - Start).Ticks / Every.Ticks;

    private static DateTimeOffset Instant(IntradayRules rules, DateOnly day, TimeOnly time) =>
        new DateTimeOffset(
            day,
            time,
            TimeZoneInfo.FindSystemTimeZoneById(rules.TimeZone).GetUtcOffset(day.ToDateTime(time))
        ).ToUniversalTime();
}
