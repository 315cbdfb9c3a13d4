using Azure.Core;
using Azure.Identity;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>An account with no shared key, which is reached by signing in to Microsoft Entra.</summary>
internal sealed record AccountEndpoints(Uri Blobs, Uri Queues, Uri Tables)
{
    private static readonly string[] Services = ["blob", "queue", "table"];

    // Looking for a managed identity calls the cloud's metadata address, so nothing is made until an endpoint has been given.
    private static readonly Lazy<TokenCredential> SignIn = new(() => new DefaultAzureCredential());

    public static TokenCredential Credential => SignIn.Value;

    /// <summary>Any one of an account's three endpoints gives the others. Null if the text is a connection string.</summary>
    public static AccountEndpoints? Of(string connection)
    {
        if (!Uri.TryCreate(connection.Trim(), UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
            return null;
        if (
            uri is not { Scheme: "https", PathAndQuery: "/", UserInfo: "", IsDefaultPort: true }
            || uri.Host.Split('.', 3) is not [var account, var service, var rest]
            || !Services.Contains(service)
        )
            throw new IndexException(
                "That address is not a storage account's endpoint. Write it as https://ACCOUNT.blob.core.windows.net, with no container and no signature."
            );
        var all = Array.ConvertAll(Services, name => new Uri($"https://{account}.{name}.{rest}/"));
        return new AccountEndpoints(all[0], all[1], all[2]);
    }
}
