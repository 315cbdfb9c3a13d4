using System.Buffers;
using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Web.Http;

/// <summary>A body, with what is worked out from it once however often it is sent.</summary>
internal sealed class Content(string mediaType, byte[] bytes)
{
    public const string JsonType = "application/json";
    public const string CsvType = "text/csv";
    public const string BytesType = "application/octet-stream";

    public string MediaType => mediaType;

    public byte[] Bytes => bytes;

    /// <summary>Weak, since it stands for the packed form too.</summary>
    public string Tag => field ??= $"W/\"{ObjectStore.HashOf(bytes)}\"";

    public byte[] Packed => field ??= Pack();

    public static byte[] Json(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            write(json);
        return buffer.WrittenSpan.ToArray();
    }

    private byte[] Pack()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
