using Azure.Monitor.OpenTelemetry.Exporter;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Functions.Tests;

public sealed class SettingsTests
{
    [Fact]
    public void With_no_settings_there_is_no_identity_and_no_exporter()
    {
        var settings = new AppSettings(_ => null);

        Assert.Contains("AzureWebJobsStorage", Assert.Throws<IndexException>(settings.Account).Message, StringComparison.Ordinal);
        Assert.Null(settings.InsightsCredential());
        Assert.DoesNotContain(new ServiceCollection().AddPipeline(settings), IsExporter);
    }

    /// <summary>The services are only listed. Building the exporter would call the cloud's metadata address.</summary>
    [Fact]
    public void The_exporter_is_added_when_it_has_a_connection_string() =>
        Assert.Contains(
            new ServiceCollection().AddPipeline(
                new AppSettings(name => name.EndsWith("CONNECTION_STRING", StringComparison.Ordinal) ? "set" : null)
            ),
            IsExporter
        );

    [Theory]
    [InlineData("https://acme.blob.core.windows.net", "core.windows.net")]
    [InlineData("HTTPS://Acme.table.core.chinacloudapi.cn/", "core.chinacloudapi.cn")]
    public void One_endpoint_gives_the_command_the_others(string given, string cloud) =>
        Assert.Equal(
            new AccountEndpoints(new($"https://acme.blob.{cloud}"), new($"https://acme.queue.{cloud}"), new($"https://acme.table.{cloud}")),
            AccountEndpoints.Of(given)
        );

    [Theory]
    [InlineData("http://acme.blob.example")]
    [InlineData("https://acme.blob.example/vendor")]
    [InlineData("https://acme.blob.example/?sig=secret")]
    [InlineData("https://localhost")]
    public void Any_other_address_is_refused_without_being_quoted(string given) =>
        Assert.DoesNotContain(given, Assert.Throws<IndexException>(() => AccountEndpoints.Of(given)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("UseDevelopmentStorage=true")]
    [InlineData("BlobEndpoint=https://acme.blob.example;SharedAccessSignature=sig=secret")]
    public void A_connection_string_is_no_endpoint(string given) => Assert.Null(AccountEndpoints.Of(given));

    private static bool IsExporter(ServiceDescriptor service) =>
        service.ServiceType == typeof(IConfigureOptions<AzureMonitorExporterOptions>);
}
