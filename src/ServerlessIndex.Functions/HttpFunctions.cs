using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using ServerlessIndex.Web;

namespace ServerlessIndex.Functions;

/// <summary>
/// Hands every request to the handlers that <c>sindex serve</c> has too. They check the keys, which is why the host does not. The
/// starters are functions of their own so that the portal shows their calls apart.
/// </summary>
internal sealed class HttpFunctions(WebApp web, DurableOrchestrations hub)
{
    [Function(nameof(StartRun))]
    public Task<IActionResult> StartRun(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = "api/runs")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(request, client);

    [Function(nameof(StartRebalance))]
    public Task<IActionResult> StartRebalance(
        [HttpTrigger(AuthorizationLevel.Anonymous, "post", Route = "api/indices/{id}/rebalance")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(request, client);

    [Function(nameof(Web))]
    public Task<IActionResult> Web(
        [HttpTrigger(AuthorizationLevel.Anonymous, Route = "{*path}")] HttpRequest request,
        [DurableClient] DurableTaskClient client
    ) => AnswerAsync(request, client);

    private async Task<IActionResult> AnswerAsync(HttpRequest request, DurableTaskClient client)
    {
        hub.Through(client);
        await web.HandleAsync(request.HttpContext);
        return new EmptyResult();
    }
}
