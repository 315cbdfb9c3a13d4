using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Samples;

/// <summary>The sample market's securities, and what the <c>securities</c> feed says of them.</summary>
internal sealed class SampleUniverse
{
    private const int Partnerships = 24;
    private static readonly string[] Starts =
    [
        "Al",
        "Bre",
        "Cor",
        "Dun",
        "El",
        "Fen",
        "Gal",
        "Har",
        "Is",
        "Jor",
        "Kel",
        "Lum",
        "Mor",
        "Nor",
        "Or",
        "Pel",
        "Quil",
        "Ros",
        "Sel",
        "Tor",
    ];
    private static readonly string[] Middles = ["a", "en", "i", "o", "ur", "ev", "am", "ol"];
    private static readonly string[] Ends = ["bex", "dale", "ford", "gard", "holm", "mere", "quist", "stow", "vik", "wyn"];
    private static readonly SampleIndustry[] Draw =
    [
        .. SampleIndustry.All.SelectMany(industry => Enumerable.Repeat(industry, industry.Frequency)),
    ];

    private readonly Random random;
    private readonly CalendarSet calendars;
    private readonly List<SampleLine> lines = [];
    private readonly Dictionary<string, string> names = [];

    public SampleUniverse(Random random, CalendarSet calendars)
    {
        (this.random, this.calendars) = (random, calendars);
        var newYork = SampleVenue.All[0];
        foreach (var venue in SampleVenue.All)
        {
            for (var count = 0; count < venue.Companies; count++)
            {
                // Sizes follow a power law: a few giants for the caps to bite on, and a long tail for the screens.
                var size = Math.Min(9e11, 5e8 * Math.Pow(random.Between(0.002, 1), -1.4));
                var listed = random.Chance(0.02)
                    ? random.OpenDay(calendars[venue.Exchange], SampleMarket.FirstDate, SampleMarket.LastDate.AddMonths(-5))
                    : LongAgo();
                var line = Company(venue, Draw[random.Next(Draw.Length)], size, listed);
                var isFund = line.Industry.Sector == "Financials" && random.Chance(0.2);
                lines.Add(isFund ? line with { Type = random.Chance(0.7) ? "reit" : "closed_end_fund" } : line);
                if (random.Chance(venue.IsEmerging ? 0.15 : 0.02) && listed < SampleMarket.FirstDate)
                {
                    line = line with { Security = NextId(), IsPrimary = false, Size = size * random.Between(0.5, 1) };
                    lines.Add(
                        venue.IsEmerging ? line with { Type = "adr", Venue = newYork, Calendar = calendars[newYork.Exchange] } : line
                    );
                }
            }
        }

        for (var count = 0; count < Partnerships; count++)
        {
            var line = Company(newYork, SampleIndustry.Pipelines, random.Between(5e8, 9e9), LongAgo());
            lines.Add(line with { Type = count % 6 == 0 ? "llc" : "mlp" });
        }
    }

    public IReadOnlyList<SampleLine> Lines => lines;

    /// <summary>Adds a company that is spun off from another.</summary>
    public SampleLine Child(SampleLine parent, DateOnly listed, double share)
    {
        lines.Add(Company(parent.Venue, parent.Industry, parent.Size * share, listed));
        return lines[^1];
    }

    public void WriteReference(CsvWriter csv)
    {
        csv.Row(
            "date",
            "security",
            "company",
            "name",
            "ticker",
            "type",
            "exchange",
            "domicile",
            "currency",
            "listed",
            "primary_listing",
            "trbc_sector",
            "gics",
            "ice",
            "rbics",
            "bmi",
            "sn_emerging",
            "open_to_foreigners",
            "gas_reserves_share",
            "gas_production_share",
            "gas_midstream_share",
            "primary_lp_interest",
            "merger_agreement"
        );
        foreach (var line in lines)
        {
            var (industry, name) = (line.Industry, names[line.Company]);
            var (produces, isPartnership) = (industry.Rbics.EndsWith("Production", StringComparison.Ordinal), line.Type is "mlp" or "llc");
            csv.Date(KnownFrom(line))
                .Text(line.Security.Id)
                .Text(line.Company)
                .Text($"{name} {industry.Sector}{(line.IsPrimary ? "" : line.Type == "adr" ? " ADR" : " B")}")
                .Text(name[..3].ToUpperInvariant() + line.Security.Id[^4..])
                .Text(line.Type)
                .Text(line.Venue.Exchange)
                .Text(line.Domicile)
                .Text(line.Venue.Unit)
                .Date(line.Listed)
                .Text(Flag(line.IsPrimary))
                .Text(industry.Sector)
                .Text(industry.Gics)
                .Text(industry.Ice)
                .Text(industry.Rbics)
                .Text(Flag(!isPartnership && random.Chance(0.97)))
                .Text(Flag(line.Venue.IsEmerging))
                .Text(Flag(line.Venue.Exchange != "XSHG" || random.Chance(0.5)))
                .Number(produces ? Share(0.1, 0.8) : null)
                .Number(produces ? Share(0.1, 0.8) : null)
                .Number(isPartnership ? Share(0.4, 1) : null)
                .Text(isPartnership ? Flag(random.Chance(0.9)) : null)
                .Text(isPartnership ? Flag(random.Chance(0.1)) : null)
                .EndRow();
        }
    }

    /// <summary>Ratings drift from one November to the next, and a few companies have none.</summary>
    public void WriteRatings(CsvWriter csv)
    {
        csv.Row("date", "security", "esg_rating", "environmental_rating", "social_rating", "governance_rating");
        foreach (var line in lines.Where(_ => random.Chance(0.95)))
        {
            var standing = random.Between(30, 80);
            for (var date = SampleMarket.FirstDate.AddMonths(-1); date < SampleMarket.LastDate; date = date.AddYears(1))
            {
                if (line.Listed > date)
                    continue;
                decimal[] pillars = [Rating(standing), Rating(standing), Rating(standing)];
                csv.Date(date)
                    .Text(line.Security.Id)
                    .Number(pillars.Average(), 0)
                    .Number(pillars[0])
                    .Number(pillars[1])
                    .Number(pillars[2])
                    .EndRow();
            }
        }
    }

    private static DateOnly KnownFrom(SampleLine line) =>
        line.Listed > SampleMarket.FirstDate ? line.Listed.AddDays(-7) : SampleMarket.FirstDate;

    private static string Flag(bool value) => value ? "true" : "false";

    private decimal Share(double low, double high) => Math.Round((decimal)random.Between(low, high), 2);

    private decimal Rating(double standing) => Math.Round((decimal)(standing + (6 * random.Shock())));

    private DateOnly LongAgo() => new(random.Next(1980, 2022), random.Next(1, 13), 1);

    private Security NextId() => Security.Of(FormattableString.Invariant($"SYN{lines.Count + 1:0000}"));

    private SampleLine Company(SampleVenue venue, SampleIndustry industry, double size, DateOnly listed)
    {
        // Stepping by a number that shares no factor with the count of names visits each of them once.
        var number = names.Count * 743 % (Starts.Length * Middles.Length * Ends.Length);
        var company = FormattableString.Invariant($"CO{names.Count + 1:0000}");
        var (rest, start) = Math.DivRem(number, Starts.Length);
        names[company] = Starts[start] + Middles[rest % Middles.Length] + Ends[rest / Middles.Length];
        return new SampleLine(NextId(), company, venue, calendars[venue.Exchange], industry, size) { Listed = listed };
    }
}
