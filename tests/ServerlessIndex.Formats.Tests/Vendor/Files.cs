using System.IO.Compression;
using System.Text;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Formats.Tests.Vendor;

/// <summary>Makes vendor files in memory, and reads them back as clean CSV. All data in these tests is made up.</summary>
internal static class Files
{
    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static VendorFile File(string path, byte[] bytes) => new(path, () => new MemoryStream(bytes));

    public static Delivery Read(string path, byte[] bytes, string? profile = null, IdentifierMap? ids = null) =>
        new VendorReader(profile is null ? [] : [VendorProfile.Parse("vendor.yaml", profile)]).Read(
            File(path, bytes),
            ids ?? IdentifierMap.Empty
        );

    public static Delivery Read(string path, string text, string? profile = null, IdentifierMap? ids = null) =>
        Read(path, Bytes(text), profile, ids);

    public static string Clean(this Delivery delivery)
    {
        using var text = new StringWriter();
        CleanCsv.Write(delivery, text);
        return text.ToString();
    }

    public static FileRefusedException Refusal(string path, byte[] bytes, string? profile = null) =>
        Assert.Throws<FileRefusedException>(() => Read(path, bytes, profile));

    public static FileRefusedException Refusal(string path, string text, string? profile = null) => Refusal(path, Bytes(text), profile);

    public static IdentifierMap Ids(string securities) => new(() => Read("securities.csv", securities).Facts.OfType<SecurityRow>());

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Bytes)[] members)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in members)
            {
                var entry = zip.CreateEntry(name, bytes.Length > 1000 ? CompressionLevel.Optimal : CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTimeOffset(2024, 3, 7, 0, 0, 0, TimeSpan.Zero);
                using var stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    /// <summary>Written by other libraries than those that read them: SheetJS for the workbooks, hyparquet for Parquet.</summary>
    public static byte[] Sample(string name)
    {
        using var stream = typeof(Files).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
