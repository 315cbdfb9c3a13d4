using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Analysis;

/// <param name="Group">Null gathers the securities that have no value in the column.</param>
/// <param name="Weight">The mean of its opening weights over every day of the period.</param>
internal sealed record Contribution(string? Group, decimal Weight, Effects Effects);

/// <summary>
/// A series' return between two closes, by security or group. Each day's contribution is turned into index points at that day's
/// starting level, and points add up over days with nothing left over.
/// </summary>
/// <param name="Return">Between the two levels as published. The lines and <paramref name="Other"/> add up to it in every digit.</param>
/// <param name="Other">What no security earned: the rounding of levels and divisors, and a derived series' overlay.</param>
internal sealed record Attribution(Day First, Day Last, Series Series, decimal Return, IReadOnlyList<Contribution> Lines, decimal Other)
{
    public const int Decimals = 10;
    private const decimal Step = 0.0000000001m;

    /// <param name="from">The period starts at the last close on or before this day, or else at the base date's.</param>
    /// <param name="column">A column of the <c>securities</c> feed, read as of each day. Null keeps the securities apart.</param>
    public static Attribution Of(TrackRecord record, Series series, DateOnly from, DateOnly to, string? column = null)
    {
        var days = Period(record, from, to);
        var start = Published(days[0], series) is > 0m and var level
            ? level
            : throw new IndexException(
                $"{record.Definition.Id} is at zero on {days[0].Date.Iso()}, so it has no return from there. Start earlier."
            );
        var (groups, none) = (new Dictionary<string, Contribution>(StringComparer.Ordinal), "");
        foreach (var (before, detail) in days.Zip(record.Holder.Details(days[1].Date, days[^1].Date)))
        {
            var link = LevelOf(before, series) / start;
            foreach (var (security, listing, weight, effects) in new DayMove(detail, series).Contributions())
            {
                var group = column is null ? security.Id : GroupOf(detail, security, listing, column);
                var sum = groups.GetValueOrDefault(group ?? none) ?? new Contribution(group, 0m, default);
                groups[group ?? none] = new Contribution(group, sum.Weight + (weight / (days.Count - 1)), sum.Effects + (effects * link));
            }
        }

        var total = (Published(days[^1], series) / start) - 1m;
        List<Contribution> lines =
        [
            .. groups
                .Values.OrderByDescending(line => line.Effects.Total.Rounded(Decimals))
                .ThenBy(line => line.Group, StringComparer.Ordinal),
        ];
        var other = (total - lines.Sum(line => line.Effects.Total)).Rounded(Decimals);
        return new Attribution(
            days[0],
            days[^1],
            series,
            total.Rounded(Decimals),
            RoundedTo(lines, total.Rounded(Decimals) - other),
            other
        );
    }

    public static decimal Published(Day day, Series series) => LevelOf(day, series).Rounded(day.Decimals);

    private static decimal LevelOf(Day day, Series series) =>
        day.Find(series)?.Level
        ?? throw new IndexException($"There is no {series} level on {day.Date.Iso()}. Choose another series or period.");

    private static List<Day> Period(TrackRecord record, DateOnly from, DateOnly to)
    {
        var days = record.Days(from.AddDays(-TrackRecord.LongestGap)).TakeWhile(day => day.Date <= to).ToList();
        days.RemoveRange(0, Math.Max(0, days.FindLastIndex(day => day.Date <= from)));
        return days.Count > 1
            ? days
            : throw new IndexException(
                $"{record.Definition.Id} has no move after the close of {from.Iso()} and up to {to.Iso()}. "
                    + (
                        record.Days(DateOnly.MinValue).ToList() is [var first, ..] all
                            ? $"Its levels run from {first.Date.Iso()} to {all[^1].Date.Iso()}, and a period starts at the close of its first day."
                            : "It has no levels yet."
                    )
            );
    }

    /// <summary>A holding's listing speaks for a spun-off child that no file describes.</summary>
    private static string? GroupOf(DayDetail detail, Security security, Listing? listing, string column) =>
        detail.Market.Attributes[column].On(security, detail.Day.Date)?.Text
        ?? column switch
        {
            "currency" => listing?.Unit.Code,
            "exchange" => listing?.Exchange,
            "domicile" => listing?.Domicile,
            _ => null,
        };

    /// <summary>Rounds every figure, and gives the odd last digits to those that rounding took the most from.</summary>
    private static List<Contribution> RoundedTo(List<Contribution> lines, decimal total)
    {
        var exact = lines.SelectMany(line => new[] { line.Effects.Price, line.Effects.Currency, line.Effects.Dividend }).ToArray();
        var cells = Array.ConvertAll(exact, cell => cell.Rounded(Decimals));
        var odd = (int)((total - cells.Sum()) / Step);
        foreach (
            var at in Enumerable
                .Range(0, cells.Length)
                .OrderBy(at => exact[at] == 0m)
                .ThenByDescending(at => (exact[at] - cells[at]) * Math.Sign(odd))
                .Take(Math.Abs(odd))
                .ToList()
        )
            cells[at] += Step * Math.Sign(odd);
        return
        [
            .. lines.Select((line, at) => line with { Effects = new Effects(cells[3 * at], cells[(3 * at) + 1], cells[(3 * at) + 2]) }),
        ];
    }
}
