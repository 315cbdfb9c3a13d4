using Microsoft.AspNetCore.Http;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Quotes in, and indicative values out.</summary>
internal static class IntradayRoutes
{
    private static readonly Part Values = Part.Rows(
        "values",
        "index date:date currency return open:number high:number low:number last:number indicative:boolean valued_at:time quoted_at:time "
            + "constituents:integer quoted:integer doubted:integer"
    );

    public static Route[] All { get; } =
    [
        Route.Get(
            "allIntraday",
            "/api/intraday",
            Role.Reader,
            "Every index's latest indicative values of the past week",
            [],
            [Values],
            async call => call.Show(await new IntradayViews(call.Services).AllAsync(call.Cancellation))
        ),
        Route.Get(
            "intraday",
            "/api/indices/{id}/intraday",
            Role.Reader,
            "A day's indicative open, high, low and last",
            [Fields.IdOrTicker, Field.Date("date", "By default, the latest day of the past week that has values")],
            [Values],
            async call => call.Show(await new IntradayViews(call.Services).ValuesAsync(call.Id, call.Date("date"), call.Cancellation))
        ),
        new(
            "quotes",
            HttpMethods.Post,
            "/api/quotes",
            Role.Operator,
            "Takes in a snapshot of prices and FX rates. Quotes whose time has not come are left out, as early"
        )
        {
            TakesFile = [Content.CsvType, Content.JsonType],
            Gives = [Part.Head("quotes", "taken:integer early:integer")],
            Handle = async call =>
            {
                var bytes = await Arguments.BodyAsync(call.Request, QuoteFile.MostBytes);
                var (taken, early) = await new Quotes(call.Services).TakeAsync(
                    new VendorFile("quotes", () => new MemoryStream(bytes)),
                    call.Cancellation
                );
                return call.Show(taken, early);
            },
        },
    ];
}
