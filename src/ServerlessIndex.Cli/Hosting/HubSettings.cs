using Azure;
using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using DurableTask.AzureStorage;
using Microsoft.Extensions.Logging;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>The Durable Task engine's settings, for a host that someone is waiting on and may kill.</summary>
internal static class HubSettings
{
    public const string Name = "sindex";

    /// <summary>Enough to keep the cores busy while some wait for storage, and few enough to leave work for other workers.</summary>
    public static readonly int ConcurrentActivities = Math.Max(4, 2 * Environment.ProcessorCount);

    // What a killed worker held comes back after this long. A running activity renews its message every five seconds.
    private static readonly TimeSpan Visibility = TimeSpan.FromSeconds(15);

    public static AzureStorageOrchestrationServiceSettings For(
        string connection,
        int partitions,
        HttpPipelinePolicy queuePolicy,
        ILoggerFactory logging
    )
    {
        var queues = Persistent(new QueueClientOptions());
        queues.AddPolicy(queuePolicy, HttpPipelinePosition.PerCall);
        var (blobs, tables) = (Persistent(new BlobClientOptions()), Persistent(new TableClientOptions()));
        return new AzureStorageOrchestrationServiceSettings
        {
            TaskHubName = Name,
            PartitionCount = partitions,
            LoggerFactory = logging,
            StorageAccountClientProvider = AccountEndpoints.Of(connection) is { } account
                ? new StorageAccountClientProvider(
                    StorageServiceClientProvider.ForBlob(account.Blobs, AccountEndpoints.Credential, blobs),
                    StorageServiceClientProvider.ForQueue(account.Queues, AccountEndpoints.Credential, queues),
                    StorageServiceClientProvider.ForTable(account.Tables, AccountEndpoints.Credential, tables)
                )
                : new StorageAccountClientProvider(
                    StorageServiceClientProvider.ForBlob(connection, blobs),
                    StorageServiceClientProvider.ForQueue(connection, queues),
                    StorageServiceClientProvider.ForTable(connection, tables)
                ),
            ThrowExceptionOnInvalidDedupeStatus = true,

            // The default is the machine's name, under which two workers on one machine would both own every partition.
            WorkerId = $"{Environment.MachineName}-{Environment.ProcessId}-{Guid.NewGuid():N}",
            UseAppLease = false,
            LeaseInterval = TimeSpan.FromSeconds(10),
            LeaseAcquireInterval = TimeSpan.FromSeconds(1),
            PartitionTableOperationTimeout = TimeSpan.FromSeconds(4),
            ControlQueueVisibilityTimeout = Visibility,
            WorkItemQueueVisibilityTimeout = Visibility,
            MaxQueuePollingInterval = TimeSpan.FromMilliseconds(200),

            // An orchestration kept in memory is not read back from the history table for each message.
            ExtendedSessionsEnabled = true,
            ExtendedSessionIdleTimeout = TimeSpan.FromSeconds(30),
            MaxConcurrentTaskOrchestrationWorkItems = 1000,
            MaxConcurrentTaskActivityWorkItems = ConcurrentActivities,
            // At this many buffered messages the engine stops reading for a whole second.
            ControlQueueBufferThreshold = 256,
        };
    }

    /// <summary>
    /// Every host of a hub must agree on its partitions, so one that the Functions app made is taken as it is. A new one has one.
    /// </summary>
    public static async Task<int> CountPartitionsAsync(string connection)
    {
        try
        {
            var (table, options) = ($"{Name}Partitions", Persistent(new TableClientOptions()));
            var leases = AccountEndpoints.Of(connection) is { } account
                ? new TableClient(account.Tables, table, AccountEndpoints.Credential, options)
                : new TableClient(connection, table, options);
            return Math.Max(1, await leases.QueryAsync<TableEntity>().CountAsync());
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return 1;
        }
    }

    // Soon and often, for about twenty seconds: long enough for Azurite to restart.
    private static T Persistent<T>(T options)
        where T : ClientOptions
    {
        options.Retry.Delay = TimeSpan.FromMilliseconds(100);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(2);
        options.Retry.MaxRetries = 14;
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(10);
        return options;
    }
}
