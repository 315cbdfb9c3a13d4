using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Testing;
using ServerlessIndex.Web;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Functions.Tests;

/// <summary>Calls the functions as the host would, with the app's own services and serializer, on Azurite.</summary>
public sealed class FunctionTests : IAsyncLifetime
{
    private const string OperatorKey = "an-operator-key-of-32-characters";
    private static readonly CancellationToken Token = CancellationToken.None;
    private readonly FakeClient client = new();
    private readonly Dictionary<string, string> settings = [];
    private Desk desk = null!;
    private ServiceProvider app = null!;

    public async ValueTask InitializeAsync()
    {
        desk = await Desk.OpenAsync();
        (settings[AppSettings.Storage], settings[WebAccess.OperatorSetting]) = (desk.Connection, OperatorKey);
        app = new ServiceCollection().AddLogging().AddPipeline(new AppSettings(settings.GetValueOrDefault)).BuildServiceProvider();
    }

    public async ValueTask DisposeAsync()
    {
        await app.DisposeAsync();
        await client.DisposeAsync();
    }

    [Fact]
    public async Task Blob_events_plain_or_base64_doubled_and_out_of_order_start_one_run_that_publishes()
    {
        await desk.DefineAsync(Duo, Top);
        (string Name, string Text)[] files =
        [
            Securities,
            Basket,
            ("feed 1/prices ü.csv", Prices(1, 18, day => (50 + day - 1, 50, 40)).Item2),
        ];
        foreach (var (name, text) in files)
            await desk.UploadAsync(name, text);

        foreach (var name in files.Select(file => file.Name).Reverse().Append("deleted.csv"))
        {
            var message = JsonSerializer.Serialize(
                new { eventType = "Microsoft.Storage.BlobCreated", subject = $"/blobServices/default/containers/vendor/blobs/{name}" }
            );
            await Make<Triggers>().VendorEvent(Convert.ToBase64String(Encoding.UTF8.GetBytes(message)), client, Token);
            await Make<Triggers>().VendorEvent($"[{message}]", client, Token);
        }

        await client.WorkAsync(RunAsync);

        Assert.Equal(Each(18, day => 99 + day), await desk.LevelsAsync("duo"));
        var run = Assert.Single(await app.GetRequiredService<DurableOrchestrations>().ListAsync(Runs.Prefix, Token));
        Assert.Equal(("Completed", 3, 2), (run.Status, run.Report!.FilesTaken, run.Report.Published));
        await Make<Triggers>().EndOfDayTimer(new TimerInfo(), client, Token);
        Assert.Single(client.Instances);
    }

    [Theory]
    [InlineData("")]
    [InlineData("abcd")]
    [InlineData("{ \"subject\": 5 }")]
    [InlineData("[null]")]
    [InlineData("{ \"id\": \"no subject\" }")]
    public void What_is_no_event_is_known_for_that(string message) => Assert.Null(BlobEvents.NamesIn(message));

    [Fact]
    public async Task The_timer_finds_a_file_whose_event_never_came_and_its_steps_are_traced_and_counted()
    {
        var (spans, counts) = (new ConcurrentBag<Activity>(), new ConcurrentBag<string>());
        using var traces = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Telemetry.Name,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Add,
        };
        using var metrics = new MeterListener
        {
            InstrumentPublished = (instrument, listener) => listener.EnableMeasurementEvents(instrument),
        };
        metrics.SetMeasurementEventCallback<int>(
            (instrument, value, tags, _) =>
                counts.Add($"{instrument.Name} {value} {string.Join(' ', tags.ToArray().Select(tag => tag.Value))}")
        );
        ActivitySource.AddActivityListener(traces);
        metrics.Start();
        await desk.DefineAsync(Duo);
        foreach (var (name, text) in new[] { Securities, Basket, Prices(1, 5) })
            await desk.UploadAsync(name, text);

        await Make<Triggers>().EndOfDayTimer(new TimerInfo(), client, Token);
        await client.WorkAsync(RunAsync);

        var id = client.Instances.Keys.Single();
        Assert.Contains($"sindex.days.published 3 duo {id} 2024-03-05", counts);
        Assert.Contains(
            $"Calculate Index=duo RunId={id} Date=2024-03-05 Standing=Published",
            spans.Select(span => $"{span.OperationName} {string.Join(' ', span.Tags.Select(tag => $"{tag.Key}={tag.Value}"))}")
        );
    }

    [Fact]
    public async Task The_starters_need_the_key_and_give_a_status_url_that_the_catch_all_answers()
    {
        await desk.DefineAsync(Top);
        await desk.DropAsync(Securities, Prices(1, 6));
        var http = Make<HttpFunctions>();

        Assert.Equal(200, (await CallAsync(http.Web, "GET", "/api/health", key: null)).Status);
        Assert.Equal(401, (await CallAsync(http.StartRun, "POST", "/api/runs", key: null)).Status);
        Assert.Empty(client.Instances);
        (int Status, string Location, string Body)[] started =
        [
            await CallAsync(http.StartRun, "POST", "/api/runs"),
            await CallAsync(http.StartRebalance, "POST", "/api/indices/top/rebalance", """{ "effective": "2024-03-06" }"""),
        ];
        await client.WorkAsync(RunAsync);

        Assert.Equal([nameof(EndOfDay), nameof(Rebalance)], client.Instances.Values.Select(instance => instance.Name));
        foreach (var (status, location, _) in started)
        {
            Assert.Equal(202, status);
            Assert.Matches("\"succeeded\": ?true", (await CallAsync(http.Web, "GET", location)).Body);
        }

        Assert.NotNull((await desk.HistoryAsync("top")).ReviewOn(Desk.Date(March(6)))?.Fixed);
    }

    [Fact]
    public async Task An_unfinished_orchestration_is_woken_and_not_started_again_and_only_finished_ones_are_purged()
    {
        var runs = new Runs(desk.Services, app.GetRequiredService<DurableOrchestrations>().Through(client));
        var approval = new PendingApproval("top", Desk.Date(March(15)));
        await runs.WatchAsync([approval], Token);
        var waiting = client.Instances.Values.Single();

        await runs.WatchAsync([approval], Token);
        await runs.ResumeAsync(approval, Token);
        await Make<Triggers>().PurgeTimer(new TimerInfo(), client, Token);

        Assert.Same(waiting, client.Instances.Values.Single());
        Assert.Equal(["approval-top-2024-03-15 Approved"], client.Events);
        Assert.Equal(
            [OrchestrationRuntimeStatus.Completed, OrchestrationRuntimeStatus.Failed, OrchestrationRuntimeStatus.Terminated],
            client.Purged!.Statuses!
        );
        Assert.InRange((DateTimeOffset.UtcNow - client.Purged.CreatedTo!.Value).TotalDays, 14, 15);
    }

    [Theory]
    [InlineData("true", 1)]
    [InlineData("false", 0)]
    public async Task Quotes_are_valued_only_when_intraday_is_on_and_never_start_a_run(string setting, int days)
    {
        settings[Valuer.Setting] = setting;
        await desk.DefineAsync(Duo + "intraday: { from: \"09:30\", to: \"16:00\", timeZone: America/New_York }\n");
        await desk.DropAndRunAsync(Securities, Basket, Prices(1, 7));
        await desk.UploadAsync("acme/quotes/now.csv", "time,security,price\n2024-03-08T15:00:00Z,A,51\n");
        desk.Clock = new(new DateTimeOffset(2024, 3, 8, 15, 0, 5, TimeSpan.Zero));
        var triggers = ActivatorUtilities.CreateInstance<Triggers>(app, new Valuer(desk.Services));

        await triggers.VendorEvent("""{ "subject": "/blobServices/default/containers/vendor/blobs/acme/quotes/now.csv" }""", client, Token);
        await triggers.IntradayTimer(new TimerInfo(), Token);

        Assert.Equal(days, await desk.Store.Intraday.ReadAsync("duo", DateOnly.MinValue, DateOnly.MaxValue, Token).CountAsync(Token));
        Assert.Empty(client.Instances);
    }

    private T Make<T>() => ActivatorUtilities.CreateInstance<T>(app);

    private async Task<(int Status, string Location, string Body)> CallAsync(
        Func<HttpRequest, DurableTaskClient, Task<IActionResult>> function,
        string method,
        string path,
        string body = "",
        string? key = OperatorKey
    )
    {
        using var reply = new MemoryStream();
        var context = new DefaultHttpContext
        {
            Request =
            {
                Method = method,
                Path = path,
                Body = new MemoryStream(Encoding.UTF8.GetBytes(body)),
            },
            Response = { Body = reply },
        };
        (context.Request.Headers[WebAccess.KeyHeader], context.Request.ContentType, context.Request.ContentLength) = (
            key,
            "application/json",
            body.Length
        );
        await function(context.Request, client);
        return (context.Response.StatusCode, context.Response.Headers.Location.ToString(), Encoding.UTF8.GetString(reply.ToArray()));
    }

    private Task<RunReport> RunAsync(OrchestrationMetadata instance) =>
        new InlineContext(instance.Name, instance.InstanceId, ActivityAsync)
        {
            Host = (name, context) => (Task<RunReport>)typeof(OrchestrationFunctions).GetMethod(name)!.Invoke(null, [context])!,
        }.RunAsync<RunReport>(JsonDocument.Parse(instance.SerializedInput!).RootElement);

    private async Task<object?> ActivityAsync(string name, string json)
    {
        var (method, serializer) = (
            typeof(ActivityFunctions).GetMethod(name)!,
            app.GetRequiredService<IOptions<WorkerOptions>>().Value.Serializer!
        );
        var input = await serializer.DeserializeAsync(new BinaryData(json).ToStream(), method.GetParameters()[0].ParameterType, Token);
        var work = (Task)method.Invoke(Make<ActivityFunctions>(), [input, Token])!;
        await work;
        var output = method.ReturnType.GetProperty(nameof(Task<>.Result))!.GetValue(work);
        return JsonDocument.Parse(await serializer.SerializeAsync(output, cancellationToken: Token)).RootElement;
    }
}
