using System.Globalization;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>Where a local Azurite is installed, keeps its data and listens.</summary>
/// <param name="Port">The blob service's. Queues and tables take the next two.</param>
internal sealed record AzuriteSettings(string Cache, string Folder, int Port, NodeJs Node)
{
    /// <summary>How long it outlives its last user, so that a script's next command need not start it again.</summary>
    public TimeSpan Linger { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>Whether the folder goes when the last user does.</summary>
    public bool Discard { get; init; }

    /// <summary>Accounts besides the usual development one.</summary>
    public IReadOnlyList<string> Accounts { get; init; } = [];

    public static AzuriteSettings From(Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

        var home = Variable("SINDEX_HOME") ?? UserFolder(Environment.SpecialFolder.LocalApplicationData, "sindex");
        return new AzuriteSettings(
            Path.GetFullPath(Variable("SINDEX_CACHE") ?? DefaultCache(Variable("XDG_CACHE_HOME"))),
            Path.GetFullPath(Path.Combine(home, "storage")),
            ParsePort(Variable("SINDEX_PORT") ?? "10000"),
            new NodeJs(Variable("PATH") ?? "")
        );
    }

    private static string DefaultCache(string? cacheHome) =>
        cacheHome is not null ? Path.Combine(cacheHome, "sindex")
        : OperatingSystem.IsWindows() ? UserFolder(Environment.SpecialFolder.LocalApplicationData, "sindex-cache")
        : UserFolder(Environment.SpecialFolder.UserProfile, ".cache/sindex");

    private static string UserFolder(Environment.SpecialFolder parent, string name) =>
        Path.Combine(Environment.GetFolderPath(parent, Environment.SpecialFolderOption.DoNotVerify), name);

    private static int ParsePort(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var port) && port is >= 1 and <= ushort.MaxValue - 2
            ? port
            : throw new IndexException($"SINDEX_PORT is \"{text}\". Set it to the first of three free ports, such as 11000.");
}
