using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Gate;

namespace ServerlessIndex.Engine.Tests.Calculation;

/// <summary>Reads a run's results. Figures are compared to 12 decimals, since arithmetic done in another order differs in the last digits.</summary>
internal static class RunChecks
{
    private const int Decimals = 12;

    public static void Near(decimal expected, decimal actual) => Assert.Equal(expected.Rounded(Decimals), actual.Rounded(Decimals));

    public static decimal[] Levels(this IndexRun run, string? series = null) =>
        [.. run.Days.Select(day => day.Levels.First(level => series is null || level.Series.ToString() == series).Level)];

    public static IndexRun HasLevels(this IndexRun run, params decimal[] expected) => run.HasSeries(null, expected);

    public static IndexRun HasSeries(this IndexRun run, string? series, params decimal[] expected)
    {
        Assert.Equal(expected.Select(level => level.Rounded(Decimals)), run.Levels(series).Select(level => level.Rounded(Decimals)));
        return run;
    }

    /// <param name="expected">The last close's index shares, as <c>A=10 B=20</c>.</param>
    public static IndexRun Holds(this IndexRun run, string expected)
    {
        Assert.Equal(
            expected,
            string.Join(' ', run.Close!.Holdings.Select(holding => $"{holding.Security}={holding.Shares.Rounded(6).Plain()}"))
        );
        return run;
    }

    public static IndexRun IsClean(this IndexRun run)
    {
        Assert.Empty(run.Days.SelectMany(day => day.Findings));
        return run;
    }

    /// <summary>The run has this one finding and no other.</summary>
    public static IndexRun Finds(this IndexRun run, int day, FindingKind kind, string subject, string words)
    {
        var finding = Assert.Single(run.Days.SelectMany(each => each.Findings));
        Assert.Equal((Scenario.On(day), kind, subject), (finding.Date, finding.Kind, finding.Subject));
        Assert.Contains(words, finding.Message, StringComparison.Ordinal);
        return run;
    }
}
