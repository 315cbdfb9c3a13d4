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
    private readonly Dictionary<int, int> places;
    private readonly List<(Currency Unit, int Start, int Length)> groups = [];
    private PriceMonth? slotted;

    public Basket(IEnumerable<Holding> members)
    {
        holdings = [.. members];
        for (var at = 1; at < holdings.Length; at++)
        {
            if (Order(holdings[at - 1], holdings[at]) > 0)
            {
                Array.Sort(holdings, Order);
                break;
            }
        }

        (ticks, closeDays, slots) = (new long[Count], new int[Count], new int[Count]);
        (wholes, fractions, places) = (new ulong[Count], new ulong[Count], new Dictionary<int, int>(Count));
        for (var at = 0; at < Count; at++)
        {
            var holding = this[at] = holdings[at];
            places.Add(holding.Security.Number, at);
            if (at == 0 || holding.Listing.Exchange != holdings[at - 1].Listing.Exchange)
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

    public IEnumerable<Currency> Units => groups.Select(group => group.Unit);

    public bool HasLeavers { get; }

    /// <summary>A new listing or a new leaving date needs a new basket.</summary>
    public Holding this[int at]
    {
        get => HoldingList.Marked(holdings[at], ticks[at], closeDays[at]);
        set
        {
            var shares = value.Shares.Rounded(ExactValue.ShareDecimals);
            if (shares is < 0m or >= ExactValue.ShareLimit)
                throw new IndexException(
                    $"{value.Security} would have {shares.Plain()} index shares, which is out of range. Check its shares and actions."
                );
            holdings[at] = shares == value.Shares ? value : value with { Shares = shares };
            (wholes[at], fractions[at]) = ExactValue.Split(shares);
            ticks[at] = value.PriceBeforeSplit is null ? Ticks.Exactly(value.Price) : 0;
            closeDays[at] = value.CloseDate.DayNumber;
        }
    }

    /// <summary>The holding's place, or -1.</summary>
    public int PlaceOf(Security security) => places.TryGetValue(security.Number, out var at) ? at : -1;

    public Security SecurityAt(int at) => holdings[at].Security;

    public Listing ListingAt(int at) => holdings[at].Listing;

    public decimal SharesAt(int at) => holdings[at].Shares;

    public decimal PriceAt(int at) => ticks[at] == 0 ? holdings[at].Price : Ticks.ToPrice(ticks[at]);

    public DateOnly CloseDateAt(int at) => DateOnly.FromDayNumber(closeDays[at]);

    /// <summary>A holding as it goes on into the next basket.</summary>
    public Holding Resized(int at, decimal shares) =>
        holdings[at] with
        {
            Shares = shares.Rounded(ExactValue.ShareDecimals),
            Price = PriceAt(at),
            CloseDate = CloseDateAt(at),
            LeavesFrom = null,
        };

    public IEnumerable<Holding> All() => Enumerable.Range(0, Count).Select(at => this[at]);

    /// <summary>The holdings as they are now, in order of id.</summary>
    public HoldingList Snapshot() => new([.. holdings], [.. ticks], [.. closeDays], inOrder: groups.Count <= 1);

    /// <summary>Takes in the day's ordinary closes, and lists the holdings that need a closer look instead.</summary>
    /// <param name="moveLimit">A close within this ratio of the previous price is ordinary.</param>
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
        if (column?.Currencies.Length > 0)
            closes = InListedUnits(column);
        for (var at = MarkFrom(0, closes, day.DayNumber, moveLimit); at < Count; at = MarkFrom(at + 1, closes, day.DayNumber, moveLimit))
            others.Add(at);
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

    private static int Order(Holding a, Holding b) =>
        a.Listing.Unit == b.Listing.Unit
            ? a.Security.CompareTo(b.Security)
            : string.CompareOrdinal(a.Listing.Unit.Code, b.Listing.Unit.Code);

    /// <summary>Returns the place of the first close that is not ordinary. With no call in it, the loop stays in registers.</summary>
    private int MarkFrom(int at, ReadOnlySpan<long> closes, int day, double moveLimit)
    {
        var prices = ticks.AsSpan();
        var days = closeDays.AsSpan(0, prices.Length);
        var from = slots.AsSpan(0, prices.Length);
        for (; (uint)at < (uint)prices.Length && (uint)from[at] < (uint)closes.Length; at++)
        {
            var close = closes[from[at]];
            double now = close,
                before = prices[at];
            if (!(now > before * moveLimit && before > now * moveLimit))
                break;
            (prices[at], days[at]) = (close, day);
        }

        return at;
    }

    /// <summary>A day's closes, less those whose rows name another unit than the holding's.</summary>
    private long[] InListedUnits(PriceColumn column)
    {
        var closes = column.Closes;
        foreach (var (unit, start, length) in groups)
        {
            foreach (var slot in slots.AsSpan(start, length))
            {
                if (column.CurrencyAt(slot) is not { } named || named == unit || column.CloseAt(slot) == 0)
                    continue;
                closes = closes == column.Closes ? [.. closes] : closes;
                closes[slot] = 0;
            }
        }

        return closes;
    }
}
