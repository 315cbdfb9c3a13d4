namespace ServerlessIndex.Formats.Published;

/// <summary>A named series of values, in order of date. It is for charts and statistics, so doubles will do.</summary>
internal sealed record Track(string Name, DateOnly[] Dates, double[] Values);

/// <summary>Returns and risk of a series of levels, as fractions. A figure that the series is too short for is null.</summary>
internal static class Performance
{
    private const int Decimals = 8;
    private const double DaysAYear = 365.25;
    private const int TradingDays = 252;

    /// <summary>The columns that hold fractions.</summary>
    public static string[] Figures { get; } =
    ["day", "month", "year_to_date", "one_year", "since_start", "yearly", "volatility", "max_drawdown"];

    public static Sheet Of(IEnumerable<Track> tracks)
    {
        var sheet = new Sheet(["series", .. Figures]);
        foreach (var track in tracks)
        {
            if (track.Dates is not [.., var last])
                continue;
            sheet.Add(
                track.Name,
                Cell(Since(track, last.AddDays(-1))),
                Cell(Since(track, last.AddMonths(-1))),
                Cell(Since(track, new DateOnly(last.Year - 1, 12, 31))),
                Cell(Since(track, last.AddYears(-1))),
                Cell(Since(track, track.Dates[0])),
                Cell(Yearly(track)),
                Cell(Volatility(track.Values)),
                Cell(MaxDrawdown(track.Values))
            );
        }

        return sheet;
    }

    /// <summary>A level of zero, which a decrement can reach, leaves some figures without a value.</summary>
    public static FixedNumber? Cell(double figure) => Math.Abs(figure) < 1e15 ? new FixedNumber((decimal)figure, Decimals) : null;

    /// <summary>The return from the last level on or before a day.</summary>
    public static double Since(Track track, DateOnly day)
    {
        var at = track.Dates.Length - 1;
        while (at >= 0 && track.Dates[at] > day)
            at--;
        return at < 0 ? double.NaN : (track.Values[^1] / track.Values[at]) - 1;
    }

    /// <summary>The compound return a year. Less than a year is not extrapolated.</summary>
    public static double Yearly(Track track) =>
        track.Dates[0].AddYears(1) > track.Dates[^1]
            ? double.NaN
            : Math.Pow(track.Values[^1] / track.Values[0], DaysAYear / (track.Dates[^1].DayNumber - track.Dates[0].DayNumber)) - 1;

    /// <summary>The sample standard deviation of the daily returns, scaled to a year.</summary>
    public static double Volatility(double[] levels)
    {
        var (count, mean, squares) = (0, 0.0, 0.0);
        for (var at = 1; at < levels.Length && levels[at - 1] > 0; at++)
        {
            var change = (levels[at] / levels[at - 1]) - 1;
            var off = change - mean;
            mean += off / ++count;
            squares += off * (change - mean);
        }

        return count < 2 ? double.NaN : Math.Sqrt(TradingDays * squares / (count - 1));
    }

    /// <summary>The largest fall from an earlier high, as a negative fraction.</summary>
    public static double MaxDrawdown(double[] levels)
    {
        var (high, worst) = (0.0, 0.0);
        foreach (var level in levels)
        {
            high = Math.Max(high, level);
            worst = Math.Min(worst, (level / high) - 1);
        }

        return worst;
    }
}
