using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Web.Reports;

/// <summary>A back-test's <c>report.html</c>: a row for every index, and charts for the first few, so that its cost is bounded.</summary>
internal sealed class BacktestReport(IReadOnlyList<IndexDefinition> definitions)
{
    public const int MostCharted = 25;

    private readonly HashSet<string> charted = [.. definitions.Take(MostCharted).Select(index => index.Id)];
    private readonly Sheet summary = new(
        "index",
        "series",
        "first_date",
        "last_date",
        "level",
        "since_start",
        "yearly",
        "volatility",
        "max_drawdown"
    );
    private readonly Sheet errors = new("index", "error");
    private readonly List<ReportSection> sections = [];

    /// <summary>What the report keeps of a run. It may be called on any thread.</summary>
    public Entry Render(IndexRun run)
    {
        if (run.Days is not [.., var last])
            return new Entry(run.Definition.Id, null, null, run.Error);
        var track = TrackOf(run, 0);
        object?[] row =
        [
            run.Definition.Id,
            track.Name,
            track.Dates[0],
            last.Date,
            new FixedNumber(last.Levels[0].Level, 2),
            Performance.Cell(Performance.Since(track, track.Dates[0])),
            Performance.Cell(Performance.Yearly(track)),
            Performance.Cell(Performance.Volatility(track.Values)),
            Performance.Cell(Performance.MaxDrawdown(track.Values)),
        ];
        return new Entry(run.Definition.Id, row, charted.Contains(run.Definition.Id) ? Section(run, track) : null, run.Error);
    }

    public void Append(Entry entry)
    {
        if (entry.Row is not null)
            summary.Add(entry.Row);
        if (entry.Section is not null)
            sections.Add(entry.Section);
        if (entry.Error is not null)
            errors.Add(entry.Index, entry.Error);
    }

    public void Save(string folder)
    {
        var report = new Report(
            "Back-test",
            "Calculated by ServerlessIndex from the files that it was given. These are not any provider's official levels."
        );
        var first = new ReportSection(
            "Summary",
            definitions.Count > MostCharted
                ? $"The first {MostCharted} indices have charts. The CSV files beside this report have them all."
                : null
        );
        if (errors.Rows.Count > 0)
            first.Table("Stopped early", errors);
        report.Sections.Add(first.Table("Indices", summary, Performance.Figures));
        report.Sections.AddRange(sections);
        report.Save(Path.Combine(folder, BacktestFiles.ReportName));
    }

    /// <summary>The series' level on each day of a run.</summary>
    private static Track TrackOf(IndexRun run, int series)
    {
        var (dates, levels) = (new DateOnly[run.Days.Count], new double[run.Days.Count]);
        for (var at = 0; at < dates.Length; at++)
            (dates[at], levels[at]) = (run.Days[at].Date, (double)run.Days[at].Levels[series].Level);
        return new Track(run.Days[0].Levels[series].Series.ToString(), dates, levels);
    }

    private static ReportSection Section(IndexRun run, Track first)
    {
        var (index, tracks) = (run.Definition, new List<Track> { first });
        for (var at = 1; at < run.Days[0].Levels.Count; at++)
            tracks.Add(TrackOf(run, at));
        var (reviews, dates) = (new Sheet("effective_date", "constituents", "turnover"), new List<DateOnly>());
        foreach (var rebalancing in run.Evenings.SelectMany(evening => evening.Rebalancings).Reverse())
        {
            dates.Add(rebalancing.Effective);
            reviews.Add(
                rebalancing.Effective,
                rebalancing.Lines.Count,
                rebalancing.Effective == index.BaseDate ? null : rebalancing.Turnover
            );
        }

        var section = new ReportSection(index.Name, $"{index.Id}, from {first.Dates[0].Iso()} to {first.Dates[^1].Iso()}")
            .Levels("Levels", tracks, dates, drawdowns: 1)
            .Table("Returns and risk", Performance.Of(tracks), Performance.Figures);
        if (index.Derivation is not null)
            return section;
        if (run.Close is { } close)
        {
            section.Weights(
                new Dossier
                {
                    { $"Largest names on {close.Date.Iso()}", Breakdown.Names(close, run.Market) },
                    { "Sectors", Breakdown.Sectors(close, run.Market) },
                    { "Countries", Breakdown.Countries(close, run.Market) },
                }
            );
        }

        var divisors = new double[run.Days.Count];
        for (var at = 0; at < divisors.Length; at++)
            divisors[at] = (double)run.Days[at].Levels[0].Divisor.GetValueOrDefault();
        return section.Steps("Divisor", [first with { Values = divisors }]).Table("Reviews", reviews, "turnover");
    }

    internal sealed record Entry(string Index, object?[]? Row, ReportSection? Section, string? Error);
}
