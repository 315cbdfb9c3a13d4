using System.Text.Json;
using Microsoft.DurableTask;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Testing;

/// <summary>
/// Runs the real orchestrations straight through, with messages going by JSON as they do on the task hub. It spares a test of many
/// evenings the hub's polling; the hub itself is tested through the command.
/// </summary>
/// <param name="activity">Runs one activity, by name, on its JSON input.</param>
internal sealed class InlineContext(string name, string id, Func<string, string, Task<object?>> activity) : TaskOrchestrationContext
{
    private object? next;
    private string given = "null";

    /// <summary>Runs an orchestration, by name, as another host would. By default the registry's is called directly.</summary>
    public Func<string, TaskOrchestrationContext, Task<RunReport>>? Host { get; init; }

    public override TaskName Name => name;

    public override string InstanceId => id;

    public override ParentOrchestrationInstance? Parent => null;

    public override DateTime CurrentUtcDateTime => DateTime.UtcNow;

    public override bool IsReplaying => false;

    protected override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    public async Task<T> RunAsync<T>(object? input)
    {
        var orchestrator = Registry.Orchestrators[name];
        while (true)
        {
            given = Json(input);
            var result = Host is null
                ? await orchestrator.RunAsync(this, JsonSerializer.Deserialize(given, orchestrator.InputType, Registry.Json))
                : await Host(name, this);
            if ((input = Interlocked.Exchange(ref next, null)) is null)
                return JsonSerializer.Deserialize<T>(Json(result), Registry.Json)!;
        }
    }

    public override async Task<TResult> CallActivityAsync<TResult>(TaskName name, object? input = null, TaskOptions? options = null)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return JsonSerializer.Deserialize<TResult>(Json(await activity(name.Name, Json(input))), Registry.Json)!;
            }
            catch (Exception error) when (Storage.Account.IsOutage(error.InnerException ?? error) || Storage.Account.IsOutage(error))
            {
                if (attempt >= (options?.Retry?.Policy?.MaxNumberOfAttempts ?? 1))
                    throw new TaskFailedException(name.Name, attempt, error);
            }
        }
    }

    public override Task<TResult> CallSubOrchestratorAsync<TResult>(
        TaskName orchestratorName,
        object? input = null,
        TaskOptions? options = null
    ) => new InlineContext(orchestratorName.Name, Guid.NewGuid().ToString("N"), activity) { Host = Host }.RunAsync<TResult>(input);

    public override void ContinueAsNew(object? newInput = null, bool preserveUnprocessedEvents = true) => next = newInput;

    public override void SetCustomStatus(object? customStatus) { }

    public override Guid NewGuid() => Guid.NewGuid();

    public override T GetInput<T>() => JsonSerializer.Deserialize<T>(given, Registry.Json)!;

    public override Task CreateTimer(DateTime fireAt, CancellationToken cancellationToken) => throw NeedsHub();

    public override Task<T> WaitForExternalEvent<T>(string eventName, CancellationToken cancellationToken = default) => throw NeedsHub();

    public override void SendEvent(string instanceId, string eventName, object payload) => throw NeedsHub();

    private static string Json(object? value) => JsonSerializer.Serialize(value, Registry.Json);

    private static NotSupportedException NeedsHub() => new("This orchestration waits, so it needs the real task hub.");
}
