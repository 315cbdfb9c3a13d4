using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using ServerlessIndex.Web.Api;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Tests;

internal sealed record Answer(int Status, string Text, HttpResponseMessage Message)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public string Detail => (string)Json["detail"]!;

    public string? Header(string name) =>
        Message.Headers.TryGetValues(name, out var values) || Message.Content.Headers.TryGetValues(name, out values)
            ? string.Join(", ", values)
            : null;
}

/// <summary>Calls the API, and holds every answer against the OpenAPI document.</summary>
internal sealed class ApiClient(Uri address, string? key)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });
    private static readonly ConcurrentDictionary<string, JsonSchema> Schemas = new();

    public static JsonElement Document { get; } = JsonSerializer.SerializeToElement(OpenApi.Of(Routes.Api));

    /// <summary>The operations that have succeeded through this client.</summary>
    public ConcurrentBag<string> Done { get; } = [];

    public Task<Answer> GetAsync(string path, params (string Name, string Value)[] headers) => SendAsync("GET", path, null, headers);

    public Task<Answer> PostAsync(string path, object? fields = null) =>
        SendAsync("POST", path, fields is null ? null : JsonContent.Create(fields));

    public Task<Answer> UploadAsync(string name, string text) =>
        SendAsync("POST", $"/api/files?name={Uri.EscapeDataString(name)}", new StringContent(text));

    /// <summary>The JSON of a call that has to succeed.</summary>
    public async Task<JsonNode> ReadAsync(string path)
    {
        var answer = await GetAsync(path);
        Assert.True(answer.Status == 200, $"{path}: {answer.Text}");
        return answer.Json;
    }

    /// <summary>Starts a run, and follows its status URL to the end.</summary>
    public async Task<JsonNode> RunAsync(string path, object? fields = null)
    {
        var started = await PostAsync(path, fields);
        Assert.True(started.Status == 202, started.Text);
        Assert.Equal((string)started.Json["status_url"]!, started.Header("Location"));
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        for (; ; await Task.Delay(150, patience.Token))
        {
            if (await ReadAsync(started.Header("Location")!) is var run && (bool)run["finished"]!)
                return run;
        }
    }

    public async Task<Answer> SendAsync(string method, string path, HttpContent? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(address, path)) { Content = body };
        foreach (var (name, value) in key is null ? headers : [("Authorization", $"Bearer {key}"), .. headers])
            request.Headers.TryAddWithoutValidation(name, value);
        var response = await Http.SendAsync(request);
        var answer = new Answer((int)response.StatusCode, await response.Content.ReadAsStringAsync(), response);
        if (
            Routes.Api.FirstOrDefault(route => route.Method == method && route.Match(request.RequestUri!.AbsolutePath) is not null) is
            { } known
        )
            Check(known, answer);
        return answer;
    }

    private void Check(Route route, Answer answer)
    {
        var responses = Document
            .GetProperty("paths")
            .GetProperty(route.Path)
            .GetProperty(route.Method.ToLowerInvariant())
            .GetProperty("responses");
        var promised =
            answer.Status < 400
                ? responses.GetProperty($"{answer.Status}")
                : Document.GetProperty("components").GetProperty("responses").GetProperty("Problem");
        if (answer.Status == 304 || answer.Header("Content-Encoding") is not null)
            return;
        var type = answer.Message.Content.Headers.ContentType!.MediaType!;
        if (promised.GetProperty("content").GetProperty(type).TryGetProperty("schema", out var schema) && type != Content.CsvType)
        {
            var result = Schemas
                .GetOrAdd(schema.GetRawText(), text => JsonSchema.FromText(text))
                .Evaluate(
                    JsonElement.Parse(answer.Text),
                    new EvaluationOptions { OutputFormat = OutputFormat.List, RequireFormatValidation = true }
                );
            Assert.True(
                result.IsValid,
                result.IsValid
                    ? null
                    : $"{route.Name} breaks its schema: "
                        + string.Join(
                            "; ",
                            result
                                .Details!.Where(one => one.Errors is not null)
                                .Take(3)
                                .Select(one => $"{one.InstanceLocation} {string.Join(' ', one.Errors!.Values)}")
                        )
            );
        }

        if (answer.Status < 300)
            Done.Add(route.Name);
    }
}

internal static class Replies
{
    /// <summary>Some cells of each row of an array, with spaces between.</summary>
    public static string[] Rows(this JsonNode reply, string sheet, params string[] columns) =>
        [.. reply[sheet]!.AsArray().Select(row => row!.Cells(columns))];

    public static string Cells(this JsonNode row, params string[] columns) =>
        string.Join(
            ' ',
            columns.Select(column =>
                row[column]?.GetValueKind() == JsonValueKind.Number
                    ? Engine.Invariant.Plain((decimal)row[column]!)
                    : row[column]?.ToString() ?? "-"
            )
        );
}
