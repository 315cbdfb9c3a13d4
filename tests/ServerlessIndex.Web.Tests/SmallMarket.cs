using ServerlessIndex.Engine;

namespace ServerlessIndex.Web.Tests;

/// <summary>
/// Four stocks at 100 on the twelve business days from 2024-02-22 to 2024-03-08, of which AAA gains 1 a day. DDD's share count overtakes
/// CCC's on the second day.
/// </summary>
internal static class SmallMarket
{
    public const string Markup = "<img src=x onerror=alert(1)></script>";

    /// <summary>One share each of AAA and BBB, so its level on day n is 100 + n / 2.</summary>
    public const string Pair = $$"""
        id: pair
        name: "Pair {{Markup}}"
        base: { date: 2024-02-22, value: 100 }
        returns: [PR, TR]
        tickers: { PR_USD: PAIR }
        precision: { level: 15 }
        composition: supplied
        intraday: { from: "00:00", to: "23:59", timeZone: UTC }
        """;

    /// <summary>Launched at 60:30:10 before its cap. Its March review is fixed, drops CCC for DDD, and waits for an approval.</summary>
    public const string Top = """
        id: top
        name: Top three
        extends: parts/quarterly
        base: { date: 2024-02-22, value: 1000 }
        publication: { reviewsNeedApproval: true }
        selection:
          - name: Largest
            top: 3
            by: marketCap
        weighting:
          by: marketCap
          limits:
            - name: Single cap
              cap: 50%
        """;

    public const string Fee = """
        id: fee
        name: Pair less a fee
        base: { date: 2024-02-22, value: 100 }
        derivedFrom: { index: pair, currency: USD, return: TR }
        decrement: { percent: 0.05 }
        """;

    public static DateOnly[] Days { get; } =
    [
        .. Enumerable
            .Range(0, 16)
            .Select(new DateOnly(2024, 2, 22).AddDays)
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)),
    ];

    public static (string Name, string Text)[] Files =>
        [
            (
                "securities.csv",
                $"""
                date,security,name,ticker,exchange,domicile,currency,shares,sector
                2024-01-02,AAA,Alpha,A,XNYS,US,USD,6000,Energy
                2024-01-02,BBB,={Markup},B,XNYS,CA,USD,3000,Utilities
                2024-01-02,CCC,Gamma,C,XNYS,US,USD,1000,Energy
                2024-01-02,DDD,Delta,D,XNYS,US,USD,500,Utilities
                2024-02-23,DDD,Delta,D,XNYS,US,USD,2000,Utilities

                """
            ),
            ("compositions.csv", "date,index,security,shares\n2024-02-22,pair,AAA,1\n2024-02-22,pair,BBB,1\n"),
            ("prices.csv", Closes([.. Days.Select((day, at) => (day.Iso(), 100 + at))])),
        ];

    /// <summary>A price file with AAA at the given closes, and the rest at 100.</summary>
    public static string Closes(params (string Date, int Close)[] days) =>
        "date,security,close\n"
        + string.Concat(days.Select(day => $"{day.Date},AAA,{day.Close}\n{day.Date},BBB,100\n{day.Date},CCC,100\n{day.Date},DDD,100\n"));
}
