using System.Globalization;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Pipeline.DailyFiles;

internal enum FileKind
{
    Levels,
    Closing,
    Opening,
    Actions,
    ProForma,
    Announcement,
}

/// <summary>Names one of an index's files.</summary>
/// <param name="Day">The close that it follows. An announcement has none.</param>
/// <param name="Effective">The review that it is about.</param>
/// <param name="Restricted">Whether only operators may read it.</param>
internal readonly record struct FileKey(FileKind Kind, DateOnly? Day, DateOnly? Effective = null, bool Restricted = false)
{
    /// <summary>No index id begins with an underscore. The readers' role in <c>infra/access.bicep</c> excludes this prefix.</summary>
    public const string RestrictedPrefix = "_restricted/";

    public const string Announcements = "announcements/";

    /// <summary>Its name within the index's folder.</summary>
    public string Name =>
        Kind switch
        {
            FileKind.Announcement => $"{Announcements}{Effective?.Iso()}.csv",
            FileKind.ProForma => $"{Day?.Iso()}/proforma-{Effective?.Iso()}.csv",
            _ => $"{Day?.Iso()}/{Kind.ToString().ToLowerInvariant()}.csv",
        };

    public static string Folder(string index, bool restricted) => $"{(restricted ? RestrictedPrefix : "")}{index}/";

    /// <summary>Null for anything but a path that <see cref="PathIn"/> gives.</summary>
    public static FileKey? Parse(string index, string path)
    {
        var restricted = path.StartsWith(RestrictedPrefix, StringComparison.Ordinal);
        if (path.Split('/') is not [.., var folder, var file])
            return null;
        var (day, effective) = (DateOf(folder), file.Length < 14 ? null : DateOf(file[^14..^4]));
        return Enum.GetValues<FileKind>()
            .Where(kind => (kind == FileKind.Announcement) == (day is null) && (kind >= FileKind.ProForma) == (effective is not null))
            .Select(kind => (FileKey?)new FileKey(kind, day, effective, restricted))
            .FirstOrDefault(key => key!.Value.PathIn(index) == path);
    }

    public string PathIn(string index) => Folder(index, Restricted) + Name;

    private static DateOnly? DateOf(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;
}
