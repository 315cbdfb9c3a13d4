using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using ServerlessIndex.Engine;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web;

/// <summary>Each role may do all that the one before it may.</summary>
internal enum Role
{
    Anyone,
    Reader,
    Operator,
}

/// <summary>Who gets in. It keeps only the keys' hashes, so nothing can print a key.</summary>
internal sealed class WebAccess
{
    public const string ReaderSetting = "SINDEX_READER_KEY";
    public const string OperatorSetting = "SINDEX_OPERATOR_KEY";
    public const string KeyHeader = "X-Api-Key";
    private const int ShortestKey = 32;

    private readonly byte[]? readerKey;
    private readonly byte[]? operatorKey;
    private readonly bool local;

    private WebAccess(Func<string, string?> settings, bool local, bool loopbackOnly)
    {
        (readerKey, operatorKey, this.local, LoopbackOnly) = (
            KeyOf(settings, ReaderSetting),
            KeyOf(settings, OperatorSetting),
            local,
            loopbackOnly
        );
        if (readerKey is not null && Same(readerKey, operatorKey))
            throw new IndexException(
                $"{ReaderSetting} and {OperatorSetting} are the same, so a reader could change things. Give each a key of its own."
            );
    }

    public bool LoopbackOnly { get; }

    /// <summary>False only on loopback with no key set, where whoever can reach the port is the operator.</summary>
    public bool NeedsKey => !LoopbackOnly || HasKey;

    private bool HasKey => readerKey is not null || operatorKey is not null;

    /// <summary>For a host on the internet. With no key set, nobody gets in.</summary>
    /// <param name="settings">Gives a setting's value by its name.</param>
    public static WebAccess Azure(Func<string, string?> settings) => new(settings, local: false, loopbackOnly: false);

    /// <summary>For <c>sindex serve</c>, which needs a key to listen anywhere but on loopback.</summary>
    public static WebAccess Local(Func<string, string?> settings, bool loopbackOnly = true)
    {
        var access = new WebAccess(settings, local: true, loopbackOnly);
        return loopbackOnly || access.HasKey
            ? access
            : throw new IndexException(
                $"Other machines could reach that address, so it needs a key. Set {OperatorSetting}, {ReaderSetting} or both."
            );
    }

    /// <summary>Stops another site's page from using a browser on this machine, whether by a plain request or by rebinding its name.</summary>
    public void CheckSite(HttpRequest request)
    {
        if (LoopbackOnly && !IsLoopback(request.Host.Host))
            throw new Problem(StatusCodes.Status403Forbidden, "This server answers only to localhost and to loopback addresses.");
        if (local && request.Headers.Origin is { Count: > 0 } origin && !IsOwn(origin.ToString(), request.Host))
            throw new Problem(StatusCodes.Status403Forbidden, "Pages of other sites may not call this server.");
    }

    public Role RoleOf(HttpRequest request)
    {
        const string Scheme = "Bearer ";
        if (!NeedsKey)
            return Role.Operator;
        var header = request.Headers.Authorization.ToString();
        var given = Hash(
            header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? header[Scheme.Length..] : request.Headers[KeyHeader].ToString()
        );
        return Same(given, operatorKey) ? Role.Operator
            : Same(given, readerKey) ? Role.Reader
            : Role.Anyone;
    }

    private static byte[]? KeyOf(Func<string, string?> settings, string name) =>
        settings(name)?.Trim() switch
        {
            null or "" => null,
            { Length: >= ShortestKey } key when !key.AsSpan().ContainsAnyExceptInRange('!', '~') => Hash(key),
            _ => throw new IndexException(
                $"{name} needs {ShortestKey} or more ASCII characters and no spaces. Make one with: openssl rand -hex 32"
            ),
        };

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key.Trim()));

    private static bool Same(byte[] given, byte[]? key) => key is not null && CryptographicOperations.FixedTimeEquals(given, key);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Either scheme, since a proxy in front may be the one that speaks TLS.</summary>
    private static bool IsOwn(string origin, HostString host) =>
        origin.Split("://") is ["http" or "https", var authority] && authority.Equals(host.Value, StringComparison.OrdinalIgnoreCase);
}
