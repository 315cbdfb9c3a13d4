using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Cli.Commands;

/// <summary>Definitions and market data from the user's disk.</summary>
internal static class LocalFiles
{
    public static string Existing(string path) => File.Exists(path) ? path : throw new IndexException($"{path}: there is no such file.");

    /// <param name="stored">Finds the text of an index that is already defined.</param>
    public static IReadOnlyList<LoadedDefinition> Definitions(
        IEnumerable<string> idsOrPaths,
        DateOnly? baseDate,
        Func<string, string?>? stored = null
    ) => new DefinitionLoader(path => File.Exists(path) ? File.ReadAllBytes(path) : null, stored).Load(idsOrPaths, baseDate);

    /// <param name="output">A folder of results, which may lie inside the data folder.</param>
    public static MarketData Market(string folder, Terminal terminal, string? output = null)
    {
        if (!Directory.Exists(folder))
            throw new IndexException(
                $"{folder}: there is no such folder. Give --data a folder of vendor files; \"sindex sample\" writes one."
            );
        var results = output is null ? null : Path.TrimEndingDirectorySeparator(Path.GetFullPath(output));
        return new MarketData(MarketFolder.Load(folder, terminal.Warn, path => IsResult(Path.GetFullPath(Path.Combine(folder, path)))));

        bool IsResult(string path) => Path.GetDirectoryName(path) == results && BacktestFiles.IsOwnName(Path.GetFileName(path));
    }
}
