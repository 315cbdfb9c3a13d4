using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Intraday;

/// <summary>Rounded as the index's levels are.</summary>
internal sealed record Bar(Series Series, decimal Open, decimal High, decimal Low, decimal Last);

/// <summary>An index's indicative values for one day, so far.</summary>
/// <param name="ValuedAt">When the last value was calculated.</param>
/// <param name="QuotedAt">The time of the newest quote in it.</param>
/// <param name="Quoted">The constituents that had a usable quote. The others are at their opening prices.</param>
/// <param name="Doubted">The constituents and currencies whose newest quote was too far from the opening to be believed.</param>
internal sealed record IntradayDay(
    string Index,
    DateOnly Date,
    IReadOnlyList<Bar> Bars,
    DateTimeOffset ValuedAt,
    DateTimeOffset QuotedAt,
    int Constituents,
    int Quoted,
    int Doubted
)
{
    /// <summary>This day's values with a later one. Null if that one is not due, or says nothing new.</summary>
    public IntradayDay? Then(IntradayDay later, Hours hours)
    {
        var due = hours.PeriodOf(later.ValuedAt) > hours.PeriodOf(ValuedAt) || (later.ValuedAt >= hours.End && later.ValuedAt > ValuedAt);
        var next = later
            .Bars.Select(now =>
                Bars.FirstOrDefault(bar => bar.Series == now.Series) is { } bar
                    ? bar with
                    {
                        High = Math.Max(bar.High, now.Last),
                        Low = Math.Min(bar.Low, now.Last),
                        Last = now.Last,
                    }
                    : now
            )
            .ToList();
        return due && (!next.SequenceEqual(Bars) || later with { Bars = Bars, ValuedAt = ValuedAt } != this)
            ? later with
            {
                Bars = next,
            }
            : null;
    }
}
