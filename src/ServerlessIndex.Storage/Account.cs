using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Storage;

/// <summary>The containers and tables of one storage account.</summary>
internal sealed class Account(BlobServiceClient blobs, TableServiceClient tables)
{
    public BlobContainerClient Vendor { get; } = blobs.GetBlobContainerClient("vendor");

    public BlobContainerClient Definitions { get; } = blobs.GetBlobContainerClient("definitions");

    public BlobContainerClient Published { get; } = blobs.GetBlobContainerClient("published");

    public BlobContainerClient State { get; } = blobs.GetBlobContainerClient("state");

    public TableClient Levels { get; } = tables.GetTableClient("levels");

    public TableClient Revisions { get; } = tables.GetTableClient("revisions");

    public TableClient Files { get; } = tables.GetTableClient("files");

    public TableClient Inbox { get; } = tables.GetTableClient("inbox");

    public TableClient Intraday { get; } = tables.GetTableClient("intraday");

    public IReadOnlyList<BlobContainerClient> Containers => [Vendor, Definitions, Published, State];

    public IReadOnlyList<TableClient> Tables => [Levels, Revisions, Files, Inbox, Intraday];

    /// <param name="configure">Changes the options of both clients.</param>
    public static Account From(string connectionString, Action<ClientOptions>? configure = null)
    {
        try
        {
            return new Account(
                new BlobServiceClient(connectionString, Tuned(new BlobClientOptions(), configure)),
                new TableServiceClient(connectionString, Tuned(new TableClientOptions(), configure))
            );
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            // The library's own message may quote the key.
            throw new IndexException(
                "The storage connection string cannot be read. Copy it whole from the account's access keys, inside quotes."
            );
        }
    }

    public static Account From(Uri blobs, Uri tables, TokenCredential credential) =>
        new(
            new BlobServiceClient(blobs, credential, Tuned(new BlobClientOptions(), null)),
            new TableServiceClient(tables, credential, Tuned(new TableClientOptions(), null))
        );

    /// <summary>Whether storage failed, rather than the work that used it. Trying again may help.</summary>
    public static bool IsOutage(Exception error) =>
        error
            is RequestFailedException
                or HttpRequestException
                or HttpIOException
                or TimeoutException
                or TaskCanceledException { InnerException: TimeoutException }
        || (error is IOException { InnerException: System.Net.Sockets.SocketException })
        || (error is AggregateException several && several.InnerExceptions.Any(IsOutage));

    /// <summary>The first line of a failure. The rest lists headers.</summary>
    public static string Describe(Exception error) =>
        (error is AggregateException { InnerException: { } first } ? first : error).Message.Split('\n')[0].Trim();

    public Task CreateAsync(CancellationToken cancellation) =>
        Task.WhenAll(
            Containers
                .Select(Task (container) => container.CreateIfNotExistsAsync(cancellationToken: cancellation))
                .Concat(Tables.Select(table => table.CreateIfNotExistsAsync(cancellation)))
        );

    private static T Tuned<T>(T options, Action<ClientOptions>? configure)
        where T : ClientOptions
    {
        (options.Retry.MaxRetries, options.Retry.Delay, options.Retry.MaxDelay) = (
            6,
            TimeSpan.FromMilliseconds(150),
            TimeSpan.FromSeconds(4)
        );
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(30);
        configure?.Invoke(options);
        return options;
    }
}
