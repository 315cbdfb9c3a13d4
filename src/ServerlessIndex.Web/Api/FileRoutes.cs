using Microsoft.AspNetCore.Http;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Vendor files. A name has slashes in it, so it travels in the query, where no proxy tidies it.</summary>
internal static class FileRoutes
{
    public const int UsualList = 100;
    private const string Path = "/api/files";

    private static readonly Field Name = Field
        .Text("name", "The file's path in the vendor container, such as prices/2024-03-15.csv")
        .Needed();

    public static Part Files { get; } = Part.Rows("files", "file status arrived_at:time? rows:integer? line:integer? detail?");

    public static Route[] All { get; } =
    [
        Route.Get(
            "files",
            Path,
            Role.Reader,
            "The latest vendor files, and all that wait or stand refused",
            [Field.Integer("limit", 1, 10_000, $"How many of the latest. By default {UsualList}")],
            [Files],
            async call => call.Show(await new StatusViews(call.Services).FilesAsync(call.Integer("limit") ?? UsualList, call.Cancellation))
        ),
        Route.Get(
            "refusal",
            $"{Path}/refusal",
            Role.Operator,
            "Why a file stands refused, with the lines around the fault",
            [Name],
            [Part.Head("refusal", "file line:integer? detail"), Part.Rows("lines", "line:integer text")],
            async call => call.Show(await FileExcerpts.RefusalAsync(call.Store, call.Text(Name.Name)!, call.Cancellation))
        ),
        new("upload", HttpMethods.Post, Path, Role.Operator, "Drops a vendor file. The body is its bytes, and the next run takes it in")
        {
            Takes = [Name],
            TakesFile = [Content.BytesType],
            Gives = [Part.Head("upload", "file bytes:integer status_url")],
            Starts = true,
            Handle = UploadAsync,
        },
    ];

    private static async Task<Reply> UploadAsync(Call call)
    {
        var name = call.Text(Name.Name)!;
        VendorContainer.CheckName(name);
        if (call.Request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new Problem(
                StatusCodes.Status415UnsupportedMediaType,
                "Send the file's bytes as the whole body, as curl --data-binary @FILE does, not as a form."
            );
        await using var bytes = RawFiles.Scratch(call.Request.ContentLength ?? long.MaxValue);
        await Arguments.CopyBodyAsync(call.Request, bytes, Limits.FileBytes);
        await bytes.FlushAsync(call.Cancellation);
        if ((bytes.Length == 0 ? "the body is empty." : Drops.Misplaced(name, () => Start(bytes))) is { } why)
            throw new Problem(StatusCodes.Status422UnprocessableEntity, $"{name} is not dropped: {why}");

        // Once the bytes are all here, a caller who hangs up does not leave the drop half done.
        await call.Store.Vendor.DropAsync([new VendorFile(name, () => RawFiles.Reopen(bytes))], null, CancellationToken.None);
        return call.Show(name, bytes.Length, Path) with { Location = Path };
    }

    private static byte[] Start(Stream scratch)
    {
        using var reader = new BinaryReader(RawFiles.Reopen(scratch));
        return reader.ReadBytes(Limits.ProfileLength);
    }
}
