using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Samples;

/// <summary>The sample market's exchange rates, interest rates and taxes.</summary>
internal static class SampleMoney
{
    private static readonly Currency Yuan = Currency.Of("CNY");

    /// <summary>Spot rates against the dollar, and one-month forwards against the yuan for the hedged example.</summary>
    public static void WriteFx(CsvWriter csv, Random random, IEnumerable<DateOnly> days)
    {
        csv.Row("date", "base", "quote", "rate", "tenor");
        var venues = SampleVenue.All.DistinctBy(venue => venue.Currency).ToArray();
        var perDollar = Array.ConvertAll(venues, venue => venue.PerDollar);
        var premiums = Array.ConvertAll(venues, _ => random.Between(-0.001, 0.003));
        var yuan = Array.FindIndex(venues, venue => venue.Currency == Yuan);
        foreach (var day in days)
        {
            for (var at = 0; at < venues.Length; at++)
            {
                if (venues[at].Currency != Currency.Usd)
                    Row(day, Currency.Usd, at, perDollar[at] *= 1 + (0.003 * random.Shock()), "spot");
            }

            for (var at = 0; at < venues.Length; at++)
            {
                if (at != yuan)
                    Row(day, Yuan, at, perDollar[at] / perDollar[yuan] * (1 + premiums[at]), "1M");
            }
        }

        void Row(DateOnly day, Currency from, int to, double rate, string tenor) =>
            csv.Date(day).Text(from.Code).Text(venues[to].Currency.Major.Code).Number((decimal)rate, 6).Text(tenor).EndRow();
    }

    /// <summary>Made up like all the rest: it starts at 5.3% and falls by 0.05 points a month.</summary>
    public static void WriteRates(CsvWriter csv, IEnumerable<DateOnly> days)
    {
        csv.Row("date", "name", "rate");
        foreach (var day in days)
            csv.Date(day)
                .Text("SOFR")
                .Number(0.053m - (0.0005m * (Month.Of(day).Number - Month.Of(SampleMarket.FirstDate).Number)))
                .EndRow();
    }

    public static void WriteWithholding(CsvWriter csv)
    {
        csv.Row("country", "rate");
        foreach (var venue in SampleVenue.All.DistinctBy(venue => venue.Country))
            csv.Text(venue.Country).Number(venue.Withholding).EndRow();
    }
}
