using Microsoft.AspNetCore.Http;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>The console's own files. They hold no data, so they need no key.</summary>
internal static class PageRoutes
{
    private const string Folder = "/console/";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".js"] = "text/javascript",
        [".css"] = "text/css",
        [".svg"] = "image/svg+xml",
    };

    // A resource's name has the separators of the machine that built it.
    private static readonly Lazy<Dictionary<string, Reply>> Files = new(() =>
        typeof(PageRoutes)
            .Assembly.GetManifestResourceNames()
            .Where(name => $"/{name}".StartsWith(Folder, StringComparison.Ordinal))
            .ToDictionary(name => $"/{name.Replace('\\', '/')}", Load)
    );

    public static Route[] All { get; } =
    [
        Route.Get("console", "/", Role.Anyone, "The console", [], [], _ => Send($"{Folder}index.html")),
        Route.Get("consoleFile", Folder + "{*file}", Role.Anyone, "A script or a style of the console", [], [], call =>
            Send(call.Request.Path.Value!)
        ),
    ];

    private static Task<Reply> Send(string path) =>
        Task.FromResult(
            Files.Value.GetValueOrDefault(path) ?? throw new Problem(StatusCodes.Status404NotFound, "The console has no such file.")
        );

    private static Reply Load(string name)
    {
        using var reader = new BinaryReader(typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!);
        return new Reply(
            new Content(
                MediaTypes.GetValueOrDefault(Path.GetExtension(name), Content.BytesType),
                reader.ReadBytes((int)reader.BaseStream.Length)
            )
        );
    }
}
