using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Derived;

/// <summary>Calculates a series from the unrounded levels of another, on that one's calculation days.</summary>
internal sealed class DerivedCalculator(IndexDefinition index, MarketData market, IIndexInputs inputs, IndexState? start) : ICalculation
{
    private const int DaysAYear = 365;
    private readonly Derivation rule = index.Derivation!;
    private readonly IEnumerator<Day> days = inputs.Underlying(start?.Date ?? DateOnly.MinValue).GetEnumerator();
    private DerivedState? state = start?.Derived;

    public Day? Next(DateOnly through, Action<IndexState>? opened = null)
    {
        if (state is null)
            return Launch(through);
        if (!days.MoveNext() || days.Current.Date > through)
            return null;
        var (day, last, findings) = (days.Current, state.Latest, new List<Finding>());
        var underlying = LevelOf(day);
        var level = last.Level == 0m || last.Underlying == 0m ? 0m : Math.Max(0m, Step(day, underlying, findings));
        state = state with { Earlier = last, Latest = Close(day, level) };
        return Result(day, findings);
    }

    public IndexState State() => new(state!.Latest.Date, state.Earlier.Date) { Derived = state };

    private decimal Step(Day day, decimal underlying, List<Finding> findings)
    {
        var last = state!.Latest;
        var growth = underlying / last.Underlying;
        switch (rule.Overlay)
        {
            case Hedge hedge:
                var forwards = new CurrencyHedge(hedge.Ratio, rule.Series.Currency, market, index.Publication.MoveLimit);
                state = forwards.Step(state, day, underlying, findings, out var hedged);
                return hedged;
            case RiskControl control:
                var variances = state.Variances
                    ?? throw new IndexException($"{index.Id} cannot turn into a risk control series. Define one under a new id.");
                state = state with { Variances = growth > 0m ? variances.Observe(growth) : variances };
                return last.Level * (1m + VolatilityTarget.Return(control, variances, growth - 1m, last.Date, day.Date, market, findings));
            default:
                var (fee, elapsed) = ((Decrement)rule.Overlay, day.Date.DayNumber - last.Date.DayNumber);
                return (last.Level * growth) - (((last.Level * fee.Percent) + fee.Points) * elapsed / DaysAYear);
        }
    }

    private Day? Launch(DateOnly through)
    {
        var (variances, before) = (rule.Overlay is RiskControl ? VolatilityTarget.None : null, 0m);
        while (index.BaseDate <= through && days.MoveNext())
        {
            var day = days.Current;
            if (day.Date > index.BaseDate)
                throw new IndexException(
                    $"{rule.Index} has no level on {index.BaseDate.Iso()}, the base date of {index.Id}. Its next is on {day.Date.Iso()}: start there."
                );

            // A later version of the underlying may have added the series.
            var level = day.Find(rule.Series)?.Level ?? 0m;
            (variances, before) = (before > 0m && level > 0m ? variances?.Observe(level / before) : variances, level);
            if (day.Date < index.BaseDate)
                continue;
            if (variances is { Recent.Count: < VolatilityTarget.Lag })
            {
                throw new IndexException(
                    $"Risk control needs {VolatilityTarget.SeedReturns + VolatilityTarget.Lag - 1} daily returns of {rule.Index} by the base date of {index.Id}, "
                        + $"and {index.BaseDate.Iso()} has {variances.Count}. Give {index.Id} a later base date than its underlying."
                );
            }

            var close = Close(day, index.BaseValue);
            state = new DerivedState(close, close) { Variances = variances };
            return Result(day, []);
        }

        return null;
    }

    private DerivedClose Close(Day day, decimal level) => new(day.Date, level, LevelOf(day), rule.Overlay is Hedge ? day.Exposures : []);

    private decimal LevelOf(Day day) =>
        day.Find(rule.Series)?.Level
        ?? throw new IndexException($"{rule.Index} has no {rule.Series} series on {day.Date.Iso()}. Change derivedFrom in {index.Id}.");

    private Day Result(Day underlying, List<Finding> findings) =>
        new(underlying.Date, index.Precision.Level, [new SeriesLevel(rule.Series, state!.Latest.Level)])
        {
            Findings = findings.ConvertAll(finding =>
                DayGate.Judged(finding with { Date = underlying.Date }, market.DecisionsFor(index.Id))
            ),
            Exposures = underlying.Exposures,
            MonthEnd = underlying.MonthEnd,
        };
}
