using Microsoft.AspNetCore.Http.Extensions;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Published levels.</summary>
internal static class LevelRoutes
{
    private const int UsualPage = 1000;

    public static Route[] All { get; } =
    [
        Route.Get(
            "levels",
            "/api/indices/{id}/levels",
            Role.Reader,
            "Published levels, oldest first. A page never splits a day",
            [
                Fields.IdOrTicker,
                Fields.From,
                Fields.To,
                Field.Integer("limit", 1, 10_000, $"The most days in a page. By default {UsualPage}"),
                new Field("as_of", FieldKind.Time, "Gives what a reader saw at this time"),
            ],
            [
                Part.Head("page", "next?"),
                Part.Rows(
                    "levels",
                    "index date:date currency return level:number divisor:number? backtested:boolean revision:integer published_at:time"
                ),
            ],
            Kept(PageAsync)
        ),
        Route.Get(
            "performance",
            "/api/indices/{id}/performance",
            Role.Reader,
            "Each series' returns, volatility and largest drawdown, as fractions",
            [Fields.IdOrTicker, Fields.From, Fields.To],
            [Part.Rows("performance", string.Join(' ', Performance.Figures.Select(figure => $"{figure}:number?").Prepend("series")))],
            Kept(
                async (call, index, only) =>
                {
                    var (from, to) = Fields.RangeOf(call);
                    return call.Show(
                        IndexViews.Returns(
                            index,
                            only,
                            await call.Store.Levels.ReadAsync(index.Id, from, to, CancellationToken.None).ToListAsync()
                        )
                    );
                }
            )
        ),
        Route.Get(
            "revisions",
            "/api/indices/{id}/revisions",
            Role.Reader,
            "Levels that have been restated, as they stood before",
            [Fields.Id, Fields.From, Fields.To],
            [Part.Rows("revisions", "date:date revision:integer series level:number published_at:time replaced_at:time? cause?")],
            Kept(
                async (call, index, _) =>
                {
                    var (from, to) = Fields.RangeOf(call);
                    return call.Show(
                        IndexViews.Revisions(
                            await call.Store.Levels.ReplacedAsync(index.Id, from, to, CancellationToken.None).ToListAsync()
                        )
                    );
                }
            )
        ),
    ];

    /// <summary>A handler whose reply is kept until the index publishes again. Every request still reads the index's head, so none is stale.</summary>
    private static Func<Call, Task<Reply>> Kept(Func<Call, IndexDefinition, Series?, Task<Reply>> make) =>
        async call =>
        {
            var (index, only, head) = await call.Site.Named.ReadAsync(call.Id, call.Cancellation);
            var key = (index, call.Request.Path.Value, call.Request.QueryString.Value, call.WantsCsv);
            return await call.Site.Levels.GetAsync(head, key, () => make(call, index, only), reply => reply.Content.Bytes.Length * 5L / 4);
        };

    private static async Task<Reply> PageAsync(Call call, IndexDefinition index, Series? only)
    {
        var ((from, to), limit, table) = (Fields.RangeOf(call), call.Integer("limit") ?? UsualPage, call.Store.Levels);
        var days = call.Time("as_of") is { } time
            ? await table.AsOfAsync(index.Id, from, to, time, CancellationToken.None)
            : await table.ReadAsync(index.Id, from, to, CancellationToken.None, limit + 1).Take(limit + 1).ToListAsync();
        var next =
            days.Count <= limit
                ? null
                : $"/api/indices/{Uri.EscapeDataString(call.Id)}/levels"
                    + new QueryBuilder(call.Request.Query.Where(field => field.Key != Fields.From.Name))
                    {
                        { Fields.From.Name, days[limit].Date.Iso() },
                    };
        Dossier page = [.. call.Head(next), ("levels", LevelViews.SheetOf(index, only, days.Take(limit)))];
        return call.Show(page) with { Next = next };
    }
}
