using ServerlessIndex.Engine;

namespace ServerlessIndex.Cli.Hosting;

/// <summary>Storage with no set-up: an Azurite on loopback, installed and started on demand, that runs while anyone holds it.</summary>
internal sealed class LocalAzurite : IAsyncDisposable
{
    public const string Account = "devstoreaccount1";

    /// <summary>The key that every storage emulator has. It is no secret.</summary>
    public const string Key = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    private readonly AzuriteSettings settings;
    private AzuriteLease? lease;

    private LocalAzurite(AzuriteSettings settings, AzuriteLease? lease)
    {
        this.settings = settings with { Port = lease?.Port ?? settings.Port };
        this.lease = lease;
    }

    /// <summary>The blob service's. Queues and tables take the next two.</summary>
    public int Port => settings.Port;

    public string ConnectionString => ConnectionStringFor(Account);

    /// <summary>Joins or starts the user's local storage, as <c>SINDEX_HOME</c> and <c>SINDEX_PORT</c> place it.</summary>
    public static Task<LocalAzurite> ConnectAsync(Action<string> progress, CancellationToken cancellation) =>
        ConnectAsync(AzuriteSettings.From(Environment.GetEnvironmentVariable), progress, cancellation);

    public static async Task<LocalAzurite> ConnectAsync(AzuriteSettings settings, Action<string> progress, CancellationToken cancellation)
    {
        try
        {
            Directory.CreateDirectory(settings.Folder);
            using var turn = await FileLock.TakeAsync(Path.Combine(settings.Folder, "start.lock"), onWait: null, cancellation);
            if (await AzuriteLease.TryTakeAsync(settings.Folder, cancellation) is { } lease)
                return new LocalAzurite(settings, lease);
            if (!await AzuritePorts.HaveUsersAzuriteAsync(settings, progress, cancellation))
                return new LocalAzurite(settings, await AzuriteLease.StartAsync(settings, progress, cancellation));
            progress($"Using the Azurite that is running on port {settings.Port}");
            return new LocalAzurite(settings, lease: null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IndexException(
                $"Local storage cannot be set up: {error.Message} It writes to {settings.Folder} and {settings.Cache}; "
                    + "SINDEX_HOME and SINDEX_CACHE move them."
            );
        }
    }

    /// <summary>Starts an empty Azurite on free ports. It goes, with its data, when it is disposed or this process ends.</summary>
    /// <param name="accounts">Accounts besides the usual one.</param>
    public static async Task<LocalAzurite> StartPrivateAsync(
        Action<string>? progress = null,
        IReadOnlyList<string>? accounts = null,
        CancellationToken cancellation = default
    )
    {
        var settings = AzuriteSettings.From(Environment.GetEnvironmentVariable);
        progress ??= _ => { };
        // Installed first, so that the ports have no time to be taken.
        await AzuriteInstaller.EnsureAsync(settings, progress, cancellation);
        settings = settings with
        {
            Folder = Directory.CreateTempSubdirectory("sindex-storage-").FullName,
            Port = AzuritePorts.FindFree(),
            Linger = TimeSpan.Zero,
            Discard = true,
            Accounts = accounts ?? [],
        };
        return new LocalAzurite(settings, await AzuriteLease.StartAsync(settings, progress, cancellation));
    }

    public string ConnectionStringFor(string account) =>
        $"DefaultEndpointsProtocol=http;AccountName={account};AccountKey={Key};BlobEndpoint=http://127.0.0.1:{Port}/{account};"
        + $"QueueEndpoint=http://127.0.0.1:{Port + 1}/{account};TableEndpoint=http://127.0.0.1:{Port + 2}/{account}";

    /// <summary>Cuts every connection, and starts again on the same ports with the same data.</summary>
    public async Task RestartAsync(CancellationToken cancellation = default)
    {
        var running = Interlocked.Exchange(ref lease, null) ?? throw new InvalidOperationException("This Azurite is not ours to restart.");
        await running.StopAsync();
        lease = await AzuriteLease.StartAsync(settings, _ => { }, cancellation);
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref lease, null) is { } held)
            await held.LeaveAsync();
    }
}
