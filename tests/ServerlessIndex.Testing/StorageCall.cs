using ServerlessIndex.Cli.Hosting;

namespace ServerlessIndex.Testing;

internal enum StorageService
{
    Blob,
    Queue,
    Table,
}

internal enum Fault
{
    None,

    /// <summary>Answers 500 and applies nothing.</summary>
    ServerError,

    /// <summary>Answers 503 and applies nothing.</summary>
    Busy,

    /// <summary>Says nothing for <see cref="FaultProxy.Stall"/> or until the client gives up, and applies nothing.</summary>
    Timeout,

    /// <summary>Applies the request, then cuts the connection instead of answering.</summary>
    LostReply,
}

/// <summary>One request to storage. A client's retry is another.</summary>
/// <param name="Path">Decoded, and without the account: <c>vendor/prices.csv</c>, <c>levels()</c>, <c>$batch</c>.</param>
/// <param name="Resource">The container, queue or table; for a batch, the table that it writes.</param>
internal sealed record StorageCall(StorageService Service, string Method, string Path, string Resource, long BytesWritten)
{
    public Fault Fault { get; init; }

    /// <summary>The size of the reply's body.</summary>
    public long BytesRead { get; init; }

    public bool IsWrite => Method is not ("GET" or "HEAD");

    /// <summary>Whether the Durable Task engine made it. How many of these there are depends on how long it polled.</summary>
    public bool IsTaskHub => Resource.StartsWith(HubSettings.Name, StringComparison.Ordinal);
}
