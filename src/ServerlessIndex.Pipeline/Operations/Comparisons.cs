using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Pipeline.Operations;

/// <summary>An impact study, as the sheets <c>summary</c>, <c>measures</c>, <c>years</c>, <c>membership</c> and <c>differences</c>.</summary>
internal static class Comparisons
{
    private const int Decimals = 6;
    private const decimal DaysAYear = 365.25m;

    /// <param name="market">Gives names.</param>
    public static Dossier Of(Comparison study, MarketData market)
    {
        var (a, b, last) = (study.A, study.B, study.Overlaps[^1]);
        var summary = new Sheet("a", "b", "series", "from", "to", "days", "tracking_error", "active_share").Add(
            a.Index,
            b.Index,
            study.Series.ToString(),
            study.Dates[0],
            study.Dates[^1],
            study.Dates.Count,
            Cell(Exact(Performance.Volatility(study.Excess()))),
            Cell(last.ActiveShare)
        );
        var (first, second) = (Measures(study, a), Measures(study, b));
        var measures = new Sheet(
            "side",
            "return",
            "yearly_return",
            "volatility",
            "max_drawdown",
            "turnover",
            "yearly_turnover",
            "rebalances",
            "constituents"
        )
            .Add(["a", .. first.Select(Cell), a.Rebalances, last.A.Count])
            .Add(["b", .. second.Select(Cell), b.Rebalances, last.B.Count])
            .Add(["difference", .. first.Zip(second, (x, y) => Cell(y - x)), b.Rebalances - a.Rebalances, last.B.Count - last.A.Count]);
        var years = new Sheet("year", "a", "b", "difference");
        foreach (var year in study.Years())
            years.Add(year.Year, Cell(year.A), Cell(year.B), Cell(year.B - year.A));
        var membership = new Sheet("date", "in_both", "only_a", "only_b", "active_share");
        foreach (var day in study.Overlaps)
            membership.Add(day.Date, day.A.Keys.Count(day.B.ContainsKey), day.OnlyA.Count(), day.OnlyB.Count(), Cell(day.ActiveShare));
        var differences = new Sheet("security", "name", "held_by", "weight_a", "weight_b");
        foreach (
            var security in last.OnlyA.OrderByDescending(only => last.A[only]).Concat(last.OnlyB.OrderByDescending(only => last.B[only]))
        )
        {
            differences.Add(
                security.Id,
                market.Attributes["name"].On(security, last.Date)?.Text,
                last.A.ContainsKey(security) ? "a" : "b",
                Cell(last.A.GetValueOrDefault(security)),
                Cell(last.B.GetValueOrDefault(security))
            );
        }

        return new Dossier
        {
            { "summary", summary },
            { "measures", measures },
            { "years", years },
            { "membership", membership },
            { "differences", differences },
        };
    }

    private static Track TrackOf(Comparison study, Side side) =>
        new(side.Index, [.. study.Dates], [.. side.Levels.Select(level => (double)level)]);

    private static decimal?[] Measures(Comparison study, Side side)
    {
        var track = TrackOf(study, side);
        return
        [
            side.Return(0, study.Dates.Count - 1),
            Exact(Performance.Yearly(track)),
            Exact(Performance.Volatility(track.Values)),
            Exact(Performance.MaxDrawdown(track.Values)),
            side.Turnover,
            side.Turnover * DaysAYear / (study.Dates[^1].DayNumber - study.Dates[0].DayNumber),
        ];
    }

    private static FixedNumber? Cell(decimal? value) => value is null ? null : new FixedNumber(value.Value, Decimals);

    private static decimal? Exact(double figure) => Performance.Cell(figure)?.Value;
}
