using System.Text.RegularExpressions;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;

namespace ServerlessIndex.Pipeline.DailyFiles;

/// <param name="Name">Within the index's folder, such as <c>2024-03-15/closing.csv</c>.</param>
/// <param name="Kind">levels, closing, opening, actions, proforma, announcement or notice.</param>
/// <param name="Date">The close that it follows, or the effective day that it announces.</param>
internal sealed record IndexFile(string Name, string Kind, DateOnly? Date, bool NeedsOperator, long Bytes, DateTimeOffset WrittenAt);

/// <param name="Tag">Changes when the file does. It is quoted, as for an HTTP header.</param>
internal sealed record OpenedFile(IndexFile File, BinaryData Content, string Tag);

/// <summary>Lists and opens what is in the <c>published</c> container for one index. Callers must heed <see cref="IndexFile.NeedsOperator"/>.</summary>
internal sealed partial class IndexFiles(IndexHistory history)
{
    public const string Notices = "notices/";

    public static Sheet SheetOf(IEnumerable<IndexFile> files) =>
        files.Aggregate(new Sheet("name", "kind", "date", "needs_operator", "bytes", "written_at"), (sheet, file) =>
            sheet.Add(file.Name, file.Kind, file.Date, file.NeedsOperator, file.Bytes, file.WrittenAt)
        );

    /// <summary>One day's files, then every announcement and restatement notice, newest first.</summary>
    /// <param name="date">Null means the latest published day.</param>
    public async Task<IReadOnlyList<IndexFile>> ListAsync(DateOnly? date, CancellationToken cancellation)
    {
        if ((date ?? history.Head.Through) is not { } day)
            return [];
        (string, bool)[] folders =
        [
            (Sheet.TextOf(day) + "/", false),
            (Sheet.TextOf(day) + "/", true),
            (FileKey.Announcements, true),
            (FileKey.Announcements, false),
            (Notices, false),
        ];
        var listed = await Task.WhenAll(
            folders.Select(async folder =>
            {
                var blobs = await history
                    .Store.Published.ListAsync(FileKey.Folder(history.Id, folder.Item2) + folder.Item1, cancellation)
                    .ToListAsync(cancellation);
                return blobs
                    .Select(blob => Describe(blob.Name, blob.Properties.ContentLength ?? 0, blob.Properties.LastModified ?? default))
                    .OfType<IndexFile>()
                    .Reverse();
            })
        );
        return [.. listed.SelectMany(files => files)];
    }

    /// <param name="name">As it is listed. Anything else is not found, and reaches no blob path.</param>
    public async Task<OpenedFile> OpenAsync(string name, CancellationToken cancellation)
    {
        foreach (var path in new[] { FileKey.Folder(history.Id, false) + name, FileKey.Folder(history.Id, true) + name })
        {
            if (Describe(path, 0, default) is { } file && await history.Store.Published.ReadAsync(path, cancellation) is { } blob)
                return new OpenedFile(
                    file with
                    {
                        Bytes = blob.Content.Length,
                        WrittenAt = blob.Details.LastModified,
                    },
                    blob.Content,
                    blob.Details.ETag.ToString("H")
                );
        }

        throw new NotFoundException(
            $"{history.Id} has no file \"{Spelling.Short(name)}\". A catch-up writes the recent days only: \"sindex export\" makes any other."
        );
    }

    [GeneratedRegex(@"\Anotices/[0-9]{4}-[0-9]{2}-[0-9]{2}-restatement-[0-9]{1,19}\.csv\z")]
    private static partial Regex NoticeName();

    private IndexFile? Describe(string path, long bytes, DateTimeOffset at)
    {
        if (FileKey.Parse(history.Id, path) is { } key)
            return new IndexFile(key.Name, key.Kind.ToString().ToLowerInvariant(), key.Day ?? key.Effective, key.Restricted, bytes, at);
        var folder = FileKey.Folder(history.Id, false);
        return path.StartsWith(folder, StringComparison.Ordinal) && NoticeName().IsMatch(path[folder.Length..])
            ? new IndexFile(path[folder.Length..], "notice", null, false, bytes, at)
            : null;
    }
}
