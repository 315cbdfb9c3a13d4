using System.Text.Json.Nodes;

namespace ServerlessIndex.Functions.Tests;

internal static class Checkout
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>The Functions app, built in the same configuration as these tests.</summary>
    public static string App { get; } =
        Path.Combine(
            Root,
            "src/ServerlessIndex.Functions",
            Path.GetRelativePath(Path.Combine(Root, "tests/ServerlessIndex.Functions.Tests"), AppContext.BaseDirectory)
        );

    /// <summary>What the Functions SDK generated for the host to read: each function's bindings, by its name.</summary>
    public static async Task<Dictionary<string, JsonNode[]>> BindingsAsync() =>
        (await new GeneratedFunctionMetadataProvider().GetFunctionMetadataAsync(App)).ToDictionary(
            function => function.Name!,
            function => function.RawBindings!.Select(binding => JsonNode.Parse(binding)!).ToArray()
        );

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "ServerlessIndex.sln")) ? folder.FullName : Find(folder.Parent!);
}
