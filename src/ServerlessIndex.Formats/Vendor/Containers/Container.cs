using System.IO.Compression;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>Opens a file down to its tables. What a file is, is told by its first bytes and never by its extension.</summary>
/// <param name="profileOf">The user's settings for a path, of which the encoding, the delimiter and the sheet matter here.</param>
internal sealed class Container(Func<string, VendorProfile> profileOf)
{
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
            throw new FileRefusedException(file.Path, $"it is damaged or cut short, and cannot be read ({error.Message.TrimEnd('.')}). Deliver it again, whole.");
        }
    }

    public static Stream Unzipped(string path, Stream packed) => new BoundedStream(new GZipStream(packed, CompressionMode.Decompress), path);

    /// <summary>Each table is good until the next is asked for.</summary>
    public IEnumerable<Table> Tables(VendorFile file) => Tables(file.Path, file.Open, 0);

    private IEnumerable<Table> Tables(string path, Func<Stream> open, int depth)
    {
        if (depth > Limits.ArchiveDepth)
            throw new FileRefusedException(path, $"archives are nested more than {Limits.ArchiveDepth} deep, which is the limit. Pack the file once.");
        var head = new byte[1 << 16];
        using (var stream = open())
            Array.Resize(ref head, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        return head.AsSpan().StartsWith(GzipMark)
            ? Tables(path, () => Unzipped(path, open()), depth + 1)
            : TextTables.Of(path, open, head, profileOf(path));
    }
}
