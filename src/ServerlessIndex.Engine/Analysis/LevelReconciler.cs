using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Analysis;

internal readonly record struct ProviderLevel(DateOnly Date, Series Series, decimal Level);

/// <summary>
/// Follows the ratio of a provider's levels to ours. A break is a change in it since the last break, so one fault is not reported again
/// every day after, and a slow drift is still caught.
/// </summary>
/// <param name="tolerance">A fraction of the level, allowed on top of the provider's rounding.</param>
/// <param name="rebase">Whether the two may differ by a constant factor.</param>
internal sealed class LevelReconciler(TrackRecord record, decimal tolerance, bool rebase)
{
    /// <param name="theirs">Positive, and one for each day and series.</param>
    public Reconciliation Run(IReadOnlyList<ProviderLevel> theirs)
    {
        var ours = record.Days(theirs.Min(level => level.Date)).ToDictionary(day => day.Date);
        var tracks = theirs
            .GroupBy(level => level.Series)
            .ToDictionary(
                series => series.Key,
                series =>
                {
                    var rounding = Reconciliation.RoundingOf(series.Select(level => level.Level));
                    return series
                        .Where(level => ours.GetValueOrDefault(level.Date)?.Find(series.Key)?.Level > 0m)
                        .OrderBy(level => level.Date)
                        .Select(level => new Pair(
                            level.Date,
                            ours[level.Date].Find(series.Key)!.Value.Level,
                            level.Level,
                            rounding / level.Level
                        ))
                        .ToList();
                }
            );
        List<DateOnly> compared = [.. tracks.Values.SelectMany(track => track).Select(pair => pair.Date).Distinct().Order()];
        if (compared.Count == 0)
            throw Reconciliation.NothingInCommon(record, theirs.Select(level => level.Date));

        // Of one day's breaks, the series with the fewest ingredients tells the most.
        var breaks = tracks
            .SelectMany(track => Breaks(track.Key, track.Value))
            .OrderBy(found => (found.Break.Date, found.Series.Currency != record.Definition.ValuationCurrency, found.Series.Return))
            .ToList();
        List<Cause> causes = [];
        foreach (var (found, series, at) in breaks)
        {
            var agreeing = tracks.Keys.Where(other =>
                tracks[other].Exists(pair => pair.Date == found.Date)
                && !breaks.Exists(next => (next.Series, next.Break.Date) == (other, found.Date))
            );
            causes.AddRange(Causes(series, tracks[series], at, [.. agreeing]).Except(causes));
            if (at > 0)
                break;
        }

        return new Reconciliation(
            compared,
            [
                .. theirs
                    .Select(level => level.Date)
                    .Where(date => date > compared[0] && date < compared[^1] && !ours.ContainsKey(date))
                    .Distinct()
                    .Order(),
            ],
            breaks.ConvertAll(found => found.Break),
            causes
        );
    }

    private IEnumerable<(Break Break, Series Series, int At)> Breaks(Series series, List<Pair> track)
    {
        var anchor = rebase ? track.FirstOrDefault() : new Pair(default, 1m, 1m, 0m);
        foreach (var (at, pair) in track.Index())
        {
            if (Agree(anchor, pair))
                continue;
            yield return (
                new Break(
                    pair.Date,
                    series.ToString(),
                    pair.Since(anchor),
                    pair.Ours.Rounded(record.Definition.Precision.Level),
                    pair.Theirs
                ),
                series,
                at
            );
            anchor = pair;
        }
    }

    private bool Agree(Pair before, Pair now) => Math.Abs(now.Since(before)) <= tolerance + before.Rounding + now.Rounding;

    private IEnumerable<Cause> Causes(Series series, List<Pair> track, int at, List<Series> agreeing)
    {
        var now = track[at];
        if (at == 0)
            return
            [
                Other(
                    "The levels already differ on the first day compared. The base or the series may differ, or the break is older than the file. To compare moves only, rebase."
                ),
            ];
        var before = track[at - 1];
        if (Agree(before, now))
            return
            [
                Other(
                    "No one day breaks, but small differences have added up. Compare the constituents, and the precision of the divisor."
                ),
            ];
        if (record.Underlying is { } underlying)
            return
            [
                Other(
                    $"This series is derived from {underlying.Definition.Id}. Reconcile that first; if it agrees, check the overlay's settings and its rates or forwards."
                ),
            ];

        // An error in a close or a rate is gone the next day. One in an action or a dividend stays.
        var passes = at + 1 < track.Count ? Math.Abs(track[at + 1].Since(before)) * 10m < Math.Abs(now.Since(before)) : default(bool?);
        var symptom = new Symptom(now.Since(before), before.Rounding + now.Rounding, passes, agreeing);
        return
            Diagnosis.Of(record.Details(before.Date.AddDays(1), now.Date).Select(detail => new DayMove(detail, series)), symptom)
                is [_, ..] found
            ? found
            : [Other("No one security, dividend or rate accounts for it. Compare the constituents of this day and the day before.")];

        Cause Other(string explanation) => new(now.Date, CauseKind.Other, null, explanation);
    }

    /// <param name="Rounding">Of their level, as a fraction of it. Ours is unrounded.</param>
    private readonly record struct Pair(DateOnly Date, decimal Ours, decimal Theirs, decimal Rounding)
    {
        public decimal Since(Pair earlier) => (Theirs / earlier.Theirs * (earlier.Ours / Ours)) - 1m;
    }
}
