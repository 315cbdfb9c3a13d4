using System.Text.RegularExpressions;
using ServerlessIndex.Cli;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Web.Tests.Api;

public class ServeTests
{
    [Fact]
    public async Task Serve_says_where_it_listens_takes_in_an_upload_and_stops_cleanly()
    {
        var (connection, said) = (await TestStorage.NewAccountAsync(), new Listener());
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var serving = App.RunAsync(["serve", "--port", "0", "--connection", connection], new Terminal(TextWriter.Null, said), stop.Token);
        var address = await said.Address.Task.WaitAsync(stop.Token);
        Assert.Equal("127.0.0.1", address.Host);

        var client = new ApiClient(address, null);
        await client.UploadAsync("prices.csv", SmallMarket.Closes(("2024-02-22", 100)));
        while ((await client.ReadAsync("/api/files")).Rows("files", "status") is not ["taken in"])
            await Task.Delay(200, stop.Token);

        var second = await Desk.CommandAsync("serve", "--port", $"{address.Port}", "--connection", connection);
        Assert.Equal(1, second.Exit);
        Assert.Contains("Choose another with --port", second.Errors);
        await stop.CancelAsync();
        Assert.Equal(0, await serving);
    }

    [Theory]
    [InlineData("--port", "70000")]
    [InlineData("--address", "somewhere")]
    public async Task A_wrong_option_is_a_wrong_call(string option, string value) =>
        Assert.Equal(2, (await Desk.CommandAsync("serve", option, value)).Exit);

    private sealed class Listener : StringWriter
    {
        public TaskCompletionSource<Uri> Address { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override void WriteLine(string? value)
        {
            if (Regex.Match(value ?? "", @"http://\S+/") is { Success: true } found)
                Address.TrySetResult(new Uri(found.Value));
        }
    }
}
