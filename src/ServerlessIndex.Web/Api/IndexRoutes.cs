using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Levels;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>The indices, where each stands, and what it holds.</summary>
internal static class IndexRoutes
{
    private const int RecentDays = 92;
    private const string Standing = "status published_through:date? next_date:date? detail?";
    private const string Group = "group constituents:integer weight:number";

    public static Route[] All { get; } =
    [
        Route.Get(
            "indices",
            "/api/indices",
            Role.Reader,
            "The defined indices, and then the built-in ones that are not",
            [],
            [Part.Rows("indices", "index name series base_date:date depends_on? status published_through:date?")],
            async call => call.Show(await new StatusViews(call.Services).IndicesAsync(call.Cancellation))
        ),
        Route.Get(
            "overview",
            "/api/overview",
            Role.Reader,
            "Each defined index with its first series' latest level, its change, and three months of levels with spaces between",
            [],
            [Part.Rows("indices", $"index name {Standing} way_out? series ticker? level:number? change:number? recent_levels")],
            OverviewAsync
        ),
        Route.Get(
            "status",
            "/api/status",
            Role.Reader,
            "Where each index and file stands, and what waits for a decision",
            [Field.Text("index", "Only this index")],
            [
                Part.Rows("indices", $"index {Standing}"),
                FileRoutes.Files,
                Part.Rows("approvals", "index effective_date:date status detail"),
                Part.Rows(
                    "corrections",
                    "index correction status first_date:date? days:integer? series? points:number? basis_points:number? latest_points:number? detail"
                ),
                Part.Rows("reviews", "index effective_date:date on_corrected_data"),
            ],
            async call =>
                call.Show(await new StatusViews(call.Services).StatusAsync(call.Text("index"), FileRoutes.UsualList, call.Cancellation))
        ),
        Route.Get(
            "index",
            "/api/indices/{id}",
            Role.Reader,
            "One index: its series, and what stands in its way",
            [Fields.Id],
            [
                Part.Head(
                    "index",
                    $"index name basket base_date:date base_value:number live_from:date? depends_on? overlay? intraday:boolean {Standing} way_out?"
                ),
                Part.Rows("series", "series currency return ticker?"),
                Part.Rows("findings", "date:date kind subject message"),
            ],
            async call => call.Show(IndexViews.Describe(await call.HistoryAsync()))
        ),
        Route.Get(
            "constituents",
            "/api/indices/{id}/constituents",
            Role.Reader,
            "The basket in a day's closing level, largest first, and its weights by sector and country",
            [Fields.Id, Field.Date("date", "By default, the latest published day")],
            [
                Part.Rows(
                    "constituents",
                    "date:date security ticker? name? currency price:number price_date:date fx:number index_shares:number market_value:number weight:number"
                ),
                Part.Rows("sectors", Group),
                Part.Rows("countries", Group),
            ],
            async call => call.Show(IndexViews.Basket(await call.HistoryAsync(), call.Date("date")))
        ),
        Route.Get(
            "adjustments",
            "/api/indices/{id}/adjustments",
            Role.Reader,
            "Each change to the divisor, with its cause",
            [Fields.Id, Fields.From with { Description = "By default, a year before the last day" }, Fields.To],
            [Part.Rows("adjustments", "date:date security? reason return divisor_before:number divisor_after:number")],
            async call =>
            {
                var ((from, to), history) = (Fields.RangeOf(call), await call.HistoryAsync());
                var last = to ?? history.Head.Through ?? call.Services.Today;
                return call.Show(IndexViews.Adjustments(history, from ?? last.AddYears(-1), last));
            }
        ),
    ];

    private static async Task<Reply> OverviewAsync(Call call)
    {
        var histories = await new StatusViews(call.Services).HistoriesAsync(call.Cancellation);
        var days = await Several.ReadAsync(histories, (history, _) => RecentAsync(call, history), call.Cancellation);
        return call.Show(IndexViews.Overview(histories.Zip(days)));
    }

    private static async Task<IReadOnlyList<PublishedDay>> RecentAsync(Call call, IndexHistory history) =>
        history.Head.Through?.AddDays(-RecentDays) is not { } from
            ? []
            : await call.Site.Levels.GetAsync(
                history.Head,
                history.Id,
                async () => await call.Store.Levels.ReadAsync(history.Id, from, null, CancellationToken.None).ToListAsync(),
                days => days.Sum(day => 200L * (1 + day.Levels.Count))
            );
}
