using CsCheck;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Market;

namespace ServerlessIndex.Pipeline.Tests.Storage;

public class CodecTests
{
    [Fact]
    public void A_month_of_prices_reads_back_as_it_was_written()
    {
        var amount = Gen.OneOfConst<double?>(null, 0.0, 1.0, 0.25, 12_345_678.0, 1e18);
        var close = Gen.OneOf(Gen.Long[1, 999_999_999_999_999_999], Gen.Long[1, 99_999].Select(cents => cents * 10_000_000));
        var cell = Gen.Select(close, amount, amount, Gen.OneOfConst(null, Currency.Usd, Currency.Of("GBp")), (a, b, c, d) =>
            new PriceCell(a, b, c, d)
        );
        var rows = Gen.Select(
            Gen.Int[1, 31],
            Gen.OneOfConst("A", "NA", "0005", "Ö,\"").Select(id => Security.Of(id)),
            cell,
            Gen.Long[1, 3]
        ).Array[0, 40];
        foreach (var written in rows.Cases(300))
        {
            var month = new PriceMonth(Month.Of(new DateOnly(2024, 3, 1)));
            foreach (var (day, security, value, source) in written)
                month.Set(day, security, value, source);

            var read = PriceCodec.Decode("prices", PriceCodec.Encode(month));

            foreach (var (day, security, value, source) in written.Reverse().DistinctBy(row => (row.Item1, row.Item2)))
                Assert.Equal((value, source), (read.Get(day, security), read[day]!.SourceAt(read.SlotOf(security))));
        }
    }

    [Fact]
    public void The_cache_drops_what_was_used_least_recently_and_keeps_no_failure()
    {
        var (cache, loads) = (new BoundedCache<string, string>(capacity: 2), new List<string>());
        Assert.Throws<TimeoutException>(() => cache.Get("a", () => throw new TimeoutException()));

        foreach (var key in "abacab".Select(letter => letter.ToString()))
        {
            cache.Get(key, () =>
            {
                loads.Add(key);
                return (key, 1);
            });
        }

        Assert.Equal(["a", "b", "c", "b"], loads);
    }
}
