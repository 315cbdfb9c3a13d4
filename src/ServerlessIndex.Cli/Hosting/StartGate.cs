using Azure.Core;
using Azure.Core.Pipeline;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>
/// The engine starts an orchestration by queuing a message and then writing a row, and a worker that reads the message first puts
/// it back for two seconds. This policy of the queue client holds what it reads until this process's starts have their rows.
/// </summary>
internal sealed class StartGate : HttpPipelinePolicy
{
    private readonly Lock gate = new();
    private Task starts = Task.CompletedTask;

    public async Task PassAsync(Func<Task> start)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (gate)
            starts = Task.WhenAll(starts, done.Task);
        try
        {
            await start();
        }
        finally
        {
            done.SetResult();
        }
    }

    public override async ValueTask ProcessAsync(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline)
    {
        await ProcessNextAsync(message, pipeline);
        if (message.Request.Method == RequestMethod.Get && message.Request.Uri.Path.EndsWith("/messages", StringComparison.Ordinal))
            await Volatile.Read(ref starts);
    }

    public override void Process(HttpMessage message, ReadOnlyMemory<HttpPipelinePolicy> pipeline) => ProcessNext(message, pipeline);
}
