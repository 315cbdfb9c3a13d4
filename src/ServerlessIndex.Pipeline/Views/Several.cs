namespace ServerlessIndex.Pipeline.Views;

internal static class Several
{
    /// <summary>Reads something for each index, a few at a time, and keeps their order.</summary>
    public static async Task<TResult[]> ReadAsync<T, TResult>(
        IReadOnlyList<T> indices,
        Func<T, CancellationToken, Task<TResult>> read,
        CancellationToken cancellation
    )
    {
        var all = new TResult[indices.Count];
        await Parallel.ForAsync(
            0,
            all.Length,
            new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation },
            async (at, token) => all[at] = await read(indices[at], token)
        );
        return all;
    }
}
