using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Samples;

/// <summary>An exchange of the sample market.</summary>
/// <param name="PerDollar">Roughly what a dollar buys of the major currency.</param>
/// <param name="Withholding">The tax on its country's dividends.</param>
internal sealed record SampleVenue(
    string Exchange,
    string Unit,
    double PerDollar,
    int Companies,
    decimal Withholding,
    bool IsEmerging = false
)
{
    /// <summary>The United States and Europe each have more than 500 companies, so that a top 500 leaves some out.</summary>
    public static readonly SampleVenue[] All =
    [
        new("XNYS", "USD", 1, 340, 0.30m),
        new("XNAS", "USD", 1, 200, 0.30m),
        new("XTSE", "CAD", 1.36, 30, 0.25m),
        new("XLON", "GBp", 0.79, 150, 0m),
        new("XETR", "EUR", 0.92, 110, 0.26375m),
        new("XPAR", "EUR", 0.92, 110, 0.25m),
        new("XAMS", "EUR", 0.92, 50, 0.15m),
        new("XSWX", "CHF", 0.88, 60, 0.35m),
        new("XOSL", "NOK", 10.7, 45, 0.25m),
        new("XTKS", "JPY", 148, 50, 0.15315m),
        new("XASX", "AUD", 1.52, 25, 0.30m),
        new("XHKG", "HKD", 7.8, 15, 0m),
        new("BVMF", "BRL", 4.9, 25, 0m, IsEmerging: true),
        new("XJSE", "ZAc", 18.7, 20, 0.20m, IsEmerging: true),
        new("XSHG", "CNY", 7.15, 25, 0.10m, IsEmerging: true),
    ];

    public string Country => Exchanges.CountryOf(Exchange)!;

    public Currency Currency { get; } = Currency.Of(Unit);

    /// <summary>What a dollar buys of the unit that prices are quoted in.</summary>
    public double UnitsPerDollar => PerDollar / (double)Currency.Unit;

    /// <summary>Two days a year for the FX calendar and for the exchanges that have none built in.</summary>
    public static IEnumerable<Holiday> Holidays() =>
        from exchange in (string[])["FX", "XHKG", "BVMF", "XJSE", "XSHG"]
        from year in Enumerable.Range(SampleMarket.FirstDate.Year, SampleMarket.LastDate.Year - SampleMarket.FirstDate.Year)
        from date in (DateOnly[])[new(year, 12, 25), new(year + 1, 1, 1)]
        select new Holiday(date, exchange);
}
