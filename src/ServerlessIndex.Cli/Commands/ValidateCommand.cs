using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Cli.Commands;

/// <summary>Reads files as the pipeline would, and changes nothing.</summary>
internal sealed class ValidateCommand(Terminal terminal, bool asCsv)
{
    private readonly List<VendorProfile> profiles = [];
    private readonly List<SecurityRow> securities = [];
    private int refused;

    public static Command Create(Terminal terminal)
    {
        var paths = Options.Paths(
            "FILE",
            "Vendor files, profiles, definitions or folders of them. Profiles and securities files serve the others"
        );
        var format = new Option<string>("--format") { Description = "Print a vendor file's rows in the clean form" }.AcceptOnlyFromAmong(
            "csv"
        );
        var command = new Command("validate", "Read vendor files or definitions, and report what is wrong") { paths, format };
        command.SetAction(call => new ValidateCommand(terminal, call.GetValue(format) is not null).Run(call.GetValue(paths)!));
        return command;
    }

    private int Run(string[] paths)
    {
        var builtIn = paths.ToLookup(path => !Path.Exists(path) && BuiltIns.Ids.Contains(path));
        var files = DroppedFile.Find(builtIn[false]).ToList();
        foreach (var file in files.Where(file => VendorProfile.IsProfile(file.Name) && !IsDefinition(file)))
            Check(file.Path, () => Profile(file));
        var definitions = builtIn[true].Concat(files.Where(IsDefinition).Select(file => file.Path)).ToList();
        foreach (var path in definitions)
            Check(path, () => Definition(path, definitions));
        var reader = new VendorReader(profiles);
        foreach (
            var file in files
                .Where(file => !VendorProfile.IsProfile(file.Name) && !IsDefinition(file))
                .OrderBy(file => !reader.MayHoldSecurities(file.Name))
        )
            Check(file.Path, () => VendorReader.IsQuotes(file.Name) ? Quotes(file) : Vendor(reader, file));
        return refused == 0 ? Exit.Success : Exit.Fault;
    }

    private static bool IsDefinition(DroppedFile file) =>
        DefinitionLoader.LooksLikeDefinition(file.Path) && !DefinitionLoader.IsVendorProfile(file.Name, File.ReadAllBytes(file.Path));

    /// <summary>A shared part is no index by itself, and is checked with a file that extends it.</summary>
    private static string Definition(string path, List<string> others)
    {
        try
        {
            return $"defines {LocalFiles.Definitions([path], null)[^1].Definition.Id}";
        }
        catch (DefinitionException) when (others.Exists(other => other != path && LoadTogether(other, path)))
        {
            return "sound together with the other files";
        }
    }

    private static bool LoadTogether(string one, string other)
    {
        try
        {
            return LocalFiles.Definitions([one, other], null).Count > 0;
        }
        catch (DefinitionException)
        {
            return false;
        }
    }

    private void Check(string path, Func<string> read)
    {
        try
        {
            var line = $"{path}: ok, {read()}";
            (asCsv ? terminal.Note : (Action<string>)terminal.Line)(line);
        }
        catch (IndexException error)
        {
            refused++;
            terminal.Error(error.Message);
        }
    }

    private string Profile(DroppedFile file)
    {
        profiles.Add(VendorProfile.Parse(file.Name, TextFile.Decode(file.Name, File.ReadAllBytes(file.Path))));
        return "a vendor profile";
    }

    private string Quotes(DroppedFile file)
    {
        var quotes = QuoteFile.Read(new VendorFile(file.Name, () => File.OpenRead(file.Path)), terminal.Warn);
        if (asCsv)
            QuoteFile.SheetOf(quotes).WriteCsv(terminal.Out);
        return $"{quotes.Count} intraday quotes";
    }

    private string Vendor(VendorReader reader, DroppedFile file)
    {
        var delivery = reader.Read(new VendorFile(file.Name, () => File.OpenRead(file.Path)), new IdentifierMap(() => securities));
        securities.AddRange(delivery.Facts.OfType<SecurityRow>());
        delivery.Warnings.ForEach(terminal.Warn);
        if (asCsv)
            CleanCsv.Write(delivery, terminal.Out);
        var feeds = delivery
            .Facts.Select(fact => fact.Feed())
            .Concat(delivery.Prices.Count > 0 ? [Feed.Prices] : [])
            .Distinct()
            .Order()
            .ToList();
        return feeds.Count == 0 ? "no rows" : $"{delivery.Rows} rows of {string.Join(" and ", feeds).ToLowerInvariant()}";
    }
}
