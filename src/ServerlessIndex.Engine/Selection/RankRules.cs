using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

/// <summary>The selection steps that compare securities with each other.</summary>
internal sealed class RankRules(ReviewValues values, Shortlist list)
{
    public void Apply(OnePer step)
    {
        var (input, read) = (values.Input, values.Reader(step.Key));
        var ranking = new Ranking(values, step.By, list.Remaining);
        var earlier =
            step.Memory == 0
                ? []
                : new ReviewSchedule(input.Definition, input.Market).SelectionsBefore(input.Dates.Selection).Take(step.Memory).ToArray();

        // The key is an identifier, so it is compared as written. A security with none stands alone.
        foreach (
            var lines in Enumerable.Range(0, list.Remaining.Count).GroupBy(place => (object?)read(list.Remaining[place]).Shown() ?? place)
        )
        {
            if (lines.Count() == 1 && lines.First() is var only)
            {
                if (list.Decide(only, true))
                    list.Because(only, step.Name, read(list.Remaining[only]).Shown(), $"the only line of its {step.Key.Name}");
                continue;
            }

            var places = lines.ToList();
            var best = ranking.Sort(places)[0];
            var contest = $"the best {ranking.By} of {step.Key.Name} {lines.Key}";
            var why = $"{contest}: {list.Remaining[best]} has {Show(ranking[best]) ?? "no value"}";
            foreach (var day in earlier)
            {
                if (values.IsMember(list.Remaining[best]) || !places.Exists(place => values.IsMember(list.Remaining[place])))
                    break;
                if (new Ranking(values, step.By, list.Remaining, day).Sort(places)[0] is var then && values.IsMember(list.Remaining[then]))
                    (best, why) = (then, $"the member {list.Remaining[then]} had {contest} on {day.Iso()}");
            }

            foreach (var place in places)
            {
                if (list.Decide(place, place == best))
                    list.Because(place, step.Name, Show(ranking[place]), why);
            }
        }
    }

    public void Apply(Top step)
    {
        var ranking = new Ranking(values, step.By, list.Remaining);
        var universe = step.Quota is ShareQuota { OfUniverse: true } ? values.Groups(step.Within, list.Universe) : null;
        foreach (var group in values.Groups(step.Within, list.Remaining))
        {
            if (Ranked(step, step.Within, group, ranking) is not [_, ..] order)
                continue;
            var quota = step.Quota switch
            {
                FixedQuota given => given.Count,
                ShareQuota share => (int)
                    Math.Ceiling(share.Share * (universe?.Find(whole => whole.Key == group.Key)!.Places.Count ?? order.Length)),
                _ => QuotaIn(((TableQuota)step.Quota).Table, step.Within!, group),
            };
            var enter = step.KeepMembers ? 0 : Math.Min(quota, Rank(step.Enter, quota));
            var stay = step.KeepMembers ? order.Length : Math.Max(quota, Rank(step.Stay, quota));
            var taken = Take(order, quota, enter, stay, step.KeepMembers);
            var limit =
                $"the top {quota}{(step.Within is null ? "" : $" of {group.Name}")}"
                + (
                    step.KeepMembers ? ", members first"
                    : enter < stay ? $": all to rank {enter}, then members to rank {stay}, then the best others"
                    : ""
                );
            for (var rank = 0; rank < order.Length; rank++)
            {
                if (list.Decide(order[rank], taken[rank]))
                    list.Because(
                        order[rank],
                        step.Name,
                        $"rank {rank + 1} of {order.Length}, with {ranking.By} {Show(ranking[order[rank]])}",
                        limit
                    );
            }
        }
    }

    public void Apply(Coverage step)
    {
        var ranking = new Ranking(values, [new RankKey(step.By)], list.Remaining);
        foreach (var group in values.Groups(step.Within, list.Remaining))
        {
            var order = Ranked(step, step.Within, group, ranking);
            var (total, covered) = (0m, 0m);
            foreach (var place in order)
                total += ranking[place]!.Value;
            var (line, limit) = (total * step.Share, $"larger ones cover under {step.Share.Percent()} of {group.Name}");
            foreach (var place in order)
            {
                if (list.Decide(place, covered < line))
                    list.Because(
                        place,
                        step.Name,
                        $"{ranking.By} {Show(ranking[place])}, with larger ones covering {(total > 0m ? covered / total : 1m).Percent()}",
                        limit
                    );
                covered += ranking[place]!.Value;
            }
        }
    }

    private static string? Show(decimal? number) => new Datum(null, number).Shown();

    private static int Rank(RankLimit? limit, int quota) =>
        limit is null ? quota : (int)(limit.OfQuota ? limit.Amount * quota : limit.Amount);

    /// <summary>Whether each rank is taken.</summary>
    private bool[] Take(int[] order, int quota, int enter, int stay, bool keepMembers)
    {
        var (taken, count) = (new bool[order.Length], 0);
        for (var rank = 0; rank < Math.Min(stay, order.Length) && (count < quota || keepMembers); rank++)
        {
            if (rank < enter || values.IsMember(list.Remaining[order[rank]]))
                (taken[rank], count) = (true, count + 1);
        }

        for (var rank = 0; rank < order.Length && count < quota; rank++)
        {
            if (!taken[rank])
                (taken[rank], count) = (true, count + 1);
        }

        return taken;
    }

    /// <summary>A group in order of merit, less those that have no group or no value, which are out.</summary>
    private int[] Ranked(SelectionStep step, Measure? within, Group group, Ranking ranking)
    {
        var order = ranking.Sort(group.Places);
        var count = group.Value.IsMissing ? 0 : order.Length;
        while (count > 0 && ranking[order[count - 1]] is null)
            count--;
        foreach (var place in order.AsSpan(count))
        {
            if (list.Decide(place, false))
                list.Because(place, step.Name, null, $"{(group.Value.IsMissing ? within!.Name : ranking.By)} has a value");
        }

        return order[..count];
    }

    private int QuotaIn(GroupTable table, Measure within, Group group) =>
        values.Find(table.Groups, within, group.Value) is >= 0 and var column ? (int)table.In(values.Input.Dates.Month())[column] : 0;
}
