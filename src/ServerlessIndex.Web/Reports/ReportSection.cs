using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Web.Reports;

/// <summary>A titled run of charts and tables. Each is written out as it is added, so a section does not keep what it was made from.</summary>
internal sealed class ReportSection
{
    private static readonly int Epoch = new DateOnly(1970, 1, 1).DayNumber;
    private readonly ScriptJson json = new();
    private bool empty = true;

    public ReportSection(string title, string? note = null) =>
        json.Raw("{\"title\":").Text(title).Raw(",\"note\":").Text(note).Raw(",\"blocks\":[");

    /// <summary>Levels through time.</summary>
    /// <param name="reviews">Days to mark.</param>
    /// <param name="drawdowns">For how many of the first tracks to add a chart of the drawdown.</param>
    public ReportSection Levels(string title, IReadOnlyList<Track> tracks, IReadOnlyList<DateOnly>? reviews = null, int drawdowns = 0) =>
        Lines(title, tracks, "level", "line", reviews ?? [], drawdowns);

    /// <summary>Fractions through time, shown as percentages.</summary>
    public ReportSection Percentages(string title, IReadOnlyList<Track> tracks) => Lines(title, tracks, "percent", "line", [], 0);

    /// <summary>Values that hold until the next one, as a divisor does.</summary>
    public ReportSection Steps(string title, IReadOnlyList<Track> tracks) => Lines(title, tracks, "number", "steps", [], 0);

    /// <summary>Bar charts side by side. A sheet has labels in its first column and fractions in its last, largest first.</summary>
    public ReportSection Weights(Dossier charts)
    {
        var parts = charts.FindAll(part => part.Sheet.Rows.Count > 0);
        Block("weights")
            .Raw(",\"parts\":")
            .Array(parts.Count, at =>
            {
                var rows = parts[at].Sheet.Rows;
                json.Raw("{\"title\":")
                    .Text(parts[at].Name)
                    .Raw(",\"rows\":")
                    .Array(rows.Count, row =>
                        json.Raw("[").Text(Sheet.TextOf(rows[row][0])).Raw(",").Text(Sheet.TextOf(rows[row][^1])).Raw("]")
                    )
                    .Raw("}");
            })
            .Raw("}");
        return this;
    }

    /// <param name="percentages">The columns that hold fractions. Other numbers keep their digits.</param>
    public ReportSection Table(string title, Sheet sheet, params string[] percentages)
    {
        var (columns, rows) = (sheet.Columns, sheet.Rows);
        Block("table")
            .Raw(",\"title\":")
            .Text(title)
            .Raw(",\"columns\":")
            .Array(columns.Count, at => json.Raw("{\"key\":")
                    .Text(columns[at])
                    .Raw(",\"format\":")
                    .Text(
                        percentages.Contains(columns[at]) ? "percent"
                        : rows.Exists(row => Sheet.IsNumber(row[at])) ? "exact"
                        : null
                    )
                    .Raw("}"))
            .Raw(",\"rows\":")
            .Array(rows.Count, row => json.Array(columns.Count, at => json.Text(rows[row][at] is { } cell ? Sheet.TextOf(cell) : null)))
            .Raw("}");
        return this;
    }

    public override string ToString() => $"{json}]}}";

    private ReportSection Lines(
        string title,
        IReadOnlyList<Track> tracks,
        string format,
        string shape,
        IReadOnlyList<DateOnly> reviews,
        int drawdowns
    )
    {
        Block("lines")
            .Raw(",\"title\":")
            .Text(title)
            .Raw(",\"format\":")
            .Text(format)
            .Raw(",\"shape\":")
            .Text(shape)
            .Raw(",\"drawdown\":")
            .Number(drawdowns)
            .Raw(",\"reviews\":")
            .Array(reviews.Count, at => json.Number(reviews[at].DayNumber - Epoch))
            .Raw(",\"tracks\":")
            .Array(tracks.Count, track =>
            {
                var (name, dates, values) = tracks[track];
                json.Raw("{\"name\":")
                    .Text(name)
                    .Raw(",\"days\":")
                    .Array(dates.Length, at => json.Number(dates[at].DayNumber - (at == 0 ? Epoch : dates[at - 1].DayNumber)))
                    .Raw(",\"values\":")
                    .Array(values.Length, at => json.Number(values[at]))
                    .Raw("}");
            })
            .Raw("}");
        return this;
    }

    private ScriptJson Block(string kind)
    {
        json.Raw(empty ? "{\"kind\":" : ",{\"kind\":").Text(kind);
        empty = false;
        return json;
    }
}
