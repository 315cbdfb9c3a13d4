using System.Runtime.CompilerServices;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>
/// The holdings, laid out in arrays by quote unit and id, so that an ordinary day is a pass over integers. The layout follows from the
/// holdings alone, which is why a basket rebuilt from a saved state gives the same digits.
/// </summary>
internal sealed class Basket
{
    private readonly Holding[] holdings;

    // Zero marks a price that only the holding can express, such as a close divided by three.
    private readonly long[] ticks;
    private readonly int[] closeDays;
    private readonly ulong[] wholes;
    private readonly ulong[] fractions;
    private readonly int[] slots;
    private readonly Dictionary<Security, int> places;
    private readonly List<(Currency Unit, int Start, int Length)> groups = [];
    private PriceMonth? slotted;

    public Basket(IEnumerable<Holding> members)
    {
        holdings = [.. members];
        Array.Sort(holdings, static (a, b) =>
            a.Listing.Unit == b.Listing.Unit ? a.Security.CompareTo(b.Security) : string.CompareOrdinal(a.Listing.Unit.Code, b.Listing.Unit.Code));
        (ticks, closeDays, slots) = (new long[Count], new int[Count], new int[Count]);
        (wholes, fractions, places) = (new ulong[Count], new ulong[Count], new Dictionary<Security, int>(Count));
        for (var at = 0; at < Count; at++)
        {
            var holding = this[at] = holdings[at];
            places.Add(holding.Security, at);
            Exchanges.Add(holding.Listing.Exchange);
            HasLeavers |= holding.LeavesFrom is not null;
            if (groups.Count > 0 && groups[^1].Unit == holding.Listing.Unit)
                groups[^1] = groups[^1] with { Length = groups[^1].Length + 1 };
            else
                groups.Add((holding.Listing.Unit, at, 1));
        }
    }

    public int Count => holdings.Length;

    public HashSet<string?> Exchanges { get; } = [];

    public bool HasLeavers { get; }

    /// <summary>A new listing or a new leaving date needs a new basket.</summary>
    public Holding this[int at]
    {
        get => ticks[at] == 0 ? holdings[at] : holdings[at] with { Price = PriceAt(at), CloseDate = CloseDateAt(at) };
        set
        {
            var shares = value.Shares.Rounded(ExactValue.ShareDecimals);
            if (shares is < 0m or >= ExactValue.ShareLimit)
                throw new IndexException($"{value.Security} would have {shares.Plain()} index shares, which is out of range. Check its shares and actions.");
            holdings[at] = shares == value.Shares ? value : value with { Shares = shares };
            (wholes[at], fractions[at]) = ExactValue.Split(shares);
            var isPlain = value is { PriceBeforeSplit: null, Price: > 0m and < Ticks.PriceLimit } && value.Price.Rounded(Ticks.Decimals) == value.Price;
            ticks[at] = isPlain ? Ticks.From(value.Price) : 0;
            closeDays[at] = value.CloseDate.DayNumber;
        }
    }

    /// <summary>The holding's place, or -1.</summary>
    public int PlaceOf(Security security) => places.TryGetValue(security, out var at) ? at : -1;

    public Security SecurityAt(int at) => holdings[at].Security;

    public Listing ListingAt(int at) => holdings[at].Listing;

    public decimal SharesAt(int at) => holdings[at].Shares;

    public decimal PriceAt(int at) => ticks[at] == 0 ? holdings[at].Price : Ticks.ToPrice(ticks[at]);

    public DateOnly CloseDateAt(int at) => DateOnly.FromDayNumber(closeDays[at]);

    public IEnumerable<Holding> All() => Enumerable.Range(0, Count).Select(at => this[at]);

    /// <summary>Takes in the day's ordinary closes, and lists the holdings that need a closer look instead.</summary>
    /// <param name="moveLimit">A close within this ratio of the previous price is ordinary.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(PriceMonth? month, DateOnly day, double moveLimit, List<int> others)
    {
        if (month != slotted)
        {
            slotted = month;
            for (var at = 0; at < slots.Length; at++)
                slots[at] = month?.SlotOf(holdings[at].Security) ?? -1;
        }

        var column = month?[day.Day];
        var closes = column?.Closes ?? [];
        var namesUnits = column?.Currencies.Length > 0;
        var (prices, days, number) = (ticks, closeDays, day.DayNumber);
        for (var at = 0; at < prices.Length; at++)
        {
            var slot = slots[at];
            var close = (uint)slot < (uint)closes.Length ? closes[slot] : 0;
            double now = close, before = prices[at];
            if (now > before * moveLimit && before > now * moveLimit && !(namesUnits && column!.CurrencyAt(slot) is { } unit && unit != ListingAt(at).Unit))
                (prices[at], days[at]) = (close, number);
            else
                others.Add(at);
        }
    }

    /// <summary>The market value in the valuation currency.</summary>
    /// <param name="exposures">Is given the value of each currency's holdings.</param>
    public decimal Value(DayRates rates, List<Exposure>? exposures = null)
    {
        var total = 0m;
        foreach (var (unit, start, length) in groups)
        {
            var prices = ticks.AsSpan(start, length);
            var local = ExactValue.Sum(prices, wholes.AsSpan(start, length), fractions.AsSpan(start, length));
            for (var at = prices.IndexOf(0); at >= 0 && at < length; at++)
            {
                if (prices[at] == 0)
                    local += holdings[start + at].Shares * holdings[start + at].Price;
            }

            var value = local * rates[unit];
            exposures?.Add(new Exposure(unit.Major, value));
            total += value;
        }

        return total;
    }
}
