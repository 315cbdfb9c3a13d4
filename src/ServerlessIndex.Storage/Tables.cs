using Azure;
using Azure.Data.Tables;

namespace ServerlessIndex.Storage;

/// <summary>Table calls that keep to the real service's limits.</summary>
internal static class Tables
{
    public const int BatchSize = 100;

    // Two such strings in each of a hundred entities, even if every letter is escaped, stay under a batch's 4 MiB.
    private const int LongestText = 3000;

    public static string? Clipped(string? text) =>
        text?.Length > LongestText ? text[..(char.IsHighSurrogate(text[LongestText - 1]) ? LongestText - 1 : LongestText)] + "…" : text;

    /// <summary>Of two entities with one key, the later is written.</summary>
    public static async Task UpsertAsync(this TableClient table, IEnumerable<TableEntity> entities, CancellationToken cancellation)
    {
        foreach (var batch in Batches(entities))
        {
            if (batch is [var only])
                await table.UpsertEntityAsync(only, TableUpdateMode.Replace, cancellation);
            else
                await table.SubmitTransactionAsync(
                    batch.Select(entity => new TableTransactionAction(TableTransactionActionType.UpsertReplace, entity)),
                    cancellation
                );
        }
    }

    /// <summary>Entities that have already gone are no error.</summary>
    public static async Task DeleteAsync(this TableClient table, string partition, IEnumerable<string> keys, CancellationToken cancellation)
    {
        foreach (var batch in Batches(keys.Select(key => new TableEntity(partition, key))))
        {
            try
            {
                await table.SubmitTransactionAsync(
                    batch.Select(entity => new TableTransactionAction(TableTransactionActionType.Delete, entity, ETag.All)),
                    cancellation
                );
            }
            catch (RequestFailedException error) when (error.Status == 404)
            {
                foreach (var entity in batch)
                    await table.DeleteEntityAsync(partition, entity.RowKey, cancellationToken: cancellation);
            }
        }
    }

    /// <summary>A partition's entities with keys from one to another, both included.</summary>
    public static IAsyncEnumerable<TableEntity> RangeAsync(
        this TableClient table,
        string partition,
        string from,
        string to,
        CancellationToken cancellation,
        int? pageSize = null
    ) =>
        table.QueryAsync<TableEntity>(
            TableClient.CreateQueryFilter($"PartitionKey eq {partition} and RowKey ge {from} and RowKey le {to}"),
            pageSize is { } size ? Math.Clamp(size, 1, 1000) : null,
            cancellationToken: cancellation
        );

    public static IAsyncEnumerable<TableEntity> PartitionAsync(
        this TableClient table,
        string partition,
        CancellationToken cancellation,
        int? pageSize = null
    ) => table.RangeAsync(partition, "!", "~", cancellation, pageSize);

    public static async Task<TableEntity?> FindAsync(
        this TableClient table,
        string partition,
        string key,
        CancellationToken cancellation
    ) =>
        await table.GetEntityIfExistsAsync<TableEntity>(partition, key, cancellationToken: cancellation) is { HasValue: true } found
            ? found.Value
            : null;

    private static IEnumerable<TableEntity[]> Batches(IEnumerable<TableEntity> entities) =>
        entities
            .GroupBy(entity => entity.PartitionKey)
            .SelectMany(partition => partition.GroupBy(entity => entity.RowKey, (_, alike) => alike.Last()).Chunk(BatchSize));
}
