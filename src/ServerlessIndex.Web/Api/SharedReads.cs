namespace ServerlessIndex.Web.Api;

/// <summary>
/// Lets callers that come together share one read. Each joins a read that has not begun yet, never one under way, so none gets a value
/// from before it asked.
/// </summary>
internal sealed class SharedReads<T>(Func<string, Task<T>> read)
{
    private readonly Lock turn = new();

    // A key is here while it is being read, with the callers who wait for the read after that.
    private readonly Dictionary<string, TaskCompletionSource<T>?> waiting = [];

    public Task<T> ReadAsync(string key, CancellationToken cancellation)
    {
        TaskCompletionSource<T> mine = new(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (turn)
        {
            if (!waiting.TryAdd(key, null))
                return (waiting[key] ??= mine).Task.WaitAsync(cancellation);
        }

        _ = ServeAsync(key, mine);
        return mine.Task.WaitAsync(cancellation);
    }

    private async Task ServeAsync(string key, TaskCompletionSource<T>? callers)
    {
        while (callers is not null)
        {
            try
            {
                callers.SetResult(await read(key));
            }
            catch (Exception error)
            {
                callers.SetException(error);
            }

            lock (turn)
            {
                if (waiting.Remove(key, out callers) && callers is not null)
                    waiting[key] = null;
            }
        }
    }
}
