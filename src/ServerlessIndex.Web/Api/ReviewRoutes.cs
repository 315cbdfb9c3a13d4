using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Reviews. What one will do moves markets, so until it has taken effect only the operator sees more than its dates.</summary>
internal static class ReviewRoutes
{
    private const string Dates =
        "effective_date:date kind status approval? selection:date? weighting:date? pricing:date? announcement:date?";
    private const string Counts = "constituents:integer additions:integer deletions:integer";

    public static Route[] All { get; } =
    [
        Route.Get(
            "schedule",
            "/api/indices/{id}/schedule",
            Role.Reader,
            "The review dates of a year",
            [Fields.Id, Field.Integer("year", 1900, 2200, "By default, this year")],
            [Part.Rows("schedule", "index kind selection:date weighting:date pricing:date announcement:date? effective:date status")],
            async call =>
            {
                var history = await call.HistoryAsync();
                return call.Show(
                    ReviewViews.Schedule(
                        history.Definition,
                        await call.MarketAsync(),
                        history,
                        call.Integer("year") ?? call.Services.Today.Year
                    )
                );
            }
        ),
        Route.Get(
            "reviews",
            "/api/indices/{id}/reviews",
            Role.Reader,
            "The dates and stages of the stored reviews, or of a supplied index's compositions",
            [Fields.Id],
            [Part.Rows("reviews", Dates)],
            async call => call.Show(ReviewOutcomes.List(await call.HistoryAsync(), await call.MarketAsync()))
        ),
        Route.Get(
            "review",
            "/api/indices/{id}/reviews/{effective}",
            Role.Reader,
            "Who came and went and why, with the weights. Until it has taken effect, for the operator only",
            [Fields.Id, Fields.Effective],
            [
                Part.Head("review", $"index {Dates} {Counts} turnover:number? would_differ?"),
                Part.Rows(
                    "changes",
                    "security name? change reason? weight_before:number? weight_uncapped:number? target_weight:number? weight_after:number?"
                ),
                Part.Rows("warnings", "warning"),
            ],
            async call =>
            {
                var (history, effective) = await GuardedAsync(call);
                return call.Show(ReviewOutcomes.Of(history, effective, await call.MarketAsync()));
            }
        ),
        Route.Get(
            "reasons",
            "/api/indices/{id}/reviews/{effective}/reasons",
            Role.Reader,
            "What each rule made of one security, and its weight after each step. Until the review has taken effect, for the operator only",
            [Fields.Id, Fields.Effective, Field.Text("security", "Its id or ticker").Needed()],
            [
                Part.Head("review", "index security selection:date effective:date outcome target_weight:number?"),
                Part.Rows("rules", "rule result value? limit?"),
                Part.Rows("weights", "step weight:number"),
            ],
            async call =>
            {
                var (history, effective) = await GuardedAsync(call);
                var review = history.Open(history.ReviewOn(effective) ?? throw ReviewOutcomes.Missing(history, effective));
                return call.Show(ReviewViews.Explain(review, await call.MarketAsync(), call.Text("security")!));
            }
        ),
        Route.Get(
            "preview",
            "/api/indices/{id}/preview",
            Role.Operator,
            "What a rebalance would do on the files taken in so far. It changes nothing",
            [Fields.Id, Fields.Effective.Needed()],
            [
                Part.Head("rebalance", $"index effective_date:date kind priced_on:date {Counts} turnover:number"),
                Part.Rows("changes", "security name? change weight_before:number weight_after:number index_shares:number"),
                Part.Rows("warnings", "warning"),
            ],
            async call =>
                call.Show(await new Rebalances(call.Services).PreviewAsync(call.Id, call.Date("effective")!.Value, call.Cancellation))
        ),
    ];

    private static async Task<(IndexHistory History, DateOnly Effective)> GuardedAsync(Call call)
    {
        var (history, effective) = (await call.HistoryAsync(), call.Date("effective")!.Value);
        if (history.ReviewOn(effective) is { Applied: false })
            Problem.Demand(Role.Operator, call.Role, "A review that has not taken effect");
        return (history, effective);
    }
}
