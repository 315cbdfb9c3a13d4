namespace ServerlessIndex.Engine.Market;

/// <summary>A close as a whole number of billionths, so that a basket's value is an exact sum of integers. Zero means no close.</summary>
internal static class Ticks
{
    public const int Decimals = 9;
    public const long PerUnit = 1_000_000_000;

    /// <summary>Closes are below this, which keeps ticks under 2^60.</summary>
    public const decimal PriceLimit = 1_000_000_000m;

    /// <summary>Rounds to nine decimals. The price is positive and below <see cref="PriceLimit"/>.</summary>
    public static long From(decimal price) => (long)(price * PerUnit).Rounded(0);

    /// <summary>Zero unless ticks can express the price.</summary>
    public static long Exactly(decimal price)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(price, bits);
        var whole = ((long)bits[1] << 32) | (uint)bits[0];

        // Most prices were made from ticks, and still hold them.
        if (bits[3] == Decimals << 16 && bits[2] == 0 && whole is > 0 and < PerUnit * (long)PriceLimit)
            return whole;
        return price is > 0m and < PriceLimit && price.Rounded(Decimals) == price ? From(price) : 0;
    }

    public static decimal ToPrice(long ticks) => new((int)ticks, (int)(ticks >> 32), 0, false, Decimals);
}
