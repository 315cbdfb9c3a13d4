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
            "levels", "/api/indices/{id}/levels", Role.Reader, "Published levels, oldest first. A page never splits a day",
            [
                Fields.IdOrTicker, Fields.From, Fields.To,
                Field.Integer("limit", 1, 10_000, $"The most days in a page. By default {UsualPage}"),
                new Field("as_of", FieldKind.Time, "Gives what a reader saw at this time"),
            ],
            [
                Part.Head("page", "next?"),
                Part.Rows("levels", "index date:date currency return level:number divisor:number? backtested:boolean revision:integer published_at:time"),
            ],
            LevelsAsync),
    ];

    private static async Task<Reply> LevelsAsync(Call call)
    {
        var (index, only, head) = await call.Site.Named.ReadAsync(call.Id, call.Cancellation);
        return await call.Site.KeptAsync(
            head, (index, call.Id, call.Request.QueryString.Value, call.WantsCsv), () => PageAsync(call, index, only), reply => reply.Content.Bytes.Length * 5L / 4);
    }

    private static async Task<Reply> PageAsync(Call call, IndexDefinition index, Series? only)
    {
        var ((from, to), limit, table) = (Fields.RangeOf(call), call.Integer("limit") ?? UsualPage, call.Store.Levels);
        var days = call.Time("as_of") is { } time
            ? await table.AsOfAsync(index.Id, from, to, time, call.Cancellation)
            : await table.ReadAsync(index.Id, from, to, call.Cancellation, limit + 1).Take(limit + 1).ToListAsync(call.Cancellation);
        var next = days.Count <= limit ? null
            : $"/api/indices/{Uri.EscapeDataString(call.Id)}/levels"
                + new QueryBuilder(call.Request.Query.Where(field => field.Key != Fields.From.Name)) { { Fields.From.Name, days[limit].Date.Iso() } };
        Dossier page = [.. call.Head(next), ("levels", LevelViews.SheetOf(index, only, days.Take(limit)))];
        return call.Show(page) with { Next = next };
    }
}
