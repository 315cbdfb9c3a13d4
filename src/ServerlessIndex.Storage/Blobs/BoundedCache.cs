namespace ServerlessIndex.Storage.Blobs;

/// <summary>Keeps values that never change, up to a total weight, and drops the least recently used. A failed load is not kept.</summary>
internal sealed class BoundedCache<TKey, TValue>(long capacity)
    where TKey : notnull
{
    private readonly Lock turn = new();
    private readonly Dictionary<TKey, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> byUse = [];
    private long total;

    /// <summary>Threads that want the same key share one load.</summary>
    public TValue Get(TKey key, Func<(TValue Value, long Weight)> load)
    {
        LinkedListNode<Entry>? node;
        lock (turn)
        {
            if (entries.TryGetValue(key, out node))
                byUse.Remove(node);
            else
                entries[key] = node = new LinkedListNode<Entry>(new Entry(key, new Lazy<(TValue, long)>(load)));
            byUse.AddFirst(node);
        }

        try
        {
            var (value, weight) = node.Value.Load.Value;
            Count(node, weight);
            return value;
        }
        catch
        {
            lock (turn)
                Drop(node);
            throw;
        }
    }

    private void Count(LinkedListNode<Entry> node, long weight)
    {
        lock (turn)
        {
            if (node.List is null || node.Value.Weight != 0)
                return;
            total += node.Value.Weight = weight;
            while (total > capacity && byUse.Count > 1)
                Drop(byUse.Last!);
        }
    }

    private void Drop(LinkedListNode<Entry> node)
    {
        if (node.List is null)
            return;
        byUse.Remove(node);
        entries.Remove(node.Value.Key);
        total -= node.Value.Weight;
    }

    private sealed record Entry(TKey Key, Lazy<(TValue, long)> Load)
    {
        public long Weight { get; set; }
    }
}
