using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Analysis;

/// <summary>One index over the days of a comparison.</summary>
/// <param name="Levels">On each day that both indices have.</param>
/// <param name="Turnover">One way, summed over the new baskets that took effect within the period.</param>
internal sealed record Side(string Index, IReadOnlyList<decimal> Levels, int Rebalances, decimal Turnover)
{
    /// <summary>The return from one of its days to another, counted from zero. A series that has reached zero has none.</summary>
    public decimal? Return(int from, int to) => Levels[from] == 0m ? null : (Levels[to] / Levels[from]) - 1m;
}

/// <summary>Both closing baskets of one day, as weights.</summary>
internal sealed record Overlap(DateOnly Date, IReadOnlyDictionary<Security, decimal> A, IReadOnlyDictionary<Security, decimal> B)
{
    public IEnumerable<Security> OnlyA => A.Keys.Except(B.Keys).Order();

    public IEnumerable<Security> OnlyB => B.Keys.Except(A.Keys).Order();

    /// <summary>The weight that would have to be traded to turn one into the other.</summary>
    public decimal ActiveShare => A.Sum(line => Math.Max(0m, line.Value - B.GetValueOrDefault(line.Key)));
}

/// <summary>Two indices over the days that both have. A derived series has the basket and turnover of the index beneath it.</summary>
/// <param name="Overlaps">On the first day, the first after each new basket of either, and the last.</param>
internal sealed record Comparison(Series Series, IReadOnlyList<DateOnly> Dates, Side A, Side B, IReadOnlyList<Overlap> Overlaps)
{
    /// <param name="series">By default, the first of A's that B has too.</param>
    public static Comparison Of(TrackRecord a, TrackRecord b, string? series = null, DateOnly from = default)
    {
        var shared = a.Definition.Series.Intersect(b.Definition.Series).ToList();
        var chosen =
            series is not null ? b.SeriesNamed(a.SeriesNamed(series).ToString())
            : shared is [var first, ..] ? first
            : throw new IndexException(
                $"{a.Definition.Id} publishes {string.Join(", ", a.Definition.Series)} and {b.Definition.Id} {string.Join(", ", b.Definition.Series)}. Give them a series in common."
            );
        List<DateOnly> dates = [.. a.Days(from).Select(day => day.Date).Intersect(b.Days(from).Select(day => day.Date))];
        if (dates.Count < 2)
            throw new IndexException(
                $"{a.Definition.Id} and {b.Definition.Id} have fewer than two calculation days in common. Check their base dates and the period."
            );
        var marks = new[] { a, b }
            .SelectMany(record => Rebalanced(record, dates))
            .Select(day => dates.First(date => date >= day.Date))
            .Append(dates[0])
            .Append(dates[^1])
            .ToHashSet();
        return new Comparison(
            chosen,
            dates,
            Measure(a, chosen, dates),
            Measure(b, chosen, dates),
            [.. Closes(a).Zip(Closes(b), (x, y) => new Overlap(x.Date, x.Weights(), y.Weights()))]
        );

        IEnumerable<IndexState> Closes(TrackRecord record) =>
            record.Holder.Details(dates[0], dates[^1]).Select(detail => detail.Close).Where(close => marks.Contains(close.Date));
    }

    /// <summary>Each calendar year's returns. The first and the last may be part years.</summary>
    public IEnumerable<(int Year, decimal? A, decimal? B)> Years() =>
        Dates
            .Index()
            .Skip(1)
            .GroupBy(day => day.Item.Year, day => day.Index)
            .Select(year => (year.Key, A.Return(year.First() - 1, year.Last()), B.Return(year.First() - 1, year.Last())));

    /// <summary>A series from one whose daily returns are B's less A's. Its volatility is the tracking error.</summary>
    public double[] Excess()
    {
        var levels = new double[Dates.Count];
        for (var at = 0; at < levels.Length; at++)
            levels[at] = at == 0 ? 1 : levels[at - 1] * (double)(1m + (B.Return(at - 1, at) ?? 0m) - (A.Return(at - 1, at) ?? 0m));
        return levels;
    }

    private static IEnumerable<Day> Rebalanced(TrackRecord record, List<DateOnly> dates) =>
        record.Holder.Days(dates[0].AddDays(1)).Where(day => day.Date <= dates[^1] && day.Evening.Rebalancings.Count > 0);

    private static Side Measure(TrackRecord record, Series series, List<DateOnly> dates)
    {
        var levels = record.Days(dates[0]).ToDictionary(day => day.Date, day => day.Find(series)!.Value.Level);
        if (levels[dates[0]] <= 0m)
            throw new IndexException(
                $"{record.Definition.Id} is at zero on {dates[0].Iso()}, so it has no return from there. Start earlier."
            );
        var baskets = Rebalanced(record, dates).SelectMany(day => day.Evening.Rebalancings).ToList();
        return new Side(
            record.Definition.Id,
            dates.ConvertAll(date => levels[date]),
            baskets.Count,
            baskets.Sum(basket => basket.Turnover)
        );
    }
}
