using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Engine;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Hosting;

public sealed class LocalAzuriteTests : IAsyncDisposable
{
    private readonly string home = Directory.CreateTempSubdirectory("sindex test é ").FullName;
    private readonly AzuriteSettings settings;
    private readonly List<string> progress = [];

    public LocalAzuriteTests() =>
        settings = AzuriteSettings.From(Environment.GetEnvironmentVariable) with
        {
            Folder = Path.Combine(home, "storage"),
            Port = AzuritePorts.FindFree(),
            Linger = TimeSpan.Zero,
        };

    public async ValueTask DisposeAsync()
    {
        if (await AzuriteLease.TryTakeAsync(settings.Folder, default) is { } lease)
            await lease.StopAsync();
        Directory.Delete(home, recursive: true);
    }

    [Fact]
    public async Task Commands_share_one_Azurite_which_stops_after_the_last_and_keeps_its_data()
    {
        var both = await Task.WhenAll(ConnectAsync(settings), ConnectAsync(settings));
        using var supervisor = Supervisor();
        Assert.Single(progress, line => line.StartsWith("Starting", StringComparison.Ordinal));

        await both[0].DisposeAsync();
        await WriteAsync(both[1].ConnectionString);
        await both[1].DisposeAsync();
        await supervisor.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(1));

        await using var next = await ConnectAsync(settings);
        await AssertWrittenAsync(next.ConnectionString);
    }

    [Fact]
    public async Task What_a_finished_command_wrote_outlives_a_killed_Azurite()
    {
        await using (var first = await ConnectAsync(settings with { Linger = TimeSpan.FromMinutes(1) }))
            await WriteAsync(first.ConnectionString);
        using var supervisor = Supervisor();
        supervisor.Kill();
        await supervisor.WaitForExitAsync();

        await using var next = await ConnectAsync(settings);
        await AssertWrittenAsync(next.ConnectionString);
    }

    [Fact]
    public async Task A_private_Azurite_restarts_with_its_data_and_is_not_borrowed_by_another_home()
    {
        await using var azurite = await LocalAzurite.StartPrivateAsync();
        await WriteAsync(azurite.ConnectionString);
        await azurite.RestartAsync();
        await AssertWrittenAsync(azurite.ConnectionString);

        var error = await Assert.ThrowsAsync<IndexException>(() => ConnectAsync(settings with { Port = azurite.Port }));
        Assert.Contains("sindex-storage-", error.Message);
    }

    [Fact]
    public async Task The_users_own_Azurite_is_used_as_it_is()
    {
        using var blob = Answer(settings.Port, "Server: Azurite-Blob/3.35.0");
        var partial = await Assert.ThrowsAsync<IndexException>(() => ConnectAsync(settings));
        Assert.Contains("Start all three", partial.Message);

        using var queue = Answer(settings.Port + 1, "Server: Azurite-Queue/3.35.0");
        using var table = Answer(settings.Port + 2, "Server: Azurite-Table/3.35.0");
        await using var azurite = await ConnectAsync(settings with { Node = new NodeJs("") });
        Assert.Contains($"TableEndpoint=http://127.0.0.1:{settings.Port + 2}/devstoreaccount1", azurite.ConnectionString);
    }

    [Theory]
    [InlineData("Server: nginx")]
    [InlineData("not HTTP at all")]
    public async Task A_port_in_other_use_is_named_with_the_way_out(string header)
    {
        using var stranger = Answer(settings.Port + 1, header);

        var error = await Assert.ThrowsAsync<IndexException>(() => ConnectAsync(settings));
        Assert.Contains($"another program is using {settings.Port + 1}", error.Message);
        Assert.Contains("SINDEX_PORT", error.Message);
    }

    [Fact]
    public async Task Without_Node_the_message_says_what_to_install_and_an_interrupted_install_is_cleared_away()
    {
        var interrupted = Directory.CreateDirectory(Path.Combine(home, "cache", "installing-old", "node_modules")).Parent!.FullName;

        var error = await Assert.ThrowsAsync<IndexException>(() =>
            ConnectAsync(settings with { Cache = Path.Combine(home, "cache"), Node = new NodeJs(home) })
        );
        Assert.Contains("Install Node.js 20", error.Message);
        Assert.False(Directory.Exists(interrupted));
    }

    [Theory]
    [InlineData("ten")]
    [InlineData("0")]
    [InlineData("65534")]
    public void A_bad_port_setting_is_refused(string port)
    {
        var error = Assert.Throws<IndexException>(() => AzuriteSettings.From(name => name == "SINDEX_PORT" ? port : null));
        Assert.Contains("SINDEX_PORT", error.Message);
    }

    [Fact]
    public async Task Each_test_account_is_empty()
    {
        await WriteAsync(await TestStorage.NewAccountAsync());
        var other = await TestStorage.NewAccountAsync();

        Assert.Empty(new BlobServiceClient(other).GetBlobContainers());
        Assert.Empty(new TableServiceClient(other).Query());
    }

    private Task<LocalAzurite> ConnectAsync(AzuriteSettings with) => LocalAzurite.ConnectAsync(with, progress.Add, default);

    private Process Supervisor() =>
        Process.GetProcessById(int.Parse(File.ReadAllText(Path.Combine(settings.Folder, "azurite.pid")), CultureInfo.InvariantCulture));

    private static async Task WriteAsync(string connection)
    {
        var (container, table) = (new BlobContainerClient(connection, "vendor"), new TableClient(connection, "levels"));
        await container.CreateAsync();
        await container.UploadBlobAsync("prices.csv", BinaryData.FromString("date,close"));
        await table.CreateAsync();
        await table.AddEntityAsync(new TableEntity("dow30", "2024-01-02") { ["PR_USD"] = 100.5 });
    }

    private static async Task AssertWrittenAsync(string connection)
    {
        var blob = await new BlobClient(connection, "vendor", "prices.csv").DownloadContentAsync();
        var level = await new TableClient(connection, "levels").GetEntityAsync<TableEntity>("dow30", "2024-01-02");
        Assert.Equal(("date,close", 100.5), (blob.Value.Content.ToString(), level.Value.GetDouble("PR_USD")));
    }

    private static TcpListener Answer(int port, string header)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                using var client = await listener.AcceptTcpClientAsync();
                await using var writer = new StreamWriter(client.GetStream());
                await new StreamReader(client.GetStream()).ReadLineAsync();
                await writer.WriteAsync($"HTTP/1.1 400 Bad Request\r\n{header}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n");
            }
        });
        return listener;
    }
}
