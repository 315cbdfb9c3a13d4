using System.Globalization;

namespace ServerlessIndex.Engine.Market;

/// <summary>A calendar month: the unit in which market data is stored and loaded.</summary>
internal readonly record struct Month(int Number)
{
    /// <summary>The one partition of a feed that is small enough to keep whole.</summary>
    public static Month All => default;

    public int Year => Number / 12;

    public Month Next => new(Number + 1);

    public Month Previous => new(Number - 1);

    public static Month Of(DateOnly date)
    {
        var (year, month, _) = date;
        return new Month((year * 12) + month - 1);
    }

    /// <summary>The date of a day of this month, counted from 1.</summary>
    public DateOnly Day(int day) => new(Year, (Number % 12) + 1, day);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Year:0000}-{(Number % 12) + 1:00}");
}
