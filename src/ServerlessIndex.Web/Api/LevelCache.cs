using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Web.Api;

/// <summary>Keeps what is made from an index's published levels, which change only with its sequence and while its outbox is full.</summary>
internal sealed class LevelCache
{
    // One for the process, so that nothing has to be disposed. A key includes its owner.
    private static readonly MemoryCache Kept = new(new MemoryCacheOptions { SizeLimit = 128L << 20 });

    // Bounds how long a row that was edited in the table, behind the pipeline's back, goes unseen.
    private static readonly TimeSpan Life = TimeSpan.FromMinutes(10);

    // Just after a publication every client misses at once, and one read of the table serves them all.
    private readonly ConcurrentDictionary<object, Lazy<Task<object>>> making = new();

    /// <param name="key">All else that it depends on, the index included.</param>
    /// <param name="make">Others may wait for it, so it must not stop when its own caller hangs up.</param>
    /// <param name="size">In bytes, roughly.</param>
    public async Task<T> GetAsync<T>(IndexHead head, object key, Func<Task<T>> make, Func<T, long> size)
        where T : class
    {
        object whole = (this, head.Sequence, key);
        return head.Outbox is not null
            ? await make()
            : Kept.Get<T>(whole) ?? (T)await making.GetOrAdd(whole, new Lazy<Task<object>>(KeepAsync)).Value;

        async Task<object> KeepAsync()
        {
            try
            {
                var made = await make();
                return Kept.Set(
                    whole,
                    made,
                    new MemoryCacheEntryOptions { Size = 1024 + size(made), AbsoluteExpirationRelativeToNow = Life }
                );
            }
            finally
            {
                making.TryRemove(whole, out _);
            }
        }
    }
}
