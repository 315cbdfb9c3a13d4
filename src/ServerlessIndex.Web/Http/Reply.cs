using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace ServerlessIndex.Web.Http;

/// <summary>An answer. It belongs to no one request, so it can be kept and sent again.</summary>
internal sealed record Reply(Content Content)
{
    private const int WorthPacking = 1400;

    public int Status { get; init; } = StatusCodes.Status200OK;

    /// <summary>Where to follow what was started.</summary>
    public string? Location { get; init; }

    /// <summary>The address of the next page.</summary>
    public string? Next { get; init; }

    /// <summary>The name to save it under.</summary>
    public string? FileName { get; init; }

    public async Task SendAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        var (asked, headers) = (request.GetTypedHeaders(), response.Headers);
        (response.StatusCode, headers.Location, headers.Vary) = (
            Status,
            Location,
            "Accept, Accept-Encoding, Authorization, " + WebAccess.KeyHeader
        );
        if (Next is not null)
            headers.Link = $"<{Next}>; rel=\"next\"";
        if (Status == StatusCodes.Status200OK && !HttpMethods.IsPost(request.Method))
        {
            (headers.ETag, headers.CacheControl) = (Content.Tag, "private, no-cache");
            if (
                asked.IfNoneMatch.Any(tag =>
                    tag.Equals(EntityTagHeaderValue.Any) || tag.Compare(EntityTagHeaderValue.Parse(Content.Tag), useStrongComparison: false)
                )
            )
            {
                response.StatusCode = StatusCodes.Status304NotModified;
                return;
            }
        }

        if (FileName is not null)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName(FileName);
            headers.ContentDisposition = disposition.ToString();
        }

        var pack =
            Content.Bytes.Length >= WorthPacking && asked.AcceptEncoding.Any(coding => coding.Value == "gzip" && coding.Quality != 0);
        var body = pack ? Content.Packed : Content.Bytes;
        headers.ContentEncoding = pack ? "gzip" : null;
        response.ContentType = Content.MediaType.StartsWith("text/", StringComparison.Ordinal)
            ? $"{Content.MediaType}; charset=utf-8"
            : Content.MediaType;
        response.ContentLength = body.Length;
        if (!HttpMethods.IsHead(request.Method))
            await response.Body.WriteAsync(body, context.RequestAborted);
    }
}
