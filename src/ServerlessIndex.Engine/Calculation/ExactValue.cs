using System.Runtime.CompilerServices;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Sums shares times prices in integers, so that no product is rounded.</summary>
internal static class ExactValue
{
    public const int ShareDecimals = 18;
    public const decimal ShareLimit = 1_000_000_000_000_000_000m;

    // Each factor is under 2^60, so this many products fit in 128 bits.
    private const int Chunk = 256;

    /// <summary>Index shares as whole shares and 10^-18 parts of one.</summary>
    public static (ulong Whole, ulong Fraction) Split(decimal shares)
    {
        var whole = decimal.Truncate(shares);
        return ((ulong)whole, (ulong)((shares - whole) * ShareLimit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static decimal Sum(ReadOnlySpan<long> ticks, ReadOnlySpan<ulong> wholes, ReadOnlySpan<ulong> fractions)
    {
        var total = 0m;
        for (var start = 0; start < ticks.Length; start += Chunk)
        {
            UInt128 whole = 0, fraction = 0;
            for (int at = start, end = Math.Min(start + Chunk, ticks.Length); at < end; at++)
            {
                whole += Math.BigMul((ulong)ticks[at], wholes[at]);
                fraction += Math.BigMul((ulong)ticks[at], fractions[at]);
            }

            total += ToDecimal(whole, Ticks.Decimals) + ToDecimal(fraction, Ticks.Decimals + ShareDecimals);
        }

        return total;
    }

    /// <summary>Drops the last digits of a sum that has more than a decimal's 28.</summary>
    private static decimal ToDecimal(UInt128 value, int scale)
    {
        while (value >> 96 != 0)
            (value, scale) = scale >= 3 ? (value / 1000, scale - 3) : throw new OverflowException();
        return new decimal((int)(uint)value, (int)(uint)(value >> 32), (int)(uint)(value >> 64), false, (byte)scale);
    }
}
