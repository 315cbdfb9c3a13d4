using System.Text.Json.Nodes;
using ServerlessIndex.Pipeline.DailyFiles;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Functions.Tests;

/// <summary>Holds the compiled deployment to what the code reads. <c>.ci/bicep</c> compiles it.</summary>
public sealed class TemplateTests
{
    [Fact]
    public async Task The_deployment_sets_what_the_app_reads_and_nothing_else()
    {
        var set = Resources("Microsoft.Web/sites").Single()["properties"]!["siteConfig"]!["appSettings"]!
            .AsArray()
            .ToDictionary(one => (string)one!["name"]!, one => (string)one!["value"]!);
        var read = new HashSet<string>();
        var settings = new AppSettings(name =>
        {
            read.Add(name);
            return name.EndsWith("Uri", StringComparison.Ordinal) ? "https://localhost/"
                : name.EndsWith("KEY", StringComparison.Ordinal) ? name + name
                : set.GetValueOrDefault(name);
        });

        // Making a client or a credential calls nothing.
        _ = (settings.Account(), settings.Access(), settings.Intraday, settings.Insights, settings.InsightsCredential());
        var timers = await MetadataTests.TriggersAsync("timerTrigger");
        string[] byTheHost =
        [
            $"{AppSettings.Storage}__queueServiceUri",
            .. timers
                .Values.Select(timer => (string)timer["schedule"]!)
                .Where(schedule => schedule.StartsWith('%'))
                .Select(schedule => schedule.Trim('%')),
            .. timers.Keys.Select(name => $"AzureWebJobs.{name}.Disabled").Where(set.ContainsKey),
        ];

        Assert.Equal(set.Keys.Order(), read.Except([AppSettings.Storage]).Union(byTheHost).Order());
    }

    [Fact]
    public async Task The_deployment_has_the_containers_tables_and_queue_that_the_code_uses()
    {
        var account = Account.From("UseDevelopmentStorage=true");
        var names = Nodes().Select(node => node["variables"]).First(variables => variables?["containerNames"] is not null)!;
        var queue = (string)(await MetadataTests.TriggersAsync("queueTrigger")).Values.Single()["queueName"]!;
        var subscription = Resources("Microsoft.EventGrid/systemTopics/eventSubscriptions").Single()["properties"]!;

        Assert.Equal(
            account.Containers.Select(container => container.Name).Append("deployments"),
            names["containerNames"]!.AsArray().GetValues<string>()
        );
        Assert.Equal(account.Tables.Select(table => table.Name), names["tableNames"]!.AsArray().GetValues<string>());
        Assert.Contains(Resources("Microsoft.Storage/storageAccounts/queueServices/queues"), one =>
            ((string)one["name"]!).Contains($"'{queue}'", StringComparison.Ordinal)
        );
        Assert.Equal(queue, (string?)subscription["deliveryWithResourceIdentity"]!["destination"]!["properties"]!["queueName"]);
        Assert.Equal(BlobEvents.SubjectPrefix, (string?)subscription["filter"]!["subjectBeginsWith"]);
    }

    [Fact]
    public void Readers_are_kept_from_the_prefix_that_restricted_files_have() =>
        Assert.Contains(
            $"StringNotStartsWith ''{FileKey.RestrictedPrefix}''",
            (string)Nodes().Select(node => node["publicFilesOnly"]).First(condition => condition is not null)!,
            StringComparison.Ordinal
        );

    [Fact]
    public void Each_alert_looks_for_words_that_the_pipeline_logs()
    {
        var code = string.Concat(
            Directory
                .EnumerateFiles(Path.Combine(Checkout.Root, "src/ServerlessIndex.Pipeline"), "*.cs", SearchOption.AllDirectories)
                .Select(File.ReadAllText)
        );
        var alerts = Nodes().Select(node => node["alerts"]).First(list => list is not null)!.AsArray();

        Assert.All(alerts, alert => Assert.Contains($"\"{alert!["trace"]}: {{Index}} ", code, StringComparison.Ordinal));
    }

    private static IEnumerable<JsonObject> Resources(string type) =>
        Nodes().Where(node => node["type"] is JsonValue named && named.ToString() == type && node["existing"] is null);

    private static IEnumerable<JsonObject> Nodes()
    {
        var compiled = new FileInfo(Path.Combine(Checkout.Root, "artifacts/infra/main.json"));
        Assert.SkipUnless(
            compiled.Exists
                && new DirectoryInfo(Path.Combine(Checkout.Root, "infra"))
                    .EnumerateFiles()
                    .All(source => source.LastWriteTimeUtc <= compiled.LastWriteTimeUtc),
            "artifacts/infra/main.json is missing or older than infra/. Run .ci/bicep first."
        );
        return Within(JsonNode.Parse(File.ReadAllText(compiled.FullName)));

        static IEnumerable<JsonObject> Within(JsonNode? node) =>
            node switch
            {
                JsonObject parent => parent.SelectMany(child => Within(child.Value)).Prepend(parent),
                JsonArray items => items.SelectMany(Within),
                _ => [],
            };
    }
}
