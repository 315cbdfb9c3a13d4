using System.Collections.Concurrent;

namespace ServerlessIndex.Engine.Market;

/// <summary>
/// A security's stable identity. There is one instance for each id in a process, so comparing references compares ids.
/// </summary>
internal sealed class Security : IComparable<Security>
{
    private static readonly ConcurrentDictionary<string, Security> Known = new(StringComparer.Ordinal);
    private static int count;

    private Security(string id)
    {
        Id = id;
        Number = Interlocked.Increment(ref count);
    }

    public string Id { get; }

    /// <summary>A small integer for indexing arrays. It differs between processes: never store it or sort by it.</summary>
    public int Number { get; }

    public static Security Of(string id) => Known.GetOrAdd(id, static key => new Security(key));

    /// <summary>Ordinal order of ids, which breaks every tie.</summary>
    public int CompareTo(Security? other) => string.CompareOrdinal(Id, other?.Id);

    public override int GetHashCode() => Number;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override string ToString() => Id;
}
