using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Why a level moved.</summary>
internal static class AttributionRoutes
{
    private const string Effects = "average_weight:number? price:number? currency:number? dividend:number? total:number";

    private static readonly Field[] Period =
    [
        Fields.IdOrTicker,
        Field.Date("from", "The period starts at this day's close").Needed(),
        Field.Date("to", "The period ends at this day's close").Needed(),
        Field.Text("series", "Such as TR_USD. By default, the ticker's or the index's first"),
    ];

    private static readonly Part Summary = Part.Head(
        "summary",
        "index series from:date to:date from_level:number to_level:number price:number currency:number dividend:number other:number return:number"
    );

    public static Route[] All { get; } =
    [
        Route.Get(
            "attribution",
            "/api/indices/{id}/attribution",
            Role.Reader,
            "Each security's part in a period's return, split into price, currency and dividend",
            Period,
            [Summary, Part.Rows("contributions", $"security name? {Effects}")],
            AttributeAsync
        ),
        Route.Get(
            "attributionByGroup",
            "/api/indices/{id}/attribution/{by}",
            Role.Reader,
            "Each group's part in a period's return",
            [
                .. Period,
                Field.Text("by", "A column of the securities feed, such as domicile. \"sector\" finds the feed's column of sectors"),
            ],
            [Summary, Part.Rows("contributions", $"group {Effects}")],
            AttributeAsync
        ),
    ];

    private static async Task<Reply> AttributeAsync(Call call)
    {
        var (from, to) = Fields.RangeOf(call);
        var (index, only) = await new LevelViews(call.Store).ResolveAsync(call.Id, call.Cancellation);
        var (history, market) = (await IndexHistory.LoadAsync(call.Store, index.Id, call.Cancellation), await call.MarketAsync());
        var by = call.Text("by") is "sector" && Breakdown.SectorColumn(market) is { } column ? column : call.Text("by");
        return call.Show(
            Attributions.Of(TrackRecords.Published(history), market, from!.Value, to!.Value, by, call.Text("series") ?? only?.ToString())
        );
    }
}
