using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Samples;

/// <summary>One made-up security.</summary>
/// <param name="Size">Its market cap in dollars when it first trades.</param>
internal sealed record SampleLine(
    Security Security,
    string Company,
    SampleVenue Venue,
    TradingCalendar Calendar,
    SampleIndustry Industry,
    double Size
)
{
    public string Type { get; init; } = "common";

    public string Domicile { get; init; } = Venue.Country;

    public bool IsPrimary { get; init; } = true;

    public required DateOnly Listed { get; init; }

    /// <summary>The first day without it.</summary>
    public DateOnly? Removed { get; set; }
}

/// <summary>A line of business, under each of the classifications that the built-in indices use.</summary>
/// <param name="Frequency">How common it is, against the others.</param>
internal sealed record SampleIndustry(int Frequency, string Sector, string Gics, string Ice, string Rbics)
{
    public static readonly SampleIndustry Pipelines = new(
        3,
        "Energy",
        "10102040",
        "0302010101",
        "U.S. and Canada Natural Gas Pipeline and Storage"
    );

    /// <summary>Energy is far more common than in a real market, since four of the five methodologies choose from it alone.</summary>
    public static readonly SampleIndustry[] All =
    [
        Pipelines,
        new(3, "Energy", "10102020", "0301020101", "Permian Basin Fossil Fuel Exploration/Production"),
        new(2, "Energy", "10102010", "0301040101", "Multinational Fossil Fuel Exploration/Production"),
        new(2, "Energy", "10101010", "0301030101", "Offshore Oil and Gas Well Drilling"),
        new(3, "Energy", "10101020", "0301030104", "Oil and Gas Well Servicing"),
        new(3, "Energy", "10102030", "0302020101", "Refining"),
        new(2, "Technology", "45301020", "1001020104", "Solar Cells"),
        new(3, "Utilities", "55105020", "1101010101", "Renewable Power"),
        new(2, "Utilities", "55102010", "1199000000", "United States Natural Gas Utilities"),
        new(12, "Technology", "45103010", "1099000000", "Software"),
        new(14, "Financials", "40101010", "0499000000", "Banks"),
        new(13, "Industrials", "20106020", "0699000000", "Machinery"),
        new(10, "Healthcare", "35202010", "0599000000", "Pharmaceuticals"),
        new(10, "Consumer Cyclicals", "25102010", "0199000000", "Cars"),
        new(7, "Consumer Non-Cyclicals", "30202030", "0299000000", "Food"),
        new(7, "Basic Materials", "15101010", "0799000000", "Chemicals"),
        new(4, "Telecommunications Services", "50101020", "0899000000", "Telephone Networks"),
    ];
}

internal static class SampleChance
{
    public static double Between(this Random random, double low, double high) => low + ((high - low) * random.NextDouble());

    public static bool Chance(this Random random, double share) => random.NextDouble() < share;

    /// <summary>Bell-shaped with a deviation of one, and never beyond three, so that no move looks like a fault in the data.</summary>
    public static double Shock(this Random random) => 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);

    public static DateOnly OpenDay(this Random random, TradingCalendar calendar, DateOnly from, DateOnly to) =>
        calendar.OnOrAfter(from.AddDays(random.Next(to.DayNumber - from.DayNumber)));
}
