using System.Collections.Concurrent;
using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ServerlessIndex.Testing;

/// <summary>
/// Stands on loopback in front of a test's Azurite. It counts calls, fails the ones that it is told to, and answers 400 to any
/// that breaks one of <see cref="AzureLimits"/>. Disposing it throws if one did, since the client may have swallowed the error.
/// </summary>
internal sealed partial class FaultProxy : IAsyncDisposable
{
    private const string FirstPage = "first";
    private const string NextPartitionKey = "NextPartitionKey";

    private readonly HttpClient http = new(
        new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            UseCookies = false,
        }
    );
    private readonly Dictionary<StorageService, (ListenOptions Listener, string Upstream)> routes = [];
    private readonly ConcurrentQueue<StorageCall> calls = new();
    private readonly ConcurrentQueue<string> violations = new();
    private readonly Lock choosing = new();
    private readonly string upstreamConnection;
    private readonly WebApplication server;

    private FaultProxy(string connection)
    {
        upstreamConnection = connection;
        var endpoints = Endpoint().Matches(connection);
        if (endpoints.Count != 3)
            throw new ArgumentException("The proxy needs blob, queue and table endpoints on 127.0.0.1.", nameof(connection));

        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Limits.MaxRequestBodySize = null;
                kestrel.Limits.MaxRequestLineSize = 32 * 1024;
                foreach (Match endpoint in endpoints)
                    kestrel.Listen(IPAddress.Loopback, 0, port => routes[ServiceOf(endpoint)] = (port, endpoint.Groups["origin"].Value));
            });
        server = builder.Build();
        server.Run(AnswerAsync);
    }

    /// <summary>The same account, by way of the proxy.</summary>
    public string ConnectionString =>
        Endpoint()
            .Replace(upstreamConnection, endpoint =>
                $"{ServiceOf(endpoint)}Endpoint=http://{routes[ServiceOf(endpoint)].Listener.IPEndPoint}"
            );

    /// <summary>Decides the fate of each call. It is asked about one call at a time, so it may keep a count.</summary>
    public Func<StorageCall, Fault> Faults { get; set; } = _ => Fault.None;

    /// <summary>How long a <see cref="Fault.Timeout"/> keeps its client waiting before it cuts the connection.</summary>
    public TimeSpan Stall { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>Whether the product's table queries begin with an empty page, as they may on Azure.</summary>
    public bool EmptyPages { get; set; }

    public static async Task<FaultProxy> StartAsync(string connection)
    {
        var proxy = new FaultProxy(connection);
        await proxy.server.StartAsync();
        return proxy;
    }

    /// <summary>Fails a share of calls, in any way. The seed fixes the sequence; threads decide which call meets it.</summary>
    public static Func<StorageCall, Fault> AtRandom(int seed, double share)
    {
        var random = new Random(seed);
        return _ => random.NextDouble() < share ? (Fault)random.Next(1, Enum.GetValues<Fault>().Length) : Fault.None;
    }

    /// <summary>The calls since the last time of asking. A call is here before its client has the answer.</summary>
    public IReadOnlyList<StorageCall> TakeCalls() => Drain(calls);

    /// <summary>The limits broken since the last time of asking, which disposing then does not report.</summary>
    public IReadOnlyList<string> TakeViolations() => Drain(violations);

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        await server.DisposeAsync();
        http.Dispose();
        if (TakeViolations() is [_, ..] broken)
            throw new InvalidOperationException($"Azure would not accept these calls:\n{string.Join('\n', broken.Distinct())}");
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var (service, route) = routes.Single(pair => pair.Value.Listener.IPEndPoint!.Port == context.Connection.LocalPort);
        var target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        using var received = new MemoryStream();
        await context.Request.Body.CopyToAsync(received);
        var body = received.ToArray();

        var path = Uri.UnescapeDataString(target.Split('?')[0].Split('/', 3).ElementAtOrDefault(2) ?? "");
        var writes = service == StorageService.Table ? TableWrite.In(path, body) : [];
        var resource = writes is [var first, ..] ? first.Table : path.Split('/', '(')[0];
        var call = new StorageCall(service, context.Request.Method, path, resource, body.Length);
        var broken = AzureLimits.BrokenBy(call, body, writes).ToList();
        broken.ForEach(limit => violations.Enqueue($"{call.Method} {call.Path}: {limit}."));
        lock (choosing)
            call = call with { Fault = broken.Count == 0 ? Faults(call) : Fault.None };

        var opensQuery =
            EmptyPages
            && call is { Service: StorageService.Table, IsWrite: false, IsTaskHub: false }
            && path.EndsWith("()", StringComparison.Ordinal)
            && !context.Request.Query.ContainsKey(NextPartitionKey);
        var reply = call.Fault switch
        {
            _ when broken.Count > 0 => Refuse(context.Response, 400, "InvalidInput"),
            Fault.ServerError => Refuse(context.Response, 500, "InternalError"),
            Fault.Busy => Refuse(context.Response, 503, "ServerBusy"),
            Fault.Timeout => null,
            _ when opensQuery => EmptyPage(context.Response),
            _ => await ForwardAsync(context, route.Upstream + FirstPageToken().Replace(target, ""), body),
        };
        if (call.Fault == Fault.LostReply)
            reply = null;
        calls.Enqueue(call with { BytesRead = reply?.Length ?? 0 });

        if (call.Fault == Fault.Timeout)
            await Task.Delay(Stall, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (reply is null)
            context.Abort();
        else if (reply.Length > 0)
            await context.Response.Body.WriteAsync(reply);
    }

    /// <returns>The reply's body, or null if Azurite is down.</returns>
    private async Task<byte[]?> ForwardAsync(HttpContext context, string address, byte[] body)
    {
        // The signature covers the path as it was written.
        var exact = new Uri(address, new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true });
        using var request = new HttpRequestMessage(HttpMethod.Parse(context.Request.Method), exact);
        request.Content = new ByteArrayContent(body);
        foreach (var (name, values) in context.Request.Headers.Where(header => !IsPerConnection(header.Key)))
        {
            if (!request.Headers.TryAddWithoutValidation(name, values.AsEnumerable()))
                request.Content.Headers.TryAddWithoutValidation(name, values.AsEnumerable());
        }
        try
        {
            using var response = await http.SendAsync(request);
            context.Response.StatusCode = (int)response.StatusCode;
            foreach (var (name, values) in response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated))
            {
                if (!IsPerConnection(name))
                    context.Response.Headers[name] = values.ToArray();
            }
            return await response.Content.ReadAsByteArrayAsync();
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private static byte[] Refuse(HttpResponse response, int status, string code)
    {
        response.StatusCode = status;
        response.Headers["x-ms-error-code"] = code;
        return [];
    }

    private static byte[] EmptyPage(HttpResponse response)
    {
        response.ContentType = "application/json";
        response.Headers[$"x-ms-continuation-{NextPartitionKey}"] = FirstPage;
        response.Headers["x-ms-continuation-NextRowKey"] = FirstPage;
        return """{"value":[]}"""u8.ToArray();
    }

    private static bool IsPerConnection(string header) =>
        header.ToUpperInvariant() is "CONNECTION" or "KEEP-ALIVE" or "TRANSFER-ENCODING" or "EXPECT";

    private static StorageService ServiceOf(Match endpoint) => Enum.Parse<StorageService>(endpoint.Groups["service"].Value);

    private static List<T> Drain<T>(ConcurrentQueue<T> queue)
    {
        List<T> taken = [];
        while (queue.TryDequeue(out var item))
            taken.Add(item);
        return taken;
    }

    [GeneratedRegex(@"(?<service>Blob|Queue|Table)Endpoint=(?<origin>http://127\.0\.0\.1:\d+)(?=/)")]
    private static partial Regex Endpoint();

    [GeneratedRegex($"(?<=[?&])Next(Partition|Row)Key={FirstPage}(&|$)")]
    private static partial Regex FirstPageToken();
}
