using System.IO.Compression;
using System.IO.Hashing;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>Opens one file down to its tables. What a file is, is told by its first bytes and never by its extension.</summary>
/// <param name="profileOf">The user's settings for a path, of which the encoding, the delimiter and the sheet matter here.</param>
internal sealed class Container(VendorFile file, Func<string, VendorProfile> profileOf)
{
    private long allowance;
    private long unpacked;
    private int members;

    public static ReadOnlySpan<byte> GzipMark => [0x1F, 0x8B];

    /// <summary>Runs a reading so that whatever is wrong with the file is a refusal, while a failure to fetch it is passed on.</summary>
    public static T Guarded<T>(VendorFile file, IdentifierMap ids, Func<VendorFile, T> read)
    {
        var source = new WatchedSource(file);
        try
        {
            return read(file with { Open = source.Open });
        }
        catch (Exception error) when (source.Failure is not null || !(ids.Failed || error is FileRefusedException or OutOfMemoryException))
        {
            // Libraries throw all kinds on damaged input, and may wrap the source's own failure.
            source.Failure?.Throw();
            throw new FileRefusedException(
                file.Path,
                null,
                null,
                $"it is damaged or cut short, and cannot be read ({error.Message.TrimEnd('.')}). Deliver it again, whole.",
                error
            );
        }
    }

    public static Stream Gunzip(string path, Stream packed, long allowance) =>
        new BoundedStream(new GZipStream(packed, CompressionMode.Decompress), path, allowance);

    /// <summary>Each table is good until the next is asked for.</summary>
    public IEnumerable<Table> Tables()
    {
        using (var stream = file.Open())
            allowance = Limits.Unpacked(stream.Length);
        return Tables(file.Path, file.Open, 0);
    }

    private static void CheckSum(string path, ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
            throw new FileRefusedException(path, "it is protected by a password. Deliver it without one.");
        var sum = new Crc32();
        using (var stream = entry.Open())
            sum.Append(stream);
        if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
            throw new FileRefusedException(path, "its checksum is wrong, so the archive is damaged. Deliver it again.");
    }

    private IEnumerable<Table> Tables(string path, Func<Stream> open, int depth)
    {
        if (depth > Limits.ArchiveDepth)
        {
            throw new FileRefusedException(
                path,
                $"archives are nested more than {Limits.ArchiveDepth} deep, which is the limit. Pack the file once."
            );
        }

        var head = new byte[1 << 16];
        using (var stream = open())
            Array.Resize(ref head, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        switch (head)
        {
            case [0x1F, 0x8B, ..]:
                if (depth > 0)
                    Spend(path, Measure(() => Gunzip(path, open(), allowance - unpacked)));
                return Tables(path, () => Gunzip(path, open(), allowance), depth + 1);
            case [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..]:
                return Archive(path, Seekable(path, open), depth);
            case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                return ExcelTables.Of(path, Seekable(path, open), profileOf(path).Sheet);
            case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..]:
                return ParquetTable.Of(path, Seekable(path, open));
            default:
                return TextTables.Of(path, open, head, profileOf(path));
        }

        static long Measure(Func<Stream> open)
        {
            using var stream = open();
            stream.CopyTo(Stream.Null);
            return stream.Position;
        }
    }

    private IEnumerable<Table> Archive(string path, Func<Stream> open, int depth)
    {
        using var zip = new ZipArchive(open());
        if ((members += zip.Entries.Count) > Limits.Members)
            throw new FileRefusedException(path, $"it has more than {Limits.Members} members, which is the limit. Split it.");
        if (zip.GetEntry("content.xml") is not null || zip.GetEntry("[Content_Types].xml") is not null && !zip.Entries.Any(IsWorkbook))
            throw new FileRefusedException(path, "this kind of document cannot be read. Save it as .xlsx or CSV.");

        // A member is never unpacked beyond the size that it states.
        foreach (var entry in zip.Entries)
            Spend(path, entry.Length);
        var workbook = zip.Entries.Any(IsWorkbook);
        if (workbook && zip.Entries.Sum(entry => entry.Length) > Limits.InMemoryBytes)
            throw BoundedStream.TooLarge(path, Limits.InMemoryBytes);
        var wanted = zip
            .Entries.Select(entry => (Path: $"{path}/{entry.FullName.Replace('\\', '/')}", Entry: entry))
            .Where(member => workbook || !FileNames.IsIgnored(member.Path[(path.Length + 1)..]))
            .ToList();
        wanted.ForEach(member => CheckSum(member.Path, member.Entry));

        // Securities come first, because the other members may be keyed by their tickers.
        var tables = workbook
            ? ExcelTables.Of(path, open, profileOf(path).Sheet)
            : wanted
                .OrderBy(member => FileNames.FeedOf(member.Path) != Engine.Market.Feed.Securities)
                .ThenBy(member => member.Path, StringComparer.Ordinal)
                .SelectMany(member => Tables(member.Path, member.Entry.Open, depth + 1));
        foreach (var table in tables)
            yield return table;

        static bool IsWorkbook(ZipArchiveEntry entry) =>
            entry.FullName.Replace('\\', '/').Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase);
    }

    private void Spend(string path, long bytes)
    {
        if (bytes < 0 || bytes > allowance || (unpacked += bytes) > allowance)
            throw BoundedStream.TooLarge(path, allowance);
    }

    /// <summary>What is inside an archive can only be read from its start, so a format that seeks is first unpacked into memory.</summary>
    private static Func<Stream> Seekable(string path, Func<Stream> open)
    {
        using var stream = open();
        if (stream.CanSeek)
            return open;
        using var copy = new MemoryStream();
        using var bounded = new BoundedStream(stream, path, Limits.InMemoryBytes / 2);
        bounded.CopyTo(copy);
        var (bytes, length) = (copy.GetBuffer(), (int)copy.Length);
        return () => new MemoryStream(bytes, 0, length, writable: false);
    }
}
