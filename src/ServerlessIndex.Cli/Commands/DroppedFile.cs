using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Cli.Commands;

/// <summary>A file on the user's disk, and the name that it has in the <c>vendor</c> container.</summary>
internal sealed record DroppedFile(string Path, string Name)
{
    /// <summary>A folder's files keep its name in front of theirs, since <c>prices/xom.csv</c> tells its feed that way.</summary>
    public static IEnumerable<DroppedFile> Find(IEnumerable<string> paths) =>
        paths.SelectMany(path =>
            Directory.Exists(path)
                ? Under(new DirectoryInfo(System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path))), path)
            : File.Exists(path) ? [new DroppedFile(path, NameOf(new FileInfo(path)))]
            : throw new IndexException($"{path}: there is no such file or folder.")
        );

    private static IEnumerable<DroppedFile> Under(DirectoryInfo folder, string given) =>
        Directory
            .EnumerateFiles(given, "*", SearchOption.AllDirectories)
            .Select(path =>
                (Path: path, Relative: System.IO.Path.GetRelativePath(given, path).Replace(System.IO.Path.DirectorySeparatorChar, '/'))
            )
            .Where(file => !VendorReader.IsIgnored(file.Relative))
            .Select(file => new DroppedFile(
                file.Path,
                VendorReader.IsIgnored($"{folder.Name}/x.csv") ? file.Relative : $"{folder.Name}/{file.Relative}"
            ))
            .OrderBy(file => file.Name, StringComparer.Ordinal);

    private static string NameOf(FileInfo file) =>
        file.Directory is { } folder
        && Enum.GetNames<Engine.Market.Feed>().Append("quotes").Contains(folder.Name, StringComparer.OrdinalIgnoreCase)
            ? $"{folder.Name}/{file.Name}"
            : file.Name;
}
