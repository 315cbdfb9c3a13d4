using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.DurableTask;

namespace ServerlessIndex.Pipeline.Orchestrations;

/// <summary>Every orchestration and activity, by the name that both hosts give it.</summary>
internal static class Registry
{
    /// <summary>Both hosts must read and write messages alike, since they can share a task hub.</summary>
    public static JsonSerializerOptions Json { get; } =
        new(JsonSerializerDefaults.Web)
        {
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            Converters = { new JsonStringEnumConverter() },
        };

    public static IReadOnlyDictionary<string, ITaskOrchestrator> Orchestrators { get; } =
        ByName<ITaskOrchestrator>(new EndOfDay(), new Rebalance(), new Approval(), new FanOut(), new CatchUp());

    public static IReadOnlyDictionary<string, ITaskActivity> Activities(Services services) =>
        ByName<ITaskActivity>(
            new Ingest(services),
            new PlanRun(services),
            new Calculate(services),
            new Select(services),
            new Weigh(services),
            new Conclude(services),
            new RecordRebalance(services),
            new CheckApproval(services)
        );

    private static Dictionary<string, T> ByName<T>(params T[] all)
        where T : notnull => all.ToDictionary(one => one.GetType().Name);
}
