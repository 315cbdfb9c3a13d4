using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Analysis;

/// <summary>An index's days, whether published or back-tested.</summary>
/// <param name="Days">Those from a date on, in order.</param>
/// <param name="Details">Those from one date to another, with their baskets.</param>
/// <param name="Underlying">Null unless the index is derived.</param>
internal sealed record TrackRecord(
    IndexDefinition Definition,
    Func<DateOnly, IEnumerable<Day>> Days,
    Func<DateOnly, DateOnly, IEnumerable<DayDetail>> Details,
    TrackRecord? Underlying
)
{
    /// <summary>Longer than any run of days with no calculation.</summary>
    public const int LongestGap = 31;

    /// <summary>The index that holds the securities: this one, or the one at the bottom of a stack of derived series.</summary>
    public TrackRecord Holder => Underlying?.Holder ?? this;

    public static TrackRecord Of(IndexRun run) =>
        new(
            run.Definition,
            from => run.Days.Where(day => day.Date >= from),
            (from, to) => run.Details().SkipWhile(detail => detail.Day.Date < from).TakeWhile(detail => detail.Day.Date <= to),
            run.Definition.Derivation is null ? null : Of(run.Source!)
        );

    /// <summary>A series by its published name or its ticker. With no name, the first.</summary>
    public Series SeriesNamed(string? name) =>
        name is null ? Definition.Series[0]
        : Definition
            .Series.Where(series =>
                name.Equals(series.ToString(), StringComparison.OrdinalIgnoreCase)
                || name.Equals(Definition.Tickers.GetValueOrDefault(series), StringComparison.OrdinalIgnoreCase)
            )
            .ToList()
            is [var named]
            ? named
        : throw new IndexException($"{Definition.Id} has no series \"{name}\". Choose from: {string.Join(", ", Definition.Series)}.");
}
