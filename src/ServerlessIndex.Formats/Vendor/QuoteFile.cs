using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>The <c>quotes</c> feed. A row has a time, and either a security and its price or a currency pair and its rate.</summary>
internal static class QuoteFile
{
    /// <summary>A file is one snapshot or a few, and is held in memory.</summary>
    public const int MostBytes = 32 << 20;

    // The reader tells a row of data from a footer by the column that is named "date".
    private static readonly string[] Columns =
    [
        "date time timestamp datetime quotetime",
        "[security securityid id]",
        "[price last lastprice]",
        "[currency ccy]",
        "[base]",
        "[quote]",
        "[rate]",
    ];

    /// <summary>A row with no price is left out.</summary>
    /// <exception cref="FileRefusedException">Anything is wrong with the file.</exception>
    public static List<LiveQuote> Read(VendorFile file, Action<string>? warn = null) =>
        [.. TableFile.Read(file, Columns, Read, warn).OfType<LiveQuote>()];

    /// <summary>The clean form.</summary>
    public static Sheet SheetOf(IEnumerable<LiveQuote> quotes) =>
        quotes.Aggregate(new Sheet("time", "security", "price", "currency", "base", "quote", "rate"), (sheet, quote) =>
            quote.Security is null
                ? sheet.Add(quote.Time, null, null, null, quote.Base, quote.Unit, quote.Price)
                : sheet.Add(quote.Time, quote.Security.Id, quote.Price, quote.Unit, null, null, null)
        );

    private static LiveQuote? Read(Records row)
    {
        var (time, isPair) = (row.Timestamp(row["date"]).ToUniversalTime(), row.Text(row["security"]).IsEmpty);
        var field = isPair ? (row["rate"].Exists ? row["rate"] : row["price"]) : (row["price"].Exists ? row["price"] : row["rate"]);
        if (!field.Exists || (isPair && (row.Text(row["base"]).IsEmpty || row.Text(row["quote"]).IsEmpty)))
            throw row.Refuse(null, "a row needs a security and a price, or else base, quote and rate. Add them, or take the row out.");

        // Feeds send zero for a security that has not traded yet.
        if (row.Number(field) is not { } price || price == 0m)
            return null;
        if (price is < 1e-9m or >= Ticks.PriceLimit)
            throw row.Refuse(field, $"{Words.Quote(row.Text(field))} cannot be a price. Correct it, or leave it empty.");
        if (!isPair)
            return new LiveQuote(time, price)
            {
                Security = Security.Of(Words.Tidy(row.Id(row["security"]).ToString())),
                Unit = row.Currency(row["currency"]),
            };
        var (from, to) = (
            row.Currency(row["base"]) ?? throw row.Missing(row["base"]),
            row.Currency(row["quote"]) ?? throw row.Missing(row["quote"])
        );
        return from.Major == to.Major
            ? null
            : new LiveQuote(time, from.Unit == to.Unit ? price : price * to.Unit / from.Unit) { Base = from.Major, Unit = to.Major };
    }
}
