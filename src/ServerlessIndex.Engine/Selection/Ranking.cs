using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Selection;

/// <summary>Puts securities in order of merit. They go by their places in a list that is in order of id.</summary>
internal sealed class Ranking
{
    private readonly ReviewValues values;
    private readonly IReadOnlyList<RankKey> keys;
    private readonly IReadOnlyList<Security> securities;
    private readonly Func<Security, Datum>[] readers;
    private readonly decimal?[] firsts;
    private readonly double[] rough;

    /// <param name="day">An earlier day to rank as of.</param>
    public Ranking(ReviewValues values, IReadOnlyList<RankKey> keys, IReadOnlyList<Security> securities, DateOnly? day = null)
    {
        (this.values, this.keys, this.securities) = (values, keys, securities);
        readers = [.. keys.Select(key => day is { } earlier ? values.Reader(key.Measure, earlier) : values.Reader(key.Measure))];
        (firsts, rough) = (new decimal?[securities.Count], new double[securities.Count]);
    }

    /// <summary>The name of what is ranked by.</summary>
    public string By => keys[0].Measure.Name;

    /// <summary>The first key's value, for a place that has been sorted.</summary>
    public decimal? this[int place] => firsts[place];

    /// <summary>Best first. Those with no value come last.</summary>
    public int[] Sort(List<int> places)
    {
        var order = places.ToArray();
        foreach (var place in order)
            rough[place] = (firsts[place] = Read(0, place)) is { } first ? (double)first : double.NaN;
        Array.Sort(order, Compare);
        return order;
    }

    private decimal? Read(int key, int place) => values.Number(keys[key].Measure, securities[place], readers[key](securities[place]));

    private int Compare(int a, int b)
    {
        // Doubles that are clearly apart settle nearly every comparison, at a fraction of the cost of decimals.
        var gap = rough[a] - rough[b];
        if (Math.Abs(gap) > Math.Abs(rough[a]) * 1e-12)
            return gap > 0 == keys[0].LowestFirst ? 1 : -1;
        for (var key = 0; key < readers.Length; key++)
        {
            var (x, y) = key == 0 ? (firsts[a], firsts[b]) : (Read(key, a), Read(key, b));
            var order =
                x is null ? (y is null ? 0 : 1)
                : y is null ? -1
                : keys[key].LowestFirst ? decimal.Compare(x.Value, y.Value)
                : decimal.Compare(y.Value, x.Value);
            if (order != 0)
                return order;
        }

        return a - b;
    }
}
