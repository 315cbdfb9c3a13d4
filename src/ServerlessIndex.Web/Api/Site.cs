using Microsoft.Extensions.Caching.Memory;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Web.Api;

/// <summary>What the handlers share from one request to the next.</summary>
internal sealed class Site(Services services, IOrchestrations orchestrations, WebAccess access)
{
    // One for the process, so that nothing has to be disposed. A key includes its site.
    private static readonly MemoryCache Cache = new(new MemoryCacheOptions { SizeLimit = 128L << 20 });

    // Bounds how long a row that was edited in the table, behind the pipeline's back, goes unseen.
    private static readonly TimeSpan Life = TimeSpan.FromMinutes(10);

    public Services Services => services;

    public IOrchestrations Orchestrations => orchestrations;

    public WebAccess Access => access;

    public Runs Runs { get; } = new(services, orchestrations);

    /// <summary>What an id or a ticker names, and where that index stands.</summary>
    public SharedReads<(IndexDefinition Index, Series? Only, IndexHead Head)> Named { get; } = new(async name =>
    {
        var (index, only) = await new LevelViews(services.Store).ResolveAsync(name, CancellationToken.None);
        return (index, only, (await services.Store.Indices.HeadAsync(index.Id, CancellationToken.None)).Head);
    });

    /// <summary>Keeps what is made from an index's published levels, which change only with its sequence and while its outbox is full.</summary>
    /// <param name="key">All else that it depends on, the index included.</param>
    /// <param name="size">In bytes, roughly.</param>
    public async Task<T> KeptAsync<T>(IndexHead head, object key, Func<Task<T>> make, Func<T, long> size)
        where T : class
    {
        if (head.Outbox is not null)
            return await make();
        var whole = (this, head.Sequence, key);
        if (Cache.Get<T>(whole) is { } kept)
            return kept;
        var made = await make();
        return Cache.Set(whole, made, new MemoryCacheEntryOptions { Size = 1024 + size(made), AbsoluteExpirationRelativeToNow = Life });
    }
}
