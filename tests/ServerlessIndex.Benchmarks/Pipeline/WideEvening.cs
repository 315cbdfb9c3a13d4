using System.Diagnostics;
using Azure.Data.Tables;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Converters;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessIndex.Benchmarks.Harness;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Benchmarks.Pipeline;

internal sealed class WideEvening : IBenchmark
{
    private const int Count = 1000;
    private const int Names = 100;

    public string Name => "wide";

    public string Work =>
        "one evening of 1,000 indices of 100 names through the durable pipeline, against the same orchestrations with empty activities";

    public async Task RunAsync(Scorecard score)
    {
        // Each has an Azurite of its own, so that neither run meets the other's history.
        await using var spare = await LocalAzurite.StartPrivateAsync();
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        var (desk, days) = (new Desk(azurite.ConnectionString), new SeededMarket(500, 2).Stretches(1).ToList());
        await PrepareAsync(desk, days[0], Count);

        await desk.DropAsync(days[1].Files);

        // Otherwise the yardstick alone would pay for compiling the Durable Task engine.
        await using (var warmUp = await LocalAzurite.StartPrivateAsync())
            await TimeAsync(warmUp.ConnectionString, Empty());
        var (empty, emptySeconds) = await TimeAsync(spare.ConnectionString, Empty());
        var (real, realSeconds) = await TimeAsync(desk.Connection, Registry.Activities(desk.Services));
        if (empty.Published != Count || real.Published != Count || real.Indices[0].DaysPublished != 1)
            throw new InvalidOperationException($"Not every index was published: {real.Error ?? real.Indices[0].Message}");
        score.Figure("empty activities", emptySeconds, "s");
        score.Figure("the evening", realSeconds, "s");
        score.AtMost("against empty activities", realSeconds / emptySeconds, 2);
        var events = await new TableClient(desk.Connection, $"{HubSettings.Name}History")
            .QueryAsync<TableEntity>(select: ["PartitionKey"])
            .CountBy(row => row.PartitionKey)
            .ToListAsync();
        score.Figure("the longest orchestration history", events.Max(instance => instance.Value), "events");
    }

    public static async Task PrepareAsync(Desk desk, SeededMarket.Stretch launch, int count)
    {
        using var turns = new SemaphoreSlim(4);
        desk.Around = async (_, run) =>
        {
            await turns.WaitAsync();
            var result = await run();
            turns.Release();
            return result;
        };
        await desk.Store.ReadyAsync();
        var ids = Enumerable.Range(0, count).Select(number => $"basket-{number}").ToList();
        await desk.DefineAsync([
            .. ids.Select(id =>
                $"id: {id}\nbase: {{ date: {launch.Last.Iso()}, value: 1000 }}\nreturns: [PR, TR, NTR]\ncomposition: supplied\n"
            ),
        ]);
        var lines = ids.SelectMany(
            (id, number) =>
                Enumerable.Range(number, Names).Select(stock => $"{launch.Last.Iso()},{id},S{stock % 500:0000},{1 + (stock % 7)}\n")
        );
        await desk.DropAndRunAsync([.. launch.Files, ("compositions.csv", "date,index,security,weight\n" + string.Concat(lines))]);
    }

    public static async Task<(RunReport Report, double Seconds)> TimeAsync(
        string connection,
        IReadOnlyDictionary<string, ITaskActivity> activities
    )
    {
        await using var hub = new LocalTaskHub(
            connection,
            NullLoggerFactory.Instance,
            new JsonDataConverter(Registry.Json),
            Registry.Orchestrators,
            activities
        );
        await hub.StartWorkerAsync();
        var (id, clock) = (Guid.NewGuid().ToString("N"), Stopwatch.StartNew());
        await hub.StartAsync(nameof(EndOfDay), id, new RunRequest(Scan: false));
        return ((await hub.WaitAsync(id)).ReadOutput<RunReport>()!, clock.Elapsed.TotalSeconds);
    }

    private static Dictionary<string, ITaskActivity> Empty()
    {
        var hash = new string('0', 32);
        return new()
        {
            [nameof(Ingest)] = new Answer<IntakeRequest, Intake>(_ => new Intake(0, [], [], More: false)),
            [nameof(PlanRun)] = new Answer<PlanRequest, Planned>(plan => new Planned(
                new Plan(new RunContext(plan.RunId, hash, hash, hash, null), [Count], [], 0),
                null
            )),
            [nameof(Calculate)] = new Answer<IndexTask, Progress>(task => new Progress(
                new IndexOutcome($"basket-{task.Place}", Standing.Published, SeededMarket.First)
            )),
            [nameof(Conclude)] = new Answer<Conclusion, bool>(_ => true),
        };
    }

    private sealed class Answer<TInput, TOutput>(Func<TInput, TOutput> answer) : TaskActivity<TInput, TOutput>
    {
        public override Task<TOutput> RunAsync(TaskActivityContext context, TInput input) => Task.FromResult(answer(input));
    }
}
