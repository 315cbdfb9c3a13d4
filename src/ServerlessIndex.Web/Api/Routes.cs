using Microsoft.AspNetCore.Http;
using ServerlessIndex.Formats.Samples;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>The route table.</summary>
internal static class Routes
{
    public const string DocumentPath = "/api/openapi.json";

    private static readonly Lazy<Reply> Document = new(() =>
        new Reply(new Content(Content.JsonType, Content.Json(json => OpenApi.Of(Api!).WriteTo(json))))
    );

    public static IReadOnlyList<Route> Api { get; } =
    [
        Route.Get(
            "health",
            "/api/health",
            Role.Anyone,
            "Whether the host is up. It reads no storage",
            [],
            [Part.Head("health", "status")],
            call => Task.FromResult(call.Show("ok"))
        ),
        Route.Get(
            "session",
            "/api/session",
            Role.Reader,
            "What the key that was sent may do, and whether this storage holds the demo's data",
            [],
            [Part.Head("session", "role needs_key:boolean synthetic:boolean version")],
            async call =>
                call.Show(
                    StatusViews.Word(call.Role),
                    call.Site.Access.NeedsKey,
                    (await call.Store.Catalog.CurrentAsync(call.Cancellation)).Indices.ContainsKey(SampleMarket.SuppliedId),
                    Software.Version
                )
        ),
        new("openApi", HttpMethods.Get, DocumentPath, Role.Reader, "This document")
        {
            GivesFile = Content.JsonType,
            Handle = _ => Task.FromResult(Document.Value),
        },
        .. IndexRoutes.All,
        .. LevelRoutes.All,
        .. ReviewRoutes.All,
        .. AttributionRoutes.All,
        .. PublishedRoutes.All,
        .. IntradayRoutes.All,
        .. FileRoutes.All,
        .. RunRoutes.All,
    ];

    public static IReadOnlyList<Route> All { get; } = [.. Api, .. PageRoutes.All];
}
