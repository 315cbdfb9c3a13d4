using DurableTask.Core;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Worker;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.Logging;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>Puts orchestrators and activities written for Durable Functions on the engine beneath it.</summary>
internal static class HubWorker
{
    public static TaskHubWorker Create(
        IOrchestrationService service,
        ILoggerFactory logging,
        DataConverter converter,
        IReadOnlyDictionary<string, ITaskOrchestrator> orchestrators,
        IReadOnlyDictionary<string, ITaskActivity> activities
    )
    {
        var shims = new DurableTaskShimFactory(new DurableTaskWorkerOptions { DataConverter = converter }, logging);
        var worker = new TaskHubWorker(
            service,
            new ByName<TaskOrchestration>(name => new Orchestration(parent =>
                shims.CreateOrchestration(name, orchestrators.GetValueOrDefault(name) ?? new Unknown(name), parent)
            )),
            new ByName<TaskActivity>(name => shims.CreateActivity(name, activities.GetValueOrDefault(name) ?? new Unknown(name))),
            logging
        )
        {
            ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails,
        };
        worker.AddOrchestrationDispatcherMiddleware(
            (context, next) =>
            {
                if (
                    context.GetProperty<OrchestrationRuntimeState>()?.ParentInstance is { } parent
                    && context.GetProperty<TaskOrchestration>() is Orchestration orchestration
                )
                {
                    orchestration.Parent = new ParentOrchestrationInstance(parent.Name, parent.OrchestrationInstance.InstanceId);
                }
                return next();
            }
        );
        return worker;
    }

    private sealed class ByName<T>(Func<string, T> create) : INameVersionObjectManager<T>
    {
        public T GetObject(string name, string? version) => create(name);

        public void Add(ObjectCreator<T> creator) => throw new NotSupportedException("Tasks are given when the worker is made.");
    }

    // The engine asks for an orchestration before it says whose child it is, and the shim wants to know when it is made.
    private sealed class Orchestration(Func<ParentOrchestrationInstance?, TaskOrchestration> create) : TaskOrchestration
    {
        public ParentOrchestrationInstance? Parent { get; set; }

        private TaskOrchestration Shim => field ??= create(Parent);

        public override Task<string> Execute(OrchestrationContext context, string input) => Shim.Execute(context, input);

        public override void RaiseEvent(OrchestrationContext context, string name, string input) => Shim.RaiseEvent(context, name, input);

        public override string GetStatus() => Shim.GetStatus();
    }

    // Left to the engine, a name from another release would be tried for ever, and slow all other work.
    private sealed class Unknown(string name) : ITaskOrchestrator, ITaskActivity
    {
        public Type InputType => typeof(object);

        public Type OutputType => typeof(object);

        public Task<object?> RunAsync(TaskOrchestrationContext context, object? input) => throw Fault();

        public Task<object?> RunAsync(TaskActivityContext context, object? input) => throw Fault();

        private InvalidOperationException Fault() => new($"This release of sindex has no task named \"{name}\".");
    }
}
