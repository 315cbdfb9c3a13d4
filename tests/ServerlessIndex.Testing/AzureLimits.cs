using System.Buffers.Text;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace ServerlessIndex.Testing;

/// <summary>What Azure Storage or Durable Functions would refuse or spoil, whatever Azurite makes of it.</summary>
internal static class AzureLimits
{
    private const int KiB = 1024;
    private const int MiB = KiB * KiB;

    public static IEnumerable<string> BrokenBy(StorageCall call, byte[] body, IReadOnlyList<TableWrite> writes) =>
        call.Service switch
        {
            StorageService.Table => Batch(writes, body.Length).Concat(writes.SelectMany(Entity)),
            StorageService.Queue => Message(call, body),
            _ => Blob(call, body),
        };

    private static IEnumerable<string> Batch(IReadOnlyList<TableWrite> writes, int bytes)
    {
        if (writes.Count > 100)
            yield return $"a batch has {writes.Count} entities, and may have 100";
        if (bytes > 4 * MiB)
            yield return $"a batch has {bytes} bytes, and may have 4 MiB";
        if (writes.DistinctBy(write => (write.Table, write.PartitionKey)).Count() > 1)
            yield return "a batch spans more than one partition";
        else if (writes.DistinctBy(write => write.RowKey).Count() < writes.Count)
            yield return "a batch names an entity twice";
    }

    private static IEnumerable<string> Entity(TableWrite write)
    {
        string[] keys = [write.PartitionKey ?? "", write.RowKey ?? ""];
        foreach (var key in keys.Where(key => key.Length > KiB || HasReserved(key)))
            yield return $"the key \"{key}\" has over 1,024 characters, a control character or one of / \\ # ?";

        // The service's own estimate: text takes two bytes a character, and each property eight more.
        var (count, size) = (0, 4 + 2 * keys.Sum(key => key.Length));
        foreach (var (name, value) in write.Entity)
        {
            if (value is null || name is "PartitionKey" or "RowKey" or "Timestamp" || name.Contains("odata.", StringComparison.Ordinal))
                continue;
            var type = (string?)write.Entity[$"{name}@odata.type"];
            var bytes =
                value.GetValueKind() != JsonValueKind.String ? 8
                : type == "Edm.Binary" ? Convert.FromBase64String((string)value!).Length
                : 2 * ((string)value!).Length;
            (count, size) = (count + 1, size + 12 + 2 * name.Length + bytes);
            if (bytes > 64 * KiB)
                yield return $"the property {name} is over 64 KiB, which is 32K characters";
            if (name.Length > 255 || char.IsDigit(name[0]) || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_'))
                yield return $"the property name \"{name}\" is not an identifier of at most 255 characters";
            // The client library labels a double and a long, so an unlabelled number that is no Int32 was a decimal.
            if (type is null && value.GetValueKind() == JsonValueKind.Number && !value.AsValue().TryGetValue<int>(out _))
                yield return $"the property {name} is a decimal, which would be stored as a double";
        }
        if (count > 252)
            yield return $"an entity has {count} properties, and may have 252";
        if (size > MiB)
            yield return $"an entity has {size} bytes, and may have 1 MiB";
    }

    private static IEnumerable<string> Message(StorageCall call, byte[] body)
    {
        if (call.Method != "POST" || body.Length == 0)
            return [];
        var text = XDocument.Load(new MemoryStream(body)).Root!.Value;
        if (Encoding.UTF8.GetByteCount(text) > 64 * KiB)
            return ["a queue message is over 64 KiB"];
        return call.IsTaskHub ? Orchestration(Base64.IsValid(text) ? Convert.FromBase64String(text) : Encoding.UTF8.GetBytes(text)) : [];
    }

    private static IEnumerable<string> Blob(StorageCall call, byte[] body)
    {
        var name = call.Path[call.Resource.Length..].TrimStart('/');
        if (name.Length > KiB || name.Count('/') >= 254)
            return ["a blob's name has over 1,024 characters or 254 segments"];
        // A message too large for its queue waits in a blob, compressed.
        if (!call.IsTaskHub || !name.Contains("/message-", StringComparison.Ordinal) || body is not [0x1f, 0x8b, ..])
            return [];
        using var message = new MemoryStream();
        using var gzip = new GZipStream(new MemoryStream(body), CompressionMode.Decompress);
        try
        {
            gzip.CopyTo(message);
        }
        catch (InvalidDataException)
        {
            // The engine sends the gzip trailer in a block of its own.
        }
        return Orchestration(message.ToArray());
    }

    private static IEnumerable<string> Orchestration(byte[] message)
    {
        if (message.Length > 4 * MiB)
        {
            yield return $"an orchestration message has {message.Length} bytes, and may have 4 MiB";
        }
        else if (
            (string?)JsonNode.Parse(message)?["TaskMessage"]?["OrchestrationInstance"]?["InstanceId"] is { } id
            && (id.Length is 0 or > 100 || id[0] == '@' || HasReserved(id))
        )
        {
            yield return $"the instance id \"{id}\" needs 1 to 100 characters, no leading @, no control character and none of / \\ # ?";
        }
    }

    private static bool HasReserved(string key) => key.Any(letter => char.IsControl(letter) || letter is '/' or '\\' or '#' or '?');
}
