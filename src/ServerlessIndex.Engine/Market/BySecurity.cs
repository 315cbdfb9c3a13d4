namespace ServerlessIndex.Engine.Market;

/// <summary>A list for each security, found by its number and not by hashing. It is filled once and then only read.</summary>
internal sealed class BySecurity<T>
{
    private List<T>?[] lists = [];

    /// <summary>Those that have a list, in the order in which they got one.</summary>
    public List<Security> Securities { get; } = [];

    /// <summary>Above the number of each of them.</summary>
    public int Limit => lists.Length;

    public List<T>? this[Security security] => (uint)security.Number < (uint)lists.Length ? lists[security.Number] : null;

    public List<T> Claim(Security security)
    {
        if (this[security] is { } list)
            return list;
        if (security.Number >= lists.Length)
            Array.Resize(ref lists, Math.Max(security.Number + 1, lists.Length * 2));
        Securities.Add(security);
        return lists[security.Number] = [];
    }
}
