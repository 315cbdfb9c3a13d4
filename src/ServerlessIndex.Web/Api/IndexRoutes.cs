using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>The indices, and where each stands.</summary>
internal static class IndexRoutes
{
    public static Route[] All { get; } =
    [
        Route.Get(
            "indices", "/api/indices", Role.Reader, "The defined indices, and then the built-in ones that are not", [],
            [Part.Rows("indices", "index name series base_date:date depends_on? status published_through:date?")],
            async call => call.Show(await new StatusViews(call.Services).IndicesAsync(call.Cancellation))),
    ];
}
