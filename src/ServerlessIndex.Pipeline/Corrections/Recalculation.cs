using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>
/// Published days calculated again on newer data, beside what was published. Each keeps the definition that it was published under, and
/// the reviews that took effect are not run again.
/// </summary>
internal sealed class Recalculation
{
    // No holiday moves a review's effective day further than this.
    private const int LongestRoll = 7;
    private readonly IndexHistory history;

    /// <param name="withheld">Oldest first. Each is left out of the days that were published without it.</param>
    public Recalculation(
        IndexHistory history,
        string data,
        IReadOnlyList<Correction> withheld,
        DateOnly from,
        DateOnly through,
        string runId
    )
    {
        (this.history, From) = (history, from);
        var stretches = history.Stretches(from).TakeWhile((stretch, at) => at == 0 || stretch.Segment.Days[0].Date <= through).ToList();
        Old = [.. stretches.SelectMany(stretch => stretch.Segment.Days).Where(day => day.Date >= from && day.Date <= through)];
        (KeepThrough, Kept) = (stretches[0].Start?.Date, Prefix(stretches[0]));
        var state = Kept?.End ?? stretches[0].Start;
        var ends = stretches
            .Where((stretch, at) => at + 1 < stretches.Count && stretches[at + 1].Segment.Definition != stretch.Segment.Definition)
            .Select(stretch => stretch.Segment.End.Date)
            .Concat(withheld.Select(correction => correction.Through));
        foreach (var end in ends.Where(end => end >= from && end < through).Append(through).Distinct().Order())
        {
            var definition = stretches.Find(stretch => stretch.Segment.End.Date >= end).Segment?.Definition
                ?? stretches[^1].Segment.Definition;
            ChangeSet[] sets = [.. withheld.Where(correction => correction.Through >= end).Select(correction => correction.Changes)];
            for (var full = true; full;)
            {
                SegmentBuilder builder = null!;
                builder = new SegmentBuilder(
                    history.Store,
                    definition,
                    data,
                    sets,
                    new StoredInputs(history, due => ReviewFor(due, builder, definition, data)),
                    state
                );
                while (builder.Next(end) is { } day)
                    builder.Keep(Judged(day));
                (state, full) = (builder.End, builder.IsFull);
                if (builder.Build(runId) is { } segment)
                    Segments.Add(segment);
            }
        }
    }

    public DateOnly From { get; }

    /// <summary>The last day of the segments that stay as they are.</summary>
    public DateOnly? KeepThrough { get; }

    /// <summary>The days before <see cref="From"/> of the segment that it falls in.</summary>
    public Segment? Kept { get; }

    public List<Segment> Segments { get; } = [];

    /// <summary>Reviews in the new days that the published ones did not have.</summary>
    public List<ReviewRef> NewReviews { get; } = [];

    public IReadOnlyList<Day> Old { get; }

    public IEnumerable<Day> New => Segments.SelectMany(segment => segment.Days);

    /// <summary>What the gate finds in the new days that it had not already let through in the old.</summary>
    public List<Finding> Doubts { get; } = [];

    /// <summary>Whether any level or divisor differs, even past the published decimals.</summary>
    public bool ChangesDays =>
        !Old.Select(day => day.Date).SequenceEqual(New.Select(day => day.Date))
        || New.Any(day => !day.Levels.SequenceEqual(OldByDate[day.Date].Levels));

    /// <summary>Whether the next day would start from anything else, when this runs to the latest day.</summary>
    public bool ChangesEnd => Segments is not [.., var last] || !StoredJson.Same(Ordered(last.End), Ordered(history.Last!.End));

    /// <summary>Whether the last day closes on other shares. While a stock is suspended, that can be so with no level changed.</summary>
    public bool ChangesBasket =>
        Segments is [.., var last]
        && Old is [.., var day]
        && !SharesOf(last.End)
            .SequenceEqual(SharesOf(day.Date == history.Head.Through ? history.Last!.End : history.Detail(day.Date).Close));

    private Dictionary<DateOnly, Day> OldByDate => field ??= Old.ToDictionary(day => day.Date);

    /// <summary>Every level that a reader would see change.</summary>
    public List<RestatedLevel> Restated()
    {
        var (before, after) = (OldByDate, New.ToDictionary(day => day.Date));
        return
        [
            .. from date in before.Keys.Union(after.Keys).Order()
            let days = (Old: before.GetValueOrDefault(date), New: after.GetValueOrDefault(date))
            let any = days.New ?? days.Old!
            from level in any.Levels
            let restated = new RestatedLevel(
                date,
                level.Series,
                days.Old?.Find(level.Series)?.Level.Rounded(any.Decimals),
                days.New?.Find(level.Series)?.Level.Rounded(any.Decimals),
                any.Decimals
            )
            where restated.Old != restated.New
            select restated,
        ];
    }

    private static IEnumerable<(Security, decimal)> SharesOf(IndexState state) =>
        state.Holdings.Select(holding => (holding.Security, holding.Shares));

    /// <summary>Rates are kept in the order of their first use, and only some of those used matter the next day.</summary>
    private static IndexState Ordered(IndexState state) =>
        state with
        {
            Rates = state
                .Rates.Where(rate => state.Holdings.Any(holding => holding.Listing.Unit.Major == rate.Key))
                .OrderBy(rate => rate.Key.Code, StringComparer.Ordinal)
                .ToDictionary(),
            Members = state.Members.OrderBy(members => members.Key).ToDictionary(),
            PricingLevels = state.PricingLevels.OrderBy(level => level.Key).ToDictionary(),
        };

    private Segment? Prefix(Stretch stretch)
    {
        if (stretch.Segment.Days[0].Date >= From)
            return null;
        var days = stretch.Segment.Days.Where(day => day.Date < From).ToList();
        var prefix = stretch.Segment with { Days = days, End = history.Replay(stretch, days[^1].Date).Last().Close };
        return prefix.Applying(prefix.Reviews);
    }

    private string ReviewFor(DueReview due, SegmentBuilder builder, string definition, string data)
    {
        var schedule = new ReviewSchedule(builder.Index, builder.Market);
        var stored = history.Head.Reviews.Where(review => review.Fixed is not null && review.Dates.IsLaunch == due.Dates.IsLaunch).ToList();
        if ((stored.Find(review => review.Dates.Effective == due.Dates.Effective) ?? stored.Find(HasRolled)) is { } same)
            return same.Fixed!;

        // A review that was decided on as the index passed its day has never run, so this is not running it again.
        var parent =
            history.Source is null ? null
            : history.Source.ReviewOn(due.Dates.Effective) is { Fixed: not null } theirs ? theirs
            : throw new ParentBehindException(history.Source.Id, due.Dates.Effective);
        var input = new ReviewInput(
            builder.Index,
            builder.Market,
            due.Dates,
            due.Members,
            parent is null ? null : history.Source!.Open(parent)
        );
        var hash = history
            .Store.Objects.PutAsync(Weigher.SelectAndWeigh(input, due.Level!.Value), CancellationToken.None)
            .GetAwaiter()
            .GetResult();
        NewReviews.Add(
            new ReviewRef(due.Dates, hash, definition, data)
            {
                Fixed = hash,
                ParentSelected = parent?.Selected,
                ParentFixed = parent?.Fixed,
            }
        );
        return hash;

        bool HasRolled(ReviewRef review) =>
            Math.Abs(review.Dates.Effective.DayNumber - due.Dates.Effective.DayNumber) <= LongestRoll
            && schedule.Between(review.Dates.Effective.AddDays(-1), review.Dates.Effective).Count == 0;
    }

    /// <summary>A day that has been published is not waited for again, so only a new doubt counts.</summary>
    private Day Judged(Day day)
    {
        var before = OldByDate.GetValueOrDefault(day.Date)?.Findings ?? [];
        Doubts.AddRange(
            day.Findings.Where(finding =>
                finding.Kind == FindingKind.Implausible
                && !before.Any(known => (known.Subject, known.Value) == (finding.Subject, finding.Value))
            )
        );
        return day with { Findings = [.. day.Findings.Select(finding => finding with { Kind = FindingKind.Note })] };
    }
}
