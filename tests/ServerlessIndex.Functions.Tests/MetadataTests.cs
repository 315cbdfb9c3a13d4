using System.Text.Json.Nodes;
using ServerlessIndex.Cli.Hosting;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Web.Api;

namespace ServerlessIndex.Functions.Tests;

public sealed class MetadataTests
{
    [Fact]
    public async Task Both_hosts_offer_the_same_orchestrations_and_activities()
    {
        var activities = Registry.Activities(null!);

        Assert.Equal(Registry.Orchestrators.Keys.Order(), (await TriggersAsync("orchestrationTrigger")).Keys.Order());
        Assert.Equal(activities.Keys.Order(), (await TriggersAsync("activityTrigger")).Keys.Order());
        foreach (var (name, activity) in activities)
        {
            var method = typeof(ActivityFunctions).GetMethod(name)!;
            Assert.Equal(
                (activity.InputType, activity.OutputType),
                (method.GetParameters()[0].ParameterType, method.ReturnType.GenericTypeArguments[0])
            );
        }
    }

    [Fact]
    public async Task The_starters_are_routes_of_the_api_and_one_function_takes_the_rest()
    {
        var routes = (await TriggersAsync("httpTrigger"))
            .Values.Select(trigger => "/" + trigger["route"])
            .Order(StringComparer.Ordinal)
            .ToList();

        Assert.Equal(["/api/indices/{id}/rebalance", "/api/runs", "/{*path}"], routes);
        Assert.All(routes[..2], path => Assert.Contains(Routes.Api, route => route.Path == path && route.Starts));
    }

    [Fact]
    public void The_host_file_names_the_shared_hub_and_leaves_paths_and_messages_as_they_are()
    {
        var extensions = JsonNode.Parse(File.ReadAllText(Path.Combine(Checkout.App, "host.json")))!["extensions"]!;

        Assert.Equal(
            (HubSettings.Name, "", "none"),
            (
                (string?)extensions["durableTask"]!["hubName"],
                (string?)extensions["http"]!["routePrefix"],
                (string?)extensions["queues"]!["messageEncoding"]
            )
        );
    }

    internal static async Task<Dictionary<string, JsonNode>> TriggersAsync(string type) =>
        (await Checkout.BindingsAsync())
            .SelectMany(function =>
                function.Value.Where(binding => (string?)binding["type"] == type).Select(binding => (function.Key, binding))
            )
            .ToDictionary();
}
