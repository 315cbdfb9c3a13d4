using Azure.Core;
using Azure.Identity;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Storage;
using ServerlessIndex.Web;

namespace ServerlessIndex.Functions;

/// <summary>The app's settings. A managed identity calls the cloud's metadata address, so one is made only when they ask for it.</summary>
/// <param name="read">Gives a setting's value by its name.</param>
internal sealed class AppSettings(Func<string, string?> read)
{
    /// <summary>The account that the Functions host uses, which holds the data too.</summary>
    public const string Storage = "AzureWebJobsStorage";

    public const string Schedule = "SINDEX_SCHEDULE";

    /// <summary>Null when nothing is to be exported.</summary>
    public string? Insights => Get("APPLICATIONINSIGHTS_CONNECTION_STRING");

    public bool Intraday => Valuer.IsOn(read);

    public WebAccess Access() => WebAccess.Azure(read);

    public Account Account() =>
        Get(Storage) is { } connection ? ServerlessIndex.Storage.Account.From(connection)
        : "managedidentity".Equals(Get($"{Storage}__credential"), StringComparison.OrdinalIgnoreCase)
            ? ServerlessIndex.Storage.Account.From(
                Endpoint("blobServiceUri"),
                Endpoint("tableServiceUri"),
                Identity(Get($"{Storage}__clientId"))
            )
        : throw new IndexException($"Set {Storage} to a connection string, or {Storage}__credential to managedidentity.");

    /// <summary>Null when the connection string's own key is to be used.</summary>
    public TokenCredential? InsightsCredential() =>
        Get("APPLICATIONINSIGHTS_AUTHENTICATION_STRING") is { } text
            ? Identity(
                text.Split(';')
                    .Select(part => part.Split('=', StringSplitOptions.TrimEntries))
                    .FirstOrDefault(pair => pair[0].Equals("ClientId", StringComparison.OrdinalIgnoreCase))
                    ?.ElementAtOrDefault(1)
            )
            : null;

    private static ManagedIdentityCredential Identity(string? clientId) =>
        new(clientId is null ? ManagedIdentityId.SystemAssigned : ManagedIdentityId.FromUserAssignedClientId(clientId));

    private string? Get(string name) => read(name)?.Trim() is { Length: > 0 } value ? value : null;

    private Uri Endpoint(string name) =>
        Uri.TryCreate(Get($"{Storage}__{name}"), UriKind.Absolute, out var uri) && uri.Scheme == Uri.UriSchemeHttps
            ? uri
            : throw new IndexException($"Set {Storage}__{name} to the account's https endpoint.");
}
