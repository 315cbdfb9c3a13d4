using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Intraday;

namespace ServerlessIndex.Formats.Samples;

/// <summary>Synthetic quotes, for trying intraday values out.</summary>
internal static class SampleQuotes
{
    private const int Snapshots = 40;
    private const double LargestStep = 0.002;

    /// <summary>A random walk from each opening price, through the day's hours, with a part that all securities share.</summary>
    public static IEnumerable<LiveQuote> Of(LiveBasket basket)
    {
        var (random, hours, prices) = (
            new Random(basket.Hours.Day.DayNumber),
            basket.Hours,
            basket.Holdings.Select(holding => holding.Price).ToArray()
        );
        for (var snapshot = 0; snapshot <= Snapshots; snapshot++)
        {
            var (time, market) = (hours.Start + ((hours.End - hours.Start) * snapshot / Snapshots), Step());
            foreach (var (at, holding) in basket.Holdings.Index().Where(one => one.Item.Price > 0m))
                yield return new LiveQuote(time, prices[at] = (prices[at] * (1m + market + Step())).Rounded(6))
                {
                    Security = holding.Security,
                };
        }

        decimal Step() => (decimal)(((2 * random.NextDouble()) - 1) * LargestStep);
    }
}
