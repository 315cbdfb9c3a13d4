namespace ServerlessIndex.Engine.Market;

/// <summary>One row of the <c>prices</c> feed.</summary>
/// <param name="Close">In <see cref="Ticks"/>; zero when there is no row.</param>
/// <param name="Currency">Null when the row names none.</param>
internal readonly record struct PriceCell(long Close, double? Volume = null, double? TradedValue = null, Currency? Currency = null);

/// <summary>
/// A month of closes, as one column for each day. Each security has a slot, which indexes every column. It is filled once and then
/// only read.
/// </summary>
internal sealed class PriceMonth(Month month)
{
    private readonly List<Security> securities = [];
    private readonly PriceColumn?[] days = new PriceColumn?[32];
    private int[] slotsFromOne = [];

    public Month Month => month;

    /// <summary>The securities, by slot.</summary>
    public IReadOnlyList<Security> Securities => securities;

    /// <summary>The column of a day of the month, from 1 to 31. Null when nothing closed.</summary>
    public PriceColumn? this[int day] => days[day];

    public DateOnly LastDate => month.Day(Array.FindLastIndex(days, column => column is not null));

    /// <summary>The security's slot, or -1.</summary>
    public int SlotOf(Security security) => (uint)security.Number < (uint)slotsFromOne.Length ? slotsFromOne[security.Number] - 1 : -1;

    public PriceCell Get(int day, Security security) => days[day]?[SlotOf(security)] ?? default;

    /// <summary>Adds a row. Returns false, and changes nothing, when a different row is already there.</summary>
    public bool TryAdd(int day, Security security, in PriceCell cell)
    {
        var slot = Claim(security);
        var column = days[day] ??= new PriceColumn();
        if (column.CloseAt(slot) != 0)
            return column[slot] == cell;
        column.Set(slot, cell, securities.Count);
        return true;
    }

    /// <summary>Replaces a row. A default cell removes it.</summary>
    public void Set(int day, Security security, in PriceCell cell, long source)
    {
        var slot = Claim(security);
        var column = days[day] ??= new PriceColumn { Source = source };
        column.Set(slot, cell, securities.Count);
        column.SetSource(slot, source);
    }

    /// <summary>Marks every row of a freshly read month as coming from one delivery.</summary>
    public void Stamp(long source)
    {
        foreach (var column in days)
            column?.Source = source;
    }

    /// <summary>Takes in another month's rows. The later source wins each row, and the other fills in what that row leaves out.</summary>
    public void Merge(PriceMonth other)
    {
        for (var day = 1; day < days.Length; day++)
        {
            if (other.days[day] is not { } column)
                continue;
            for (var slot = 0; slot < column.Closes.Length; slot++)
            {
                if (column.Closes[slot] != 0)
                    Merge(day, other.securities[slot], column[slot], column.SourceAt(slot));
            }
        }
    }

    /// <summary>Gives a security a slot, if it has none.</summary>
    public int Claim(Security security)
    {
        if (SlotOf(security) is >= 0 and var slot)
            return slot;
        if (security.Number >= slotsFromOne.Length)
            Array.Resize(ref slotsFromOne, Math.Max(security.Number + 1, slotsFromOne.Length * 2));
        securities.Add(security);
        slotsFromOne[security.Number] = securities.Count;
        return securities.Count - 1;
    }

    /// <summary>Installs a column whose slots are this month's.</summary>
    public void Install(int day, PriceColumn column) => days[day] = column;

    private void Merge(int day, Security security, PriceCell cell, long source)
    {
        var held = Get(day, security);
        if (held.Close != 0)
        {
            var heldSource = days[day]!.SourceAt(SlotOf(security));
            var (winner, loser) = source >= heldSource ? (cell, held) : (held, cell);
            cell = winner with
            {
                Volume = winner.Volume ?? loser.Volume,
                TradedValue = winner.TradedValue ?? loser.TradedValue,
                Currency = winner.Currency ?? (winner.Close == loser.Close ? loser.Currency : null),
            };
            source = Math.Max(source, heldSource);
        }

        Set(day, security, cell, source);
    }
}
