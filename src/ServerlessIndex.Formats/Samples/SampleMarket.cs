using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Samples;

/// <summary>A made-up market in the clean form of every feed, on which all the built-in indices have real choices to make.</summary>
internal static class SampleMarket
{
    public const string SuppliedId = "sample-30";

    /// <summary>Six months before the launch review's selection day, which the longest liquidity screen needs.</summary>
    public static DateOnly FirstDate { get; } = new(2023, 12, 1);

    /// <summary>The day to relaunch the built-in indices on.</summary>
    public static DateOnly BaseDate { get; } = new(2024, 6, 21);

    public static DateOnly LastDate { get; } = new(2025, 6, 30);

    /// <summary>An index whose basket is in the sample's <c>compositions</c> file.</summary>
    public static string SuppliedDefinition =>
        $$"""
            id: {{SuppliedId}}
            name: Thirty made-up US companies
            base: { date: {{BaseDate.Iso()}}, value: 1000 }
            currencies: [USD, EUR]
            returns: [PR, TR, NTR]
            calendar: XNYS
            composition: supplied

            """;

    /// <summary>Writes the vendor files, the same for the same seed, and returns their paths.</summary>
    public static IReadOnlyList<string> Write(string dir, int seed = 1)
    {
        Directory.CreateDirectory(dir);
        var (random, paths) = (new Random(seed), new List<string>());
        var holidays = SampleVenue.Holidays().ToList();
        var calendars = new CalendarSet(holidays);
        var universe = new SampleUniverse(random, calendars);
        var trading = new SampleTrading(random, universe.Lines, new SampleEvents(random, universe).Plan());
        foreach (var year in Days().GroupBy(day => day.Year))
            File($"prices-{year.Key}.csv", csv => trading.WritePrices(csv, year));
        File("actions.csv", trading.WriteActions);
        File("securities.csv", universe.WriteReference);
        File("securities-shares.csv", trading.WriteShares);
        File("securities-ratings.csv", universe.WriteRatings);
        File("compositions.csv", csv => WriteCompositions(csv, universe.Lines));
        File("fx.csv", csv => SampleMoney.WriteFx(csv, random, Days().Where(calendars["FX"].IsOpen)));
        File("rates.csv", csv => SampleMoney.WriteRates(csv, Days().Where(calendars["XNYS"].IsOpen)));
        File("withholding.csv", SampleMoney.WriteWithholding);
        File("holidays.csv", csv => WriteHolidays(csv, holidays));
        return paths;

        void File(string name, Action<CsvWriter> write)
        {
            paths.Add(Path.Combine(dir, name));
            using var writer = new StreamWriter(paths[^1], append: false, new UTF8Encoding(false), bufferSize: 1 << 16);
            write(new CsvWriter(writer));
        }
    }

    private static IEnumerable<DateOnly> Days() =>
        Enumerable.Range(0, LastDate.DayNumber - FirstDate.DayNumber + 1).Select(FirstDate.AddDays);

    private static void WriteHolidays(CsvWriter csv, List<Holiday> holidays)
    {
        csv.Row("exchange", "date", "status");
        foreach (var holiday in holidays)
            csv.Text(holiday.Exchange).Date(holiday.Date).Text("closed").EndRow();
    }

    /// <summary>Three baskets, each swapping two names of the one before.</summary>
    private static void WriteCompositions(CsvWriter csv, IReadOnlyList<SampleLine> lines)
    {
        csv.Row("date", "index", "security", "weight");
        DateOnly[] dates = [BaseDate, new(2024, 12, 20), new(2025, 6, 20)];
        for (var at = 0; at < dates.Length; at++)
        {
            var basket = lines
                .Where(line =>
                    line is { Domicile: "US", Type: "common", IsPrimary: true } && line.Listed < FirstDate && !(line.Removed <= dates[at])
                )
                .OrderByDescending(line => line.Size)
                .Where((_, rank) => rank < 28 || rank / 2 == 14 + at)
                .ToList();
            var total = basket.Sum(line => Math.Sqrt(line.Size));
            foreach (var line in basket)
                csv.Date(dates[at]).Text(SuppliedId).Text(line.Security.Id).Number((decimal)(Math.Sqrt(line.Size) / total), 6).EndRow();
        }
    }
}
