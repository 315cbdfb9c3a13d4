using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Storage.Blobs;

/// <summary>
/// The stored form of a record: one byte for the format version, then gzipped JSON. Property names are part of the format, so renaming
/// one needs a new version and a migration.
/// </summary>
internal static class StoredJson
{
    public const byte Format = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,

        // A property that this release does not know must stop it, not be dropped.
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        Converters = { new JsonStringEnumConverter(), new AsText<Security>(Security.Of), new AsText<Currency>(Currency.Of) },
    };

    public static byte[] Plain<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static bool Same<T>(T one, T other) => Plain(one).AsSpan().SequenceEqual(Plain(other));

    public static byte[] Encode<T>(T value)
    {
        var bytes = new MemoryStream();
        bytes.WriteByte(Format);
        using (var gzip = new GZipStream(bytes, new ZLibCompressionOptions { CompressionLevel = 3 }))
            JsonSerializer.Serialize(gzip, value, Options);
        return bytes.ToArray();
    }

    public static T Decode<T>(string name, byte[] bytes)
    {
        CheckFormat(name, bytes);
        try
        {
            using var gzip = new GZipStream(new MemoryStream(bytes, 1, bytes.Length - 1), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<T>(gzip, Options) ?? throw Damaged(name);
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw Damaged(name);
        }
    }

    public static void CheckFormat(string name, ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty || bytes[0] == 0)
            throw Damaged(name);
        if (bytes[0] > Format)
            throw new IndexException(
                $"state/{name} is in storage format {bytes[0]}, and this release reads up to format {Format}. Upgrade sindex, or the Functions app."
            );
    }

    public static IndexException Damaged(string name) =>
        new($"state/{name} is missing or damaged. Restore it from the account's soft-deleted blobs or from a backup.");

    private sealed class AsText<T>(Func<string, T> parse) : JsonConverter<T>
        where T : class
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());

        public override T ReadAsPropertyName(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            parse(reader.GetString()!);

        public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WritePropertyName(value.ToString()!);
    }
}
