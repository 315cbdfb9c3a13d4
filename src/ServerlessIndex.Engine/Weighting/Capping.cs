namespace ServerlessIndex.Engine.Weighting;

/// <summary>Arithmetic on some of a list of positive weights.</summary>
internal static class Capping
{
    /// <summary>What rounding to 28 digits can leave over. It is far below any published digit.</summary>
    public const decimal Slack = 1e-20m;

    public static decimal Sum(decimal[] weights, IReadOnlyList<int> places)
    {
        var sum = 0m;
        for (var at = 0; at < places.Count; at++)
            sum += weights[places[at]];
        return sum;
    }

    /// <summary>Scales weights pro rata so that they add up to a total.</summary>
    public static void Scale(decimal[] weights, IReadOnlyList<int> places, decimal total)
    {
        var sum = Sum(weights, places);
        if (sum == total)
            return;
        var factor = total / sum;
        for (var at = 0; at < places.Count; at++)
            weights[places[at]] *= factor;
    }

    /// <summary>
    /// Shares a total out pro rata, holding at the bound each weight that would pass it. Returns false, and changes nothing, when so
    /// many weights cannot make that total within the bound.
    /// </summary>
    public static bool Bound(decimal[] weights, IReadOnlyList<int> places, decimal total, decimal bound, bool isFloor = false)
    {
        var sign = isFloor ? -1 : 1;
        if (sign * (total - (bound * places.Count)) > Slack)
            return false;
        var free = places.ToList();
        while (free.Count > 0)
        {
            Scale(weights, free, total - (bound * (places.Count - free.Count)));
            var passing = free.FindAll(place => decimal.Compare(weights[place], bound) == sign);
            if (passing.Count == 0)
                break;
            free.RemoveAll(place => decimal.Compare(weights[place], bound) == sign);
            foreach (var place in passing)
                weights[place] = bound;
        }

        return true;
    }
}
