using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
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

    public static decimal Sum(ReadOnlySpan<long> ticks, ReadOnlySpan<ulong> wholes, ReadOnlySpan<ulong> fractions)
    {
        var total = 0m;
        for (var start = 0; start < ticks.Length; start += Chunk)
        {
            var prices = MemoryMarshal.Cast<long, ulong>(ticks.Slice(start, Math.Min(Chunk, ticks.Length - start)));
            total += Dot(prices, wholes[start..], Ticks.Decimals) + Dot(prices, fractions[start..], Ticks.Decimals + ShareDecimals);
        }

        return total;
    }

    // Compiled on the spot, which lets it use this processor's vector instructions.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static decimal Dot(ReadOnlySpan<ulong> prices, ReadOnlySpan<ulong> shares, int scale)
    {
        var (at, sum) = (0, default(Wide));
        if (Avx2.IsSupported)
        {
            // In halves of 30 bits, products are under 2^60, so a lane takes four steps before it has to carry.
            var half = Vector256.Create((1UL << 30) - 1);
            var left = MemoryMarshal.Cast<ulong, Vector256<ulong>>(prices);
            var right = MemoryMarshal.Cast<ulong, Vector256<ulong>>(shares)[..left.Length];
            Vector256<ulong> low = default,
                middle = default,
                high = default,
                top = default;
            for (var step = 0; step < left.Length; step++)
            {
                var (a, b) = ((left[step] & half).AsUInt32(), (left[step] >>> 30).AsUInt32());
                var (c, d) = ((right[step] & half).AsUInt32(), (right[step] >>> 30).AsUInt32());
                low += Avx2.Multiply(a, c);
                middle += Avx2.Multiply(a, d) + Avx2.Multiply(b, c);
                high += Avx2.Multiply(b, d);
                if (step % 4 == 3 || step == left.Length - 1)
                {
                    (middle, low) = (middle + (low >>> 30), low & half);
                    (high, middle) = (high + (middle >>> 30), middle & half);
                    (top, high) = (top + (high >>> 30), high & half);
                }
            }

            sum.Add(Vector256.Sum(low), 1);
            sum.Add(Vector256.Sum(middle), 1UL << 30);
            sum.Add(Vector256.Sum(high), 1UL << 60);
            sum.High += Vector256.Sum(top) << 26;
            at = left.Length * Vector256<ulong>.Count;
        }

        for (; at < prices.Length; at++)
            sum.Add(prices[at], shares[at]);
        return ToDecimal(sum.High, sum.Low, scale);
    }

    /// <summary>Drops the last digits of a sum that has more than a decimal's 28.</summary>
    private static decimal ToDecimal(ulong high, ulong low, int scale)
    {
        for (; high >> 32 != 0; scale -= 3)
        {
            var upper = scale >= 3 ? ((high % 1000) << 32) | (low >> 32) : throw new OverflowException();
            (high, low) = (high / 1000, ((upper / 1000) << 32) | ((((upper % 1000) << 32) | (uint)low) / 1000));
        }

        return new decimal((int)low, (int)(low >> 32), (int)high, false, (byte)scale);
    }

    private struct Wide
    {
        public ulong High;
        public ulong Low;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ulong a, ulong b)
        {
            var high = Math.BigMul(a, b, out var low);
            Low += low;
            High += high + (Low < low ? 1UL : 0UL);
        }
    }
}
