using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Levels;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>What an index is, and how it has done.</summary>
internal static class IndexViews
{
    /// <summary>One row for each index, with its first series.</summary>
    /// <param name="indices">Each with its latest published days.</param>
    public static Sheet Overview(IEnumerable<(IndexHistory History, IReadOnlyList<PublishedDay> Days)> indices)
    {
        var sheet = new Sheet(
            "index",
            "name",
            "status",
            "published_through",
            "next_date",
            "detail",
            "way_out",
            "series",
            "ticker",
            "level",
            "change",
            "recent_levels"
        );
        foreach (var (history, days) in indices)
        {
            var (index, head, series) = (history.Definition, history.Head, history.Definition.Series[0]);
            var levels = days.Select(day => day.Find(series)).OfType<PublishedLevel>().ToList();
            sheet.Add(
                index.Id,
                index.Name,
                StatusViews.StateOf(head),
                days is [.., var last] ? last.Date : null,
                head.Status.Date,
                head.Status.Message,
                WayOut(head),
                series.ToString(),
                index.Tickers.GetValueOrDefault(series),
                levels is [.., var latest] ? new FixedNumber(latest.Value, latest.Decimals) : null,
                levels is [.., { Value: > 0m } before, var now] ? new FixedNumber((now.Value / before.Value) - 1m, 8) : null,
                string.Join(' ', levels.Select(level => level.Value.Rounded(2).Plain()))
            );
        }

        return sheet;
    }

    /// <returns>The sheets <c>index</c>, <c>series</c> and <c>findings</c>.</returns>
    public static Dossier Describe(IndexHistory history)
    {
        var (index, head) = (history.Definition, history.Head);
        var summary = new Sheet(
            "index",
            "name",
            "basket",
            "base_date",
            "base_value",
            "live_from",
            "depends_on",
            "overlay",
            "intraday",
            "status",
            "published_through",
            "next_date",
            "detail",
            "way_out"
        ).Add(
            index.Id,
            index.Name,
            index.Derivation is not null ? "derived"
                : index.Review is null ? "supplied"
                : "rules",
            index.BaseDate,
            index.BaseValue,
            index.LiveFrom,
            index.DependsOn,
            index.Derivation is { } derivation ? $"{derivation.Series}, {Words(derivation.Overlay)}" : null,
            index.Intraday is not null,
            StatusViews.StateOf(head),
            head.Through,
            head.Status.Date,
            head.Status.Message,
            WayOut(head)
        );
        var (series, findings) = (new Sheet("series", "currency", "return", "ticker"), new Sheet("date", "kind", "subject", "message"));
        foreach (var one in index.Series)
            series.Add(one.ToString(), one.Currency, one.Return, index.Tickers.GetValueOrDefault(one));
        foreach (var finding in head.Status.Findings)
            findings.Add(finding.Date, StatusViews.Word(finding.Kind), finding.Subject, finding.Message);
        return new Dossier
        {
            { "index", summary },
            { "series", series },
            { "findings", findings },
        };
    }

    /// <returns>The sheets <c>constituents</c>, <c>sectors</c> and <c>countries</c>.</returns>
    public static Dossier Basket(IndexHistory history, DateOnly? date)
    {
        if (history.Definition.Derivation is { } derivation)
            throw new IndexException($"{history.Id} has no basket of its own. See {derivation.Index}, which it is derived from.");
        var detail = history.Detail(date);
        return new Dossier
        {
            { "constituents", AuditViews.Constituents(detail) },
            { "sectors", Breakdown.Sectors(detail.Close, detail.Market) },
            { "countries", Breakdown.Countries(detail.Close, detail.Market) },
        };
    }

    public static Sheet Returns(IndexDefinition index, Series? only, IReadOnlyList<PublishedDay> days) =>
        Performance.Of(
            from series in index.Series
            where series == (only ?? series)
            let having = days.Where(day => day.Find(series) is not null).ToList()
            select new Track(
                series.ToString(),
                [.. having.Select(day => day.Date)],
                [.. having.Select(day => (double)day.Find(series)!.Value)]
            )
        );

    /// <summary>The events behind published days that moved a divisor or a holding, by the close after which each applied.</summary>
    public static Sheet Adjustments(IndexHistory history, DateOnly from, DateOnly to)
    {
        var (sheet, precision) = (
            new Sheet("date", "security", "reason", "return", "divisor_before", "divisor_after"),
            history.Definition.Precision
        );
        foreach (
            var change in history
                .Days(from)
                .SelectMany(day => day.Evening.Changes)
                .TakeWhile(change => change.Date <= to)
                .Where(change => change.Date >= from)
        )
            sheet.Add(
                change.Date,
                change.Security?.Id,
                change.Reason,
                change.Return,
                precision.Shown(change.Before),
                precision.Shown(change.After)
            );
        return sheet;
    }

    /// <summary>Levels that were once published, and have been replaced or withdrawn.</summary>
    public static Sheet Revisions(IEnumerable<PublishedDay> replaced)
    {
        var sheet = new Sheet("date", "revision", "series", "level", "published_at", "replaced_at", "cause");
        foreach (var day in replaced)
        {
            foreach (var level in day.Levels)
                sheet.Add(
                    day.Date,
                    day.Revision,
                    level.Series.ToString(),
                    new FixedNumber(level.Value, level.Decimals),
                    day.PublishedAt,
                    day.ReplacedAt,
                    day.Cause
                );
        }

        return sheet;
    }

    /// <summary>The operation that would let the index go on, besides delivering the right data.</summary>
    private static string? WayOut(IndexHead head) =>
        head.Status.Findings.Any(finding => finding.Kind == FindingKind.Implausible) ? "accept"
        : head.Status.Findings.Any(finding => finding.Kind == FindingKind.Unapproved) ? "approve"
        : head.Status.Findings.Count > 0 ? "accept"
        : null;

    private static string Words(Overlay overlay) =>
        overlay switch
        {
            Hedge hedge => $"{hedge.Ratio.Percent()} hedged each month",
            RiskControl control => $"aiming at a volatility of {control.Target.Percent()}",
            Decrement { Points: 0m } fee => $"less {fee.Percent.Percent()} a year",
            _ => $"less {((Decrement)overlay).Points.Plain()} points a year",
        };
}
