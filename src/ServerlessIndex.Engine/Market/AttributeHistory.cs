using System.Collections.Concurrent;
using System.Globalization;

namespace ServerlessIndex.Engine.Market;

/// <summary>An attribute's value, and the date of the row that gave it.</summary>
internal sealed class AttributeValue(DateOnly since, string? text)
{
    public DateOnly Since => since;

    /// <summary>Null for a blank cell.</summary>
    public string? Text => text;

    public decimal? Number { get; } =
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>For a value of the <c>currency</c> column that is not blank.</summary>
    public Currency Currency => field ??= Currency.Of(text!);

    public DateOnly? Date =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;
}

/// <summary>One column of the <c>securities</c> feed through time.</summary>
internal sealed class AttributeColumn
{
    private readonly BySecurity<AttributeValue> values = new();

    // By the security's number. Most columns never change, so this nearly always has the answer.
    private readonly AttributeValue?[] latest;
    private readonly DateOnly first;
    private readonly Func<AttributeColumn>? older;
    private AttributeColumn? whole;

    /// <param name="rows">In order of date and then of source.</param>
    /// <param name="earlier">Where the rows begin with a digest: the first day that they answer for, and the column for days before it.</param>
    public AttributeColumn(string name, IEnumerable<SecurityRow> rows, (DateOnly Before, Func<AttributeColumn> Column)? earlier = null)
    {
        (first, older) = (earlier?.Before ?? DateOnly.MinValue, earlier?.Column);
        foreach (var row in rows)
        {
            if (Array.IndexOf(row.Columns, name) is not (>= 0 and var at))
                continue;
            var history = values.Claim(row.Security);
            if (history.Count == 0 || IsNews(name, history[^1].Text, row.Values[at]))
                history.Add(new AttributeValue(row.Date, row.Values[at]));
        }

        latest = new AttributeValue?[values.Limit];
        foreach (var security in values.Securities)
            latest[security.Number] = values[security]![^1];
    }

    /// <summary>Whether no file has this column.</summary>
    public bool IsEmpty => values.Securities.Count == 0;

    public IEnumerable<Security> Securities => values.Securities;

    /// <summary>A repeated share count says something new, because counts roll forward from their row's date.</summary>
    public static bool IsNews(string column, string? held, string? text) => held != text || column == "shares";

    /// <summary>The latest value dated on or before the day. Null when there is none, or it is blank.</summary>
    public AttributeValue? On(Security security, DateOnly day)
    {
        if (day < first)
            return (whole ??= older!()).On(security, day);
        if ((uint)security.Number >= (uint)latest.Length || latest[security.Number] is not { } last)
            return null;
        if (last.Since <= day)
            return last.Text is null ? null : last;
        var history = values[security]!;
        var (low, high) = (0, history.Count);
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = history[middle].Since <= day ? (middle + 1, high) : (low, middle);
        }

        return low > 0 && history[low - 1] is { Text: not null } value ? value : null;
    }
}

/// <summary>The <c>securities</c> feed. Its whole history is read only for a day that the source's digest cannot answer for.</summary>
internal sealed class AttributeHistory(IMarketSource source)
{
    private readonly ConcurrentDictionary<Month, SecurityRow[]> months = new();
    private readonly ConcurrentDictionary<string, AttributeColumn> columns = new(StringComparer.Ordinal);

    /// <summary>Every column that any file has.</summary>
    public IEnumerable<string> Names => Rows().SelectMany(row => row.Columns).Distinct();

    public AttributeColumn this[string name] => columns.GetOrAdd(name, static (key, self) => self.Column(key), this);

    /// <summary>Rows dated after one day and up to another, in the order in which they apply.</summary>
    public IReadOnlyList<SecurityRow> Between(DateOnly after, DateOnly through) =>
        Dated.Between(after, through, this, static (self, month) => self.Of(month));

    private IEnumerable<SecurityRow> Rows() =>
        source.Digest(Feed.Securities).Cast<SecurityRow>().Concat(source.Undigested(Feed.Securities).SelectMany(Of));

    private AttributeColumn Column(string name) =>
        source.DigestedBefore is { } month
            ? new AttributeColumn(
                name,
                Rows(),
                (month.Day(1), () => new AttributeColumn(name, (source.SpanOf(Feed.Securities)?.Months() ?? []).SelectMany(Of)))
            )
            : new AttributeColumn(name, Rows());

    private SecurityRow[] Of(Month month) =>
        months.GetOrAdd(month, static (key, from) => Dated.InOrder<SecurityRow>(from.Facts(Feed.Securities, key)), source);
}
