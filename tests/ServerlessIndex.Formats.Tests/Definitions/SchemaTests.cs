using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using ServerlessIndex.Formats.Definitions;
using JsonSchema = Json.Schema.JsonSchema;

namespace ServerlessIndex.Formats.Tests.Definitions;

/// <summary>Keeps the editors' JSON Schema and the reference page true to the loader.</summary>
public class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "definition.schema.json"));
    private static readonly JsonNode Raw = JsonNode.Parse(Text)!;
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    private static IEnumerable<(string Name, string[] Keys)> Blocks =>
        typeof(Vocabulary)
            .GetFields()
            .Where(block => block.Name is not (nameof(Vocabulary.Rules) or nameof(Vocabulary.Overlays)))
            .Select(block => (JsonNamingPolicy.CamelCase.ConvertName(block.Name), (string[])block.GetValue(null)!));

    [Fact]
    public void Each_block_has_the_keys_that_the_loader_takes() =>
        Assert.All(Blocks, block =>
            Assert.Equal(
                block.Keys.Order(),
                (block.Name == "definition" ? Raw : Raw["$defs"]![block.Name]!)["properties"]!.AsObject().Select(key => key.Key).Order()
            )
        );

    [Fact]
    public void It_offers_every_measure_and_only_choices_that_the_loader_takes()
    {
        Assert.Equal(Terms.Figures, Raw["$defs"]!["measure"]!["examples"]!.AsArray().Select(name => name!.ToString().Split('(')[0]));
        foreach (
            var (key, setting) in Raw["$defs"]!["actions"]!["properties"]!.AsObject().Where(setting => setting.Value!["enum"] is not null)
        )
        {
            var listed = $"Choose from: {string.Join(", ", setting!["enum"]!.AsArray())}.";
            Assert.EndsWith(listed, DefinitionFiles.Refusal($"{DefinitionFiles.Supplied}actions: {{ {key}: unheardOf }}").Message);
        }
    }

    [Fact]
    public void Every_shipped_file_is_valid_as_written_and_as_stored()
    {
        Assert.All(BuiltIns.Ids.Concat(BuiltIns.Examples).Concat(BuiltIns.Parts), name =>
            Assert.True(IsValid(BuiltIns.Find(name)!.Value.Text), name)
        );
        Assert.All(new DefinitionFiles().Load([.. BuiltIns.Ids, .. BuiltIns.Examples]), loaded =>
            Assert.True(IsValid(loaded.Text), loaded.Definition.Id)
        );
    }

    [Theory]
    [InlineData("idd: x")]
    [InlineData("returns: [GR]")]
    [InlineData("selection: [{ top: 5 }]")]
    [InlineData("selection: [{ require: { marketCap: { atleast: 5m } } }]")]
    [InlineData("weighting: { limits: [{ cap: ten }] }")]
    public void A_mistake_is_invalid(string yaml) => Assert.False(IsValid(yaml));

    [Fact]
    public void The_reference_names_every_key_and_measure()
    {
        var page = Page("definitions.md");

        Assert.All(Blocks.SelectMany(block => block.Keys).Concat(Terms.Figures), word => Assert.Matches($@"[`. ]{word}[`:(]", page));
    }

    [Theory]
    [InlineData("definitions.md")]
    [InlineData("writing-an-index.md")]
    public void The_examples_in_the_docs_are_valid_and_whole_ones_load(string page)
    {
        var examples = Page(page).Split("```yaml\n").Skip(1).Select(rest => rest.Split("```")[0]).ToList();
        var files = new DefinitionFiles();
        foreach (var whole in examples.Where(example => example.StartsWith("id:", StringComparison.Ordinal)))
            files[whole.Split(' ', '\n')[1] + ".yaml"] = whole;

        Assert.All(examples, example => Assert.True(IsValid(example), example));
        Assert.NotEmpty(files.Load([.. files.Keys]));
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, name)).ReplaceLineEndings("\n");

    private static bool IsValid(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(AsEditorsSee(YamlReader.Read("test", yaml)))).IsValid;

    private static JsonNode? AsEditorsSee(Node node) =>
        node switch
        {
            Mapping map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, AsEditorsSee(entry)))),
            Sequence list => new JsonArray([.. list.Items.Select(AsEditorsSee)]),
            Scalar { IsNull: true } => null,
            Scalar { Text: "true" or "false" } => node.Flag(),
            _ => decimal.TryParse(node.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : node.Text(),
        };
}
