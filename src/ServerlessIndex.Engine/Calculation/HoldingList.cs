using System.Collections;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>
/// A copy of a basket's arrays, which becomes holdings in order of id when it is first read. A catch-up takes a state on every day, and
/// reads few of them.
/// </summary>
internal sealed class HoldingList(Holding[] holdings, long[] ticks, int[] closeDays, bool inOrder) : IReadOnlyList<Holding>
{
    public int Count => holdings.Length;

    private Holding[] Items => field ??= Unpack();

    public Holding this[int index] => Items[index];

    /// <summary>A holding at its latest ordinary close, if it has had one.</summary>
    public static Holding Marked(Holding holding, long ticks, int closeDay) =>
        ticks == 0 ? holding : holding with { Price = Ticks.ToPrice(ticks), CloseDate = DateOnly.FromDayNumber(closeDay) };

    public IEnumerator<Holding> GetEnumerator() => Items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Holding[] Unpack()
    {
        var items = new Holding[Count];
        for (var at = 0; at < items.Length; at++)
            items[at] = Marked(holdings[at], ticks[at], closeDays[at]);
        if (!inOrder)
            Array.Sort(items, (a, b) => a.Security.CompareTo(b.Security));
        return items;
    }
}
