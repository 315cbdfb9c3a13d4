using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Samples;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Operations;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that put definitions and vendor files into storage.</summary>
internal static class InputCommands
{
    public static Command Define(Terminal terminal)
    {
        var indices = Options.Paths("FILE_OR_ID", "Definition files or built-in ids. Parents are pulled in");
        var baseDate = Options.Date("--base-date", "Launch every index of the call on this day");
        var effective = Options.Date("--effective", "For a change to an index that is already published: the first day under it");
        return Session.Show(
            new Command("define", "Check definitions and store them. An index is calculated once it is defined")
            {
                indices,
                baseDate,
                effective,
            },
            terminal,
            (call, session, cancellation) =>
                DefineAsync(session, call.GetValue(indices)!, call.GetValue(baseDate), call.GetValue(effective), cancellation)
        );
    }

    public static Command Drop(Terminal terminal)
    {
        var paths = Options.Paths("PATH", "Files and folders. Where two disagree, the later one counts");
        return Session.Bind(new Command("drop", "Upload vendor files") { paths }, terminal, async (call, session, cancellation) =>
        {
            var count = await DropAsync(session, terminal, call.GetValue(paths)!, cancellation);
            if ((await session.Store.Catalog.CurrentAsync(cancellation)).Indices.ContainsKey(SampleMarket.SuppliedId))
                terminal.Warn(
                    "This storage also holds the demo's synthetic prices and FX rates. For real indices use other storage, by setting SINDEX_HOME and SINDEX_PORT."
                );
            terminal.Line($"Dropped {count} file(s). The next run takes them in.");
            return Exit.Success;
        });
    }

    public static async Task<Sheet> DefineAsync(
        Session session,
        IEnumerable<string> indices,
        DateOnly? baseDate,
        DateOnly? effective,
        CancellationToken cancellation
    )
    {
        var definer = new Definer(session.Store);
        var loaded = LocalFiles.Definitions(indices, baseDate, definer.StoredTexts(await session.Store.Catalog.CurrentAsync(cancellation)));
        var (before, after) = await definer.DefineAsync(loaded, effective, cancellation);
        var sheet = new Sheet("index", "status", "base_date", "from");
        foreach (var index in loaded.Select(one => one.Definition))
        {
            var (old, made) = (before.Indices.GetValueOrDefault(index.Id)?.Versions[^1], after.Indices[index.Id].Versions[^1]);
            sheet.Add(
                index.Id,
                old is null ? "defined"
                    : old == made ? "unchanged"
                    : "changed",
                index.BaseDate,
                made.From == DateOnly.MinValue ? null : made.From
            );
        }

        return sheet;
    }

    public static async Task<int> DropAsync(Session session, Terminal terminal, IEnumerable<string> paths, CancellationToken cancellation)
    {
        var files = DroppedFile.Find(paths).DistinctBy(file => Path.GetFullPath(file.Path)).ToList();
        if (files.GroupBy(file => file.Name).FirstOrDefault(alike => alike.Count() > 1) is { } twins)
            throw new IndexException(
                $"{string.Join(" and ", twins.Select(file => file.Path))} would both be named {twins.Key}. Drop the folder that holds them, or drop them one at a time."
            );
        files.RemoveAll(file =>
            Drops.Misplaced(file.Name, () => File.ReadAllBytes(file.Path)) is { } why && Skip($"{file.Path} is not dropped: {why}")
        );
        if (files.Count == 0)
            throw new IndexException("There is no vendor file to drop.");
        await session.Store.Vendor.DropAsync(
            files.ConvertAll(file => new VendorFile(file.Name, () => File.OpenRead(file.Path))),
            done => terminal.Progress($"Uploaded {done} of {files.Count} files", routine: true),
            cancellation
        );
        return files.Count;

        bool Skip(string warning)
        {
            terminal.Warn(warning);
            return true;
        }
    }
}
