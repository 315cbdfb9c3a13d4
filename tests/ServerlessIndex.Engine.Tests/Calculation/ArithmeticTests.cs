using System.Numerics;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Tests.Calculation;

/// <summary>The short cuts of the daily loop, against the long way round.</summary>
public class ArithmeticTests
{
    private const long Largest = 999_999_999_999_999_999;

    [Theory]
    [InlineData(1_000_000_000_000, 1_000_000_000, false)]
    [InlineData(Largest, 1_000_000_000_000, false)]
    [InlineData(Largest, 1_000_000_000_000_000, true)]
    [InlineData(1_000_000_000, Largest, true)]
    public void A_basket_is_summed_as_big_integers_would(long mostTicks, long mostShares, bool atTheLimit)
    {
        var random = new Random(1);
        for (var count = 0; count <= 256; count++)
        {
            long[] ticks = [.. Enumerable.Range(0, count).Select(_ => Next(mostTicks))];
            ulong[] wholes = [.. ticks.Select(_ => (ulong)Next(mostShares))];
            ulong[] fractions = [.. ticks.Select(_ => (ulong)Next(Largest))];
            Assert.Equal(Sum(ticks, wholes, 9) + Sum(ticks, fractions, 27), ExactValue.Sum(ticks, wholes, fractions));
        }

        long Next(long most) => atTheLimit ? most : random.NextInt64(most);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(15)]
    public void A_divisor_on_or_beside_a_half_is_rounded_as_decimals_would(int decimals)
    {
        var (random, unit) = (new Random(2), new decimal(1, 0, 0, false, (byte)decimals));
        for (var round = 0; round < 20_000; round++)
        {
            var beside = new decimal(random.Next(3), 0, 0, random.Next(2) == 0, (byte)random.Next(1, 9));
            var divisor = (random.NextInt64(1, 2L << random.Next(56)) + 0.5m + beside) * unit;
            var level = random.Next(1, 100_000) / 10m;
            decimal[] divisors = [1m, 0m, 0m];
            new DivisorLedger(divisors, level, decimals, default, []).Absorb(null, "test", (divisor * level) - level, ReturnType.PR);
            Assert.Equal(Math.Round(divisor, decimals, MidpointRounding.AwayFromZero), divisors[0]);
        }
    }

    private static decimal Sum(long[] ticks, ulong[] shares, int scale)
    {
        var sum = ticks.Zip(shares).Aggregate(BigInteger.Zero, (total, pair) => total + ((BigInteger)pair.First * pair.Second));
        for (; sum > (BigInteger)decimal.MaxValue; scale -= 3)
            sum /= 1000;
        return (decimal)sum * new decimal(1, 0, 0, false, (byte)scale);
    }
}
