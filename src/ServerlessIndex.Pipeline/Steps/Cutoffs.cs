using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Turns a cut-off time in a definition's own zone into instants.</summary>
internal static class Cutoffs
{
    /// <summary>A time that the clocks skip comes an hour later, and one that they repeat is its second occurrence.</summary>
    public static DateTimeOffset On(this Cutoff cutoff, DateOnly day)
    {
        var local = day.ToDateTime(cutoff.Time);
        return new DateTimeOffset(local, TimeZoneInfo.FindSystemTimeZoneById(cutoff.TimeZone).GetUtcOffset(local));
    }

    /// <summary>The latest day whose cut-off has passed.</summary>
    public static DateOnly LastPassed(this Cutoff cutoff, DateTimeOffset now)
    {
        var day = DateOnly.FromDateTime(now.UtcDateTime).AddDays(1);
        while (cutoff.On(day) > now)
            day = day.AddDays(-1);
        return day;
    }
}
