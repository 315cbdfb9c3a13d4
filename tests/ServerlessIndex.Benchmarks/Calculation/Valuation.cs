using System.Diagnostics;
using System.Runtime.CompilerServices;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Benchmarks.Calculation;

internal sealed class Valuation : IBenchmark
{
    public string Name => "valuation";

    public string Work => "taking in each day's closes and valuing 500 holdings exactly, over 10 years";

    public Task RunAsync(Scorecard score)
    {
        var market = new MarketData(MarketFolder.Load(new SeededMarket(500, SeededMarket.TenYears).Folder(), _ => { }));
        var days = Enumerable
            .Range(0, market.Source.LastPriceDate!.Value.DayNumber - SeededMarket.First.DayNumber + 1)
            .Select(SeededMarket.First.AddDays)
            .Select(date => (Date: date, Prices: market.Source.Prices(Month.Of(date))!))
            .Where(day => day.Prices[day.Date.Day] is not null)
            .ToArray();

        // Shares with all 18 decimals, as a capped index has them.
        Holding[] holdings =
        [
            .. days[0]
                .Prices.Securities.Select(
                    (security, at) => new Holding(security, 1e9m / (at + 7), 1m, SeededMarket.First, new Listing(Currency.Usd))
                ),
        ];
        var (basket, rates, others) = (new Basket(holdings), new DayRates(market.Fx, Currency.Usd, SeededMarket.First), new List<int>());
        var shares = Array.ConvertAll(holdings, holding => (double)holding.Shares);
        var closes = Array.ConvertAll(days, day =>
            Array.ConvertAll(holdings, holding => (double)Ticks.ToPrice(day.Prices.Get(day.Date.Day, holding.Security).Close))
        );

        var (exact, rough, allocated) = (double.MaxValue, double.MaxValue, 0L);
        for (var round = 0; round < 200; round++)
        {
            var (before, started, total) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp(), 0m);
            foreach (var (date, prices) in days)
            {
                basket.Mark(prices, date, moveLimit: 0, others);
                total += basket.Value(rates);
            }

            exact = Math.Min(exact, Stopwatch.GetElapsedTime(started).TotalNanoseconds);
            (allocated, started) = (GC.GetAllocatedBytesForCurrentThread() - before, Stopwatch.GetTimestamp());
            var estimate = closes.Sum(day => MultiplyAdd(day, shares));
            rough = Math.Min(rough, Stopwatch.GetElapsedTime(started).TotalNanoseconds);
            if (Math.Abs((estimate / (double)total) - 1) > 1e-12)
                throw new InvalidOperationException($"The two loops disagree: {total} and {estimate}.");
        }

        score.Figure("exact, for one holding and day", exact / days.Length / holdings.Length, "ns");
        score.Figure("double multiply-add", rough / days.Length / holdings.Length, "ns");
        score.AtMost("against doubles", exact / rough, 10);
        score.AtMost("allocated in ten years", allocated, 0, "bytes");
        return Task.CompletedTask;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MultiplyAdd(double[] closes, double[] shares)
    {
        var sum = 0.0;
        for (var at = 0; at < closes.Length; at++)
            sum += closes[at] * shares[at];
        return sum;
    }
}
