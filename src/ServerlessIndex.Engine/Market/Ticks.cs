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

    public static decimal ToPrice(long ticks) => new((int)ticks, (int)(ticks >> 32), 0, false, Decimals);
}
