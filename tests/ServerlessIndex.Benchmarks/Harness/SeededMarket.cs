using System.Globalization;
using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calendars;

namespace ServerlessIndex.Benchmarks.Harness;

/// <summary>
/// A synthetic US market that starts on the base date of <c>snetwork-us</c>. Every stock pays each quarter, reports its shares each year
/// and splits when it grows dear. A shorter market is the start of a longer one.
/// </summary>
internal sealed class SeededMarket(int stocks, int days)
{
    public const int TenYears = 2520;

    private static readonly (string Name, string Header)[] Feeds =
    [
        ("prices", "date,security,close,volume\n"),
        ("securities", "date,security,name,type,exchange,domicile,currency,primary_listing,sector,score,shares,float_factor\n"),
        ("actions", "ex_date,security,type,amount,new,old\n"),
        ("fx", "date,base,quote,rate\n"),
        ("withholding", "country,rate\n"),
    ];

    public static DateOnly First { get; } = new(2007, 12, 31);

    /// <summary>The whole market as one file for each feed, such as <c>prices.csv</c>. It is written on first use.</summary>
    public string Folder() => Workspace.Cached($"market-{stocks}x{days}", folder =>
        {
            foreach (var (name, text) in Stretches(63).SelectMany(stretch => stretch.Files))
            {
                var path = Path.Combine(folder, name[..name.IndexOf('-', StringComparison.Ordinal)] + ".csv");
                File.AppendAllText(path, text.AsSpan(File.Exists(path) ? text.IndexOf('\n', StringComparison.Ordinal) + 1 : 0));
            }
        });

    /// <summary>The market as deliveries of so many days each. The last length repeats: (249, 1) is a history and then a day at a time.</summary>
    public IEnumerable<Stretch> Stretches(params int[] lengths)
    {
        var random = new Random(20071231);
        var lines = Enumerable.Range(0, stocks).Select(number => new Stock(number, random)).ToArray();
        var rows = Array.ConvertAll(Feeds, _ => new StringBuilder());
        var (date, euro, stretch, left) = (First, 1.3, 0, lengths[0]);
        rows[4].Append("US,0.3\n");
        for (var day = 0; day < days; day++, date = CalendarSet.BuiltIn["XNYS"].Next(date))
        {
            var (iso, tide) = (date.Iso(), 0.02 * (random.NextDouble() - 0.5));
            foreach (var line in lines)
                line.Trade(day, iso, tide, rows[0], rows[1], rows[2]);
            euro += (0.01 * (random.NextDouble() - 0.5)) + (0.002 * (1.2 - euro));
            rows[3].Append(CultureInfo.InvariantCulture, $"{iso},EUR,USD,{euro:F4}\n");
            if (--left > 0 && day < days - 1)
                continue;
            yield return new Stretch(
                date,
                [
                    .. Feeds
                        .Zip(rows)
                        .Where(feed => feed.Second.Length > 0)
                        .Select(feed => ($"{feed.First.Name}-{iso}.csv", feed.First.Header + feed.Second)),
                ]
            );
            Array.ForEach(rows, feed => feed.Clear());
            left = lengths[Math.Min(++stretch, lengths.Length - 1)];
        }
    }

    /// <param name="Last">Its last trading day.</param>
    internal sealed record Stretch(DateOnly Last, (string Name, string Text)[] Files);

    private sealed class Stock(int number, Random random)
    {
        private readonly string id = $"S{number:0000}";
        private readonly int score = random.Next(1000);
        private readonly double floatFactor = 0.5 + (0.5 * random.NextDouble());
        private double price = 20 + (130 * random.NextDouble());
        private long shares = (long)(5e7 / (0.01 + random.NextDouble()));

        public void Trade(int day, string date, double tide, StringBuilder prices, StringBuilder securities, StringBuilder actions)
        {
            var culture = CultureInfo.InvariantCulture;
            if (day > 0 && (day + number) % 63 == 0)
            {
                actions.Append(culture, $"{date},{id},dividend,{price * 0.005:F2},,\n");
                price *= 0.995;
            }
            else if (price > 200)
            {
                actions.Append(culture, $"{date},{id},split,,2,1\n");
                (price, shares) = (price / 2, shares * 2);
            }

            if (day == 0 || (day + number) % 252 == 0)
            {
                shares = (long)(shares * (0.96 + (0.05 * random.NextDouble())));
                securities.Append(
                    culture,
                    $"{date},{id},Company {number},common,XNYS,US,USD,true,Sector {number % 11},{score},{shares},{floatFactor:F2}\n"
                );
            }

            // Cheap stocks are pulled up, so that none fades to nothing in a century.
            price *= 1 + tide + (0.05 * (random.NextDouble() - 0.5)) + (price < 15 ? 0.005 : 0.0003);
            prices.Append(culture, $"{date},{id},{(long)(price * 100) / 100m:F2},{random.Next(100_000, 5_000_000)}\n");
        }
    }
}
