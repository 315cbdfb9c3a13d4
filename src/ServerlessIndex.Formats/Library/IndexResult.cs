using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Gate;

namespace ServerlessIndex;

/// <summary>One index's back-test.</summary>
public sealed class IndexResult
{
    internal IndexResult(IndexRun run)
    {
        var findings = run.Days.SelectMany(day => day.Findings).ToList();
        Id = run.Definition.Id;
        Levels =
        [
            .. run.Days.SelectMany(day =>
                day.Levels.Select(level => new IndexLevel(day, level, run.Definition.Precision.Shown(level.Divisor)))
            ),
        ];
        Baskets =
        [
            .. run
                .Evenings.SelectMany(evening => evening.Rebalancings)
                .SelectMany(basket => basket.Lines.Select(line => new BasketLine(basket.Effective, line))),
        ];
        Doubts = [.. findings.Where(finding => finding.IsDoubt()).Select(finding => finding.ToString())];
        Notes = [.. findings.Where(finding => finding.Kind == FindingKind.Note).Select(finding => finding.ToString())];
    }

    /// <summary>The index's id.</summary>
    public string Id { get; }

    /// <summary>Every series on every calculation day, in order of date.</summary>
    public IReadOnlyList<IndexLevel> Levels { get; }

    /// <summary>The basket at the launch and after each review, in order of date. A derived series has none.</summary>
    public IReadOnlyList<BasketLine> Baskets { get; }

    /// <summary>Data that the daily run would have waited for or held a day on. The levels rest on it as it is.</summary>
    public IReadOnlyList<string> Doubts { get; }

    /// <summary>What is worth knowing but would not have stopped a day, such as a carried price.</summary>
    public IReadOnlyList<string> Notes { get; }
}

/// <summary>One series at one close.</summary>
public sealed class IndexLevel
{
    internal IndexLevel(Day day, SeriesLevel level, decimal? divisor) =>
        (Date, Currency, Return, Level, Divisor) = (
            day.Date,
            level.Series.Currency.Code,
            level.Series.Return.ToString(),
            level.Level.Rounded(day.Decimals),
            divisor
        );

    /// <summary>The calculation day.</summary>
    public DateOnly Date { get; }

    /// <summary>An ISO 4217 code.</summary>
    public string Currency { get; }

    /// <summary><c>PR</c>, <c>TR</c> or <c>NTR</c>.</summary>
    public string Return { get; }

    /// <summary>Rounded as the methodology publishes it.</summary>
    public decimal Level { get; }

    /// <summary>Null for a derived series.</summary>
    public decimal? Divisor { get; }
}

/// <summary>One security of a new basket.</summary>
public sealed class BasketLine
{
    internal BasketLine(DateOnly effective, RebalancedLine line) =>
        (EffectiveDate, Security, TargetWeight, Weight, IndexShares) = (
            effective,
            line.Security.Id,
            line.TargetWeight,
            line.Weight,
            line.IndexShares
        );

    /// <summary>The basket applies after this day's close.</summary>
    public DateOnly EffectiveDate { get; }

    /// <summary>The security's id.</summary>
    public string Security { get; }

    /// <summary>The weight that the rules gave it, as a fraction.</summary>
    public decimal TargetWeight { get; }

    /// <summary>Its weight at the effective day's close.</summary>
    public decimal Weight { get; }

    /// <summary>How many of its shares the index holds.</summary>
    public decimal IndexShares { get; }
}
