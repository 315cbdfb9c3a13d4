namespace ServerlessIndex.Engine.Market;

/// <summary>One day's rows of a <see cref="PriceMonth"/>, by slot. An array may stop short of the last slot, or be empty.</summary>
internal sealed class PriceColumn
{
    private long[] closes = [];
    private double[] volumes = [];
    private double[] tradedValues = [];
    private Currency?[] currencies = [];
    private long[] sources = [];

    public long[] Closes
    {
        get => closes;
        init => closes = value;
    }

    /// <summary>Zero is "not given", so that a new array starts empty. A given zero is held as negative zero.</summary>
    public double[] Volumes
    {
        get => volumes;
        init => volumes = value;
    }

    /// <inheritdoc cref="Volumes"/>
    public double[] TradedValues
    {
        get => tradedValues;
        init => tradedValues = value;
    }

    public Currency?[] Currencies
    {
        get => currencies;
        init => currencies = value;
    }

    /// <summary>The delivery behind each row for which <see cref="Sources"/> names none.</summary>
    public long Source { get; set; }

    public long[] Sources
    {
        get => sources;
        init => sources = value;
    }

    public PriceCell this[int slot] => new(CloseAt(slot), Given(At(volumes, slot)), Given(At(tradedValues, slot)), At(currencies, slot));

    public long CloseAt(int slot) => At(closes, slot);

    public Currency? CurrencyAt(int slot) => At(currencies, slot);

    public long SourceAt(int slot) => At(sources, slot) is not 0 and var own ? own : Source;

    /// <summary>The traded value if given, else close times volume, in the row's unit. Zero when neither is given.</summary>
    public double TurnoverAt(int slot) =>
        Given(At(tradedValues, slot)) ?? ((double)CloseAt(slot) * At(volumes, slot) / Ticks.PerUnit) + 0.0;

    public void Set(int slot, in PriceCell cell, int slots)
    {
        Put(ref closes, slot, cell.Close, slots);
        if (cell.Volume is not null || slot < volumes.Length)
            Put(ref volumes, slot, Held(cell.Volume), slots);
        if (cell.TradedValue is not null || slot < tradedValues.Length)
            Put(ref tradedValues, slot, Held(cell.TradedValue), slots);
        if (cell.Currency is not null || slot < currencies.Length)
            Put(ref currencies, slot, cell.Currency, slots);
    }

    public void SetSource(int slot, long source)
    {
        if (source != Source || slot < sources.Length)
            Put(ref sources, slot, source, closes.Length);
    }

    private static T? At<T>(T[] values, int slot) => (uint)slot < (uint)values.Length ? values[slot] : default;

    private static double? Given(double held) => BitConverter.DoubleToInt64Bits(held) == 0 ? null : held + 0.0;

    private static double Held(double? value) =>
        value switch
        {
            null => 0.0,
            0.0 => -0.0,
            _ => value.Value,
        };

    private static void Put<T>(ref T[] values, int slot, T value, int slots)
    {
        if (slot >= values.Length)
            Array.Resize(ref values, Math.Max(slots, values.Length + (values.Length / 2) + 4));
        values[slot] = value;
    }
}
