using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>The feeds in which one row is one fact, and names no security. Null is a row with no value, which is skipped.</summary>
internal static class SimpleFeeds
{
    public static void Read(Records rows, FactList facts)
    {
        Func<Records, Fact?> read = rows.Layout.Schema.Feed switch
        {
            Feed.Fx => Fx,
            Feed.Holidays => Holiday,
            Feed.Withholding => Withholding,
            _ => Interest,
        };
        while (rows.Next())
        {
            if (read(rows) is { } fact)
                facts.Add(fact);
        }
    }

    private static Fact? Fx(Records rows)
    {
        var date = rows.Date(rows["date"]);
        var (from, to) =
            rows["base"].Exists && rows["quote"].Exists
                ? (
                    rows.Currency(rows["base"]) ?? throw rows.Missing(rows["base"]),
                    rows.Currency(rows["quote"]) ?? throw rows.Missing(rows["quote"])
                )
                : Pair(rows, rows["pair"]);
        if (Rate(rows, fraction: false) is not { } given)
            return null;
        var rate = from.Unit == to.Unit ? given : (given * to.Unit / from.Unit).Trimmed();
        if (rate is < 1e-12m or > 1e12m || (from.Major == to.Major && rate != 1m))
        {
            throw rows.Refuse(
                rows["rate"],
                $"{Words.Quote(rows.Text(rows["rate"]))} cannot be the price of one {from} in {to}. Correct it, or leave it empty."
            );
        }

        var tenor = Words.Key(rows.Word(rows["tenor"])) switch
        {
            "" or "spot" or "sp" => Tenor.Spot,
            "1m" or "1month" or "onemonth" => Tenor.OneMonth,
            _ => throw rows.Refuse(
                rows["tenor"],
                $"{Words.Quote(rows.Text(rows["tenor"]))} is not a tenor. "
                    + "Use spot or 1M; leave other rows out with where in a vendor profile."
            ),
        };
        return from.Major == to.Major ? null : new FxRate(date, from.Major, to.Major, rate, tenor, rows.Word(rows["fixing"]));
    }

    private static Fact? Holiday(Records rows) =>
        new Holiday(
            rows.Date(rows["date"]),
            Codes.Exchange(rows.Id(rows["exchange"])),
            Words.Key(rows.Word(rows["status"])) switch
            {
                "" or "closed" or "close" or "holiday" => false,
                "open" or "halfday" or "earlyclose" => true,
                _ => throw rows.Refuse(rows["status"], $"{Words.Quote(rows.Text(rows["status"]))} is not a status. Write closed or open."),
            }
        );

    private static Fact? Withholding(Records rows)
    {
        var country = Codes.Country(rows.Id(rows["country"]))
            ?? throw rows.Refuse(rows["country"], Codes.NotACountry(rows.Text(rows["country"])));
        return Rate(rows, fraction: true) switch
        {
            null => null,
            < 0m or > 1m => throw NotAFraction(rows),
            { } rate => new WithholdingRate(rows.OptionalDate(rows["date"]) ?? DateOnly.MinValue, country, rate),
        };
    }

    private static Fact? Interest(Records rows)
    {
        var (date, name) = (rows.Date(rows["date"]), rows.Id(rows["name"]).ToString());

        // Over 100% a year is far more often a percentage without its sign than a true rate.
        return Rate(rows, fraction: true) switch
        {
            null => null,
            < -1m or > 1m when rows["rate"].Scale == 1m && !rows.Text(rows["rate"]).Contains('%') => throw NotAFraction(rows),
            { } rate => new InterestRate(date, name, rate),
        };
    }

    private static FileRefusedException NotAFraction(Records rows) =>
        rows.Refuse(
            rows["rate"],
            $"{Words.Quote(rows.Text(rows["rate"]))} is out of range for a fraction. "
                + $"Write 15% as 0.15 or 15%, or set scale: {{ rate: 0.01 }} in this vendor's profile."
        );

    private static decimal? Rate(Records rows, bool fraction)
    {
        var rate = rows.Number(rows["rate"], fraction);
        if (rate is null)
            rows.Tally("the rate has no value, so the row was skipped.");
        return rate;
    }

    private static (Currency Base, Currency Quote) Pair(Records rows, Field field) =>
        string.Concat(rows.Id(field).ToString().Split('=')[0].Where(char.IsLetter)) is { Length: 6 } pair
        && Currency.TryParse(pair[..3], out var from)
        && Currency.TryParse(pair[3..], out var to)
            ? (from, to)
            : throw rows.Refuse(field, $"{Words.Quote(rows.Text(field))} is not a pair of currencies. Write it as EURUSD or EUR/USD.");
}
