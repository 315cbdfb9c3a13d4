using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace ServerlessIndex.Web.Http;

/// <summary>A refusal, sent as problem details (RFC 9457).</summary>
internal sealed class Problem(int status, string detail) : Exception(detail)
{
    public const string MediaType = "application/problem+json";

    public static Problem BadRequest(string detail) => new(StatusCodes.Status400BadRequest, detail);

    /// <param name="what">The subject of a sentence.</param>
    public static void Demand(Role needed, Role held, string what)
    {
        if (held < needed)
        {
            throw held == Role.Anyone
                ? new Problem(
                    StatusCodes.Status401Unauthorized,
                    "The key is missing or wrong. Send it in the header \"Authorization: Bearer KEY\"."
                )
                : new Problem(StatusCodes.Status403Forbidden, $"{what} needs the operator's key.");
        }
    }

    public Task SendAsync(HttpContext context)
    {
        if (status == StatusCodes.Status401Unauthorized)
            context.Response.Headers.WWWAuthenticate = "Bearer";
        if (status == StatusCodes.Status503ServiceUnavailable)
            context.Response.Headers.RetryAfter = "5";
        var body = Content.Json(json =>
        {
            json.WriteStartObject();
            json.WriteString("type", "about:blank");
            json.WriteString("title", ReasonPhrases.GetReasonPhrase(status));
            json.WriteNumber("status", status);
            json.WriteString("detail", Message);
            json.WriteEndObject();
        });
        return new Reply(new Content(MediaType, body)) { Status = status }.SendAsync(context);
    }
}
