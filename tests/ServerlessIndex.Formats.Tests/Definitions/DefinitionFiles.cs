using System.Text;
using ServerlessIndex.Formats.Definitions;

namespace ServerlessIndex.Formats.Tests.Definitions;

/// <summary>A folder of definition files, in memory.</summary>
internal sealed class DefinitionFiles : Dictionary<string, string>
{
    public const string Supplied = """
        id: blue
        name: Blue chips
        base: { date: 2015-01-02, value: 17832.99 }
        currencies: [USD]
        returns: [PR, TR]
        calendar: XNYS
        composition: supplied

        """;

    public static LoadedDefinition One(string text) => new DefinitionFiles { ["my.yaml"] = text }.Load("my.yaml")[^1];

    public static DefinitionException Refusal(string text) => Assert.Throws<DefinitionException>(() => One(text));

    public DefinitionLoader Loader(Func<string, string?>? stored = null) =>
        new(path => TryGetValue(path, out var text) ? Encoding.UTF8.GetBytes(text) : null, stored);

    public IReadOnlyList<LoadedDefinition> Load(params string[] idsOrPaths) => Loader().Load(idsOrPaths);
}
