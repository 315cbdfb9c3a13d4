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
    public Services Services => services;

    public IOrchestrations Orchestrations => orchestrations;

    public WebAccess Access => access;

    public Runs Runs { get; } = new(services, orchestrations);

    /// <summary>What an id or a ticker names, and where that index stands.</summary>
    public SharedReads<(IndexDefinition Index, Series? Only, IndexHead Head)> Named { get; } =
        new(async name =>
        {
            var (index, only) = await new LevelViews(services.Store).ResolveAsync(name, CancellationToken.None);
            return (index, only, (await services.Store.Indices.HeadAsync(index.Id, CancellationToken.None)).Head);
        });

    public LevelCache Levels { get; } = new();
}
