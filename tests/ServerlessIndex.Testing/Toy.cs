using System.Globalization;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Testing;

/// <summary>A market small enough to work out by hand: A, B and C in New York, in March 2024.</summary>
internal static class Toy
{
    /// <summary>Ten shares each of A and B, from closes of 50, so the divisor is 10 and the price level is the sum of the two closes.</summary>
    public const string Duo = """
        id: duo
        name: Two stocks
        base: { date: 2024-03-01, value: 100 }
        returns: [PR, TR]
        composition: supplied

        """;

    /// <summary>The two largest, equally weighted. Selected on the 8th, priced on the 13th, effective on the 15th.</summary>
    public const string Top = """
        id: top
        name: The two largest
        base: { date: 2024-03-01, value: 100 }
        schedule: { months: [Mar], selection: second Friday, pricing: 2 business days before effective, effective: third Friday }
        selection:
          - { name: Largest, top: 2, by: marketCap }
        weighting: { by: equal }

        """;

    /// <summary>New York's business days, as days of the month. The 29th is Good Friday.</summary>
    public static IReadOnlyList<int> Days { get; } = [1, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 18, 19, 20, 21, 22, 25, 26, 27, 28];

    public static (string, string) Securities { get; } =
        (
            "securities.csv",
            """
            date,security,name,exchange,domicile,currency,shares
            2024-01-01,A,Alpha,XNYS,US,USD,1000
            2024-01-01,B,Beta,XNYS,US,USD,1000
            2024-01-01,C,Gamma,XNYS,US,USD,1000
            """
        );

    public static (string, string) Basket { get; } =
        ("compositions.csv", "date,index,security,shares\n2024-03-01,duo,A,10\n2024-03-01,duo,B,10\n");

    public static string March(int day) => $"2024-03-{day:00}";

    /// <summary>Closes on each business day of a stretch: 50, 50 and 40 unless a function gives them for a day of the month.</summary>
    public static (string, string) Prices(int from, int to, Func<int, (decimal A, decimal B, decimal C)>? closes = null) =>
        (
            $"prices-{from:00}-{to:00}.csv",
            "date,security,close\n"
                + string.Concat(
                    Days.Where(day => day >= from && day <= to)
                        .Select(day =>
                        {
                            var (a, b, c) = closes?.Invoke(day) ?? (50m, 50m, 40m);
                            return string.Create(
                                CultureInfo.InvariantCulture,
                                $"{March(day)},A,{a}\n{March(day)},B,{b}\n{March(day)},C,{c}\n"
                            );
                        })
                )
        );

    /// <summary>The weekdays among so many days from the 1st of March.</summary>
    public static List<DateOnly> Weekdays(int span) =>
        [
            .. Enumerable
                .Range(0, span)
                .Select(Desk.Date(March(1)).AddDays)
                .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)),
        ];

    /// <summary>A and B at 50 on each of some days.</summary>
    public static (string, string) FlatPrices(IEnumerable<DateOnly> days) =>
        ("prices.csv", "date,security,close\n" + string.Concat(days.Select(day => $"{day.Iso()},A,50\n{day.Iso()},B,50\n")));

    public static (string, string) Close(int day, string security, decimal close) =>
        (
            $"prices-{security}-{day:00}.csv",
            string.Create(CultureInfo.InvariantCulture, $"date,security,close\n{March(day)},{security},{close}\n")
        );

    /// <param name="rows">Under <c>ex_date,security,type,amount,new,old,status,id</c>.</param>
    public static (string, string) Actions(string rows, string name = "actions.csv") =>
        (name, $"ex_date,security,type,amount,new,old,status,id\n{rows}\n");

    /// <summary>The level that is expected on each business day up to one.</summary>
    public static decimal[] Each(int to, Func<int, decimal> level) => [.. Days.Where(day => day <= to).Select(level)];

    public static int[] Revised(int to, params int[] days) =>
        [.. Days.Where(day => day <= to).Select(day => 1 + days.Count(revised => revised == day))];

    /// <summary>A desk on which indices are published through a day of the month.</summary>
    public static async Task<Desk> PublishedAsync(
        int to,
        Func<int, (decimal, decimal, decimal)>? closes = null,
        params string[] definitions
    )
    {
        var desk = await Desk.OpenAsync();
        await desk.DefineAsync(definitions is [] ? [Duo] : definitions);
        var report = await desk.DropAndRunAsync(Securities, Basket, Prices(1, to, closes));
        return report.Succeeded
            ? desk
            : throw new InvalidOperationException(
                report.Error ?? string.Join('\n', report.Refusals.Concat(report.Indices.Select(index => index.Message)))
            );
    }
}
