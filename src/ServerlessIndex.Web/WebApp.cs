using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Storage;
using ServerlessIndex.Web.Api;
using ServerlessIndex.Web.Http;
using Route = ServerlessIndex.Web.Http.Route;

namespace ServerlessIndex.Web;

/// <summary>The HTTP API and the console, for any host that has an <see cref="HttpContext"/>. A host keeps one, for the sake of its caches.</summary>
internal sealed class WebApp(Services services, IOrchestrations orchestrations, WebAccess access)
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
        + "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private readonly Site site = new(services, orchestrations, access);

    /// <summary>Answers any request, whatever its path and method. What goes wrong becomes a problem-details reply.</summary>
    public async Task HandleAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("no-referrer", "same-origin");
        try
        {
            await (await AnswerAsync(context)).SendAsync(context);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException && context.RequestAborted.IsCancellationRequested)
        {
            context.Abort();
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            await ProblemOf(error).SendAsync(context);
        }
    }

    private async Task<Reply> AnswerAsync(HttpContext context)
    {
        var request = context.Request;
        access.CheckSite(request);
        var (role, method) = (access.RoleOf(request), HttpMethods.IsHead(request.Method) ? HttpMethods.Get : request.Method);
        var matches = new List<(Route Route, RouteValueDictionary Values)>();
        foreach (var candidate in Routes.All)
        {
            if (candidate.Match(request.Path) is { } found)
                matches.Add((candidate, found));
        }

        // Who may ask comes first, so that a stranger does not learn even which paths there are.
        var (route, values) = matches.Find(match => match.Route.Method == method);
        Problem.Demand(route?.Role ?? Role.Reader, role, "This");
        if (route is null)
        {
            context.Response.Headers.Allow = matches.Select(match => match.Route.Method).ToArray();
            throw matches.Count == 0
                ? new Problem(StatusCodes.Status404NotFound, $"There is no such route. {Routes.DocumentPath} lists them.")
                : new Problem(StatusCodes.Status405MethodNotAllowed, $"This route takes {context.Response.Headers.Allow}.");
        }

        var call = new Call(site, context, route, role, await Arguments.ReadAsync(route, request, values));
        if (route.Role != Role.Anyone)
            await services.Store.ReadyAsync(call.Cancellation);
        return await route.Handle(call);
    }

    private Problem ProblemOf(Exception error)
    {
        switch (error)
        {
            case Problem problem:
                return problem;
            case BadHttpRequestException bad:
                return new Problem(bad.StatusCode, bad.Message);
            case IndexException:
                return new Problem(
                    error is NotFoundException ? StatusCodes.Status404NotFound : StatusCodes.Status422UnprocessableEntity,
                    error.Message
                );
            case var _ when Account.IsOutage(error):
                services.Log.LogError("Storage failed during a request. {Reason}", Account.Describe(error));
                return new Problem(StatusCodes.Status503ServiceUnavailable, "Storage did not answer. Try again: nothing is lost.");
            default:
                services.Log.LogError(error, "A request failed. {Kind}: {Reason}", error.GetType().Name, Account.Describe(error));
                return new Problem(StatusCodes.Status500InternalServerError, "The request failed. The server's log has the cause.");
        }
    }
}
