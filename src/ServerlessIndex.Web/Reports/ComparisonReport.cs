using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Operations;

namespace ServerlessIndex.Web.Reports;

/// <summary>An impact study of two definitions, with charts.</summary>
internal static class ComparisonReport
{
    /// <param name="sheets">From <see cref="Comparisons.Of"/>.</param>
    public static Report Of(Comparison study, Dossier sheets)
    {
        var (a, b) = (FromHundred(study, study.A, "A"), FromHundred(study, study.B, "B"));
        var lead = new Track("B less A", a.Dates, [.. b.Values.Zip(a.Values, (second, first) => (second - first) / 100)]);
        var report = new Report(
            $"{study.B.Index} against {study.A.Index}",
            "Both are back-tested by ServerlessIndex on the same data. These are not any provider's official levels."
        );
        report.Sections.Add(
            new ReportSection(
                "Return and risk",
                $"{study.Series}, from {study.Dates[0].Iso()} to {study.Dates[^1].Iso()}. A difference is B less A."
            )
                .Table("Summary", sheets["summary"], "tracking_error", "active_share")
                .Table(
                    "Measures",
                    sheets["measures"],
                    "return",
                    "yearly_return",
                    "volatility",
                    "max_drawdown",
                    "turnover",
                    "yearly_turnover"
                )
                .Levels("Levels, from 100", [a, b], drawdowns: 2)
                .Percentages("Difference in return since the start", [lead])
                .Table("Calendar years", sheets["years"], "a", "b", "difference")
        );
        var members = new ReportSection("Membership").Table("After each new basket", sheets["membership"], "active_share");
        report.Sections.Add(
            sheets["differences"].Rows.Count == 0
                ? members
                : members.Table($"Held by only one on {study.Dates[^1].Iso()}", sheets["differences"], "weight_a", "weight_b")
        );
        return report;
    }

    private static Track FromHundred(Comparison study, Side side, string letter) =>
        new($"{letter}: {side.Index}", [.. study.Dates], [.. side.Levels.Select(level => (double)(level / side.Levels[0] * 100m))]);
}
