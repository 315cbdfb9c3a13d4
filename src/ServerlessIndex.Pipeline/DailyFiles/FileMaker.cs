using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;

namespace ServerlessIndex.Pipeline.DailyFiles;

/// <summary>
/// Makes an index's files from its record, and stores nothing. A past day's are made from the inputs that it was published from. What
/// looks beyond the latest day is made from the newest data that the index has seen.
/// </summary>
internal sealed class FileMaker(IndexHistory history)
{
    /// <summary>Why some files could not be made. The rest still are.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>The files of the published days in a range, a day at a time, and then the announcements.</summary>
    /// <param name="openingBefore">Whether to add the opening file of the day before, as the range's first day really opened.</param>
    public IEnumerable<(FileKey Key, Sheet Sheet)> Make(DateOnly from, DateOnly to, bool openingBefore = false)
    {
        to = to < history.Head.Through ? to : history.Head.Through ?? DateOnly.MinValue;
        return from > to ? []
            : history.Definition.Derivation is null ? OfBaskets(from, to, openingBefore)
            : OfDerived(from, to);
    }

    private IEnumerable<(FileKey, Sheet)> OfDerived(DateOnly first, DateOnly last) =>
        from segment in history.Segments(first).TakeWhile(segment => segment.Days[0].Date <= last)
        from day in segment.Days
        where day.Date >= first && day.Date <= last
        select (new FileKey(FileKind.Levels, day.Date), DailySheets.Levels(history.Store.Catalog.Definition(segment.Definition), day));

    private IEnumerable<(FileKey, Sheet)> OfBaskets(DateOnly from, DateOnly to, bool openingBefore)
    {
        var announcements = new SortedDictionary<DateOnly, (FileKey, Sheet)>();
        using var days = Checked(from).GetEnumerator();
        var detail = days.MoveNext() ? days.Current : null;
        var files = new List<(FileKey, Sheet)>();
        if (openingBefore && detail?.Previous is { } before)
            Try(files, new FileKey(FileKind.Opening, before.Date), () => OpeningSheet(Opened(detail)));
        while (detail?.Day.Date <= to)
        {
            var next = days.MoveNext() ? days.Current : null;
            AddDay(files, announcements, detail, next);
            foreach (var file in files)
                yield return file;
            (detail, files) = (next, []);
        }

        foreach (var announcement in announcements.Values)
            yield return announcement;
    }

    private static Opening Opened(DayDetail detail) =>
        new(detail.Definition, detail.Market, detail.Day.Date, detail.Opening!, detail.Day.Evening);

    /// <summary>A file must never show a basket that does not give the published level.</summary>
    private IEnumerable<DayDetail> Checked(DateOnly first) =>
        history
            .Details(first, DateOnly.MaxValue)
            .Zip(history.Days(first), (detail, day) =>
                detail.Day.Date == day.Date && detail.Day.PublishesSameAs(day)
                    ? detail
                    : throw new IndexException(
                        $"The level of {day.Date.Iso()} does not follow from its kept inputs. See: sindex verify {history.Id}"
                    )
            );

    private void AddDay(
        List<(FileKey, Sheet)> files,
        SortedDictionary<DateOnly, (FileKey, Sheet)> announcements,
        DayDetail detail,
        DayDetail? next
    )
    {
        var (index, date, close) = (detail.Definition, detail.Day.Date, detail.Close);
        var ahead = next is null ? new Projection(history, history.Store.Market.Open(history.Head.Data).Data) : null;
        var (rules, market) = (ahead?.Index ?? index, ahead?.Market ?? detail.Market);
        var (sheets, opening) = (new DailySheets(rules, market, date), default(Opening));
        files.Add((new FileKey(FileKind.Levels, date), DailySheets.Levels(index, detail.Day)));
        Try(files, new FileKey(FileKind.Closing, date), () =>
            new DailySheets(index, detail.Market, date).Basket(
                close,
                date,
                detail.Day.Evening.Payments,
                ReviewBy(detail.Previous?.Date ?? date),
                date
            )
        );
        Try(files, new FileKey(FileKind.Opening, date), () =>
            (opening = next is null ? Projected(ahead!) : Opened(next)) is null ? null : OpeningSheet(opening)
        );
        Try(files, new FileKey(FileKind.Actions, date), () =>
            sheets.Actions(close.Holdings.Concat(opening?.State.Holdings ?? []), opening?.Day)
        );
        foreach (var coming in new ComingBaskets(history, rules, market, close).All())
        {
            var effective = coming.Dates.Effective;
            announcements[effective] = (
                new FileKey(FileKind.Announcement, null, effective, Restricted: !coming.IsPublic),
                sheets.Announcement(coming)
            );
            Try(files, new FileKey(FileKind.ProForma, date, effective, Restricted: true), () =>
                coming.ProForma?.Invoke() is var (state, review) ? sheets.Basket(state, effective, [], review, date) : null
            );
        }
    }

    /// <summary>Null while tonight's review has not been fixed or approved, which the index's status tells.</summary>
    private static Opening? Projected(Projection ahead)
    {
        var opening = ahead.Settled();
        return opening?.Findings.FirstOrDefault(finding => finding.Kind == FindingKind.Implausible) is { } doubt
            ? throw new IndexException(doubt.Message)
            : opening;
    }

    private Sheet OpeningSheet(Opening opening) =>
        new DailySheets(opening.Index, opening.Market, opening.State.Date).Basket(
            opening.State,
            opening.Day,
            opening.Evening.Payments,
            ReviewBy(opening.State.Date),
            opening.Day
        );

    /// <summary>The review in force once the evening after a close is over.</summary>
    private Review? ReviewBy(DateOnly close) =>
        history.Head.Reviews.LastOrDefault(review => review.Fixed is not null && review.Dates.Effective <= close) is { } last
            ? history.Open(last)
            : null;

    private void Try(List<(FileKey, Sheet)> files, FileKey key, Func<Sheet?> make)
    {
        try
        {
            if (make() is { } sheet)
                files.Add((key, sheet));
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            Problems.Add($"{key.Name} cannot be made. {error.Message}");
        }
    }
}
