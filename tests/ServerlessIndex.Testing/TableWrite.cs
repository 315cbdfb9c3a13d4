using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ServerlessIndex.Testing;

/// <summary>One operation on an entity, as it travels alone or in a batch.</summary>
/// <param name="Entity">Empty for an operation with no body.</param>
internal sealed partial record TableWrite(string Table, string? PartitionKey, string? RowKey, JsonObject Entity)
{
    /// <summary>None for a request that names no entity, such as a query or the making of a table.</summary>
    public static IReadOnlyList<TableWrite> In(string path, byte[] body)
    {
        var text = Encoding.UTF8.GetString(body);
        var writes =
            path == "$batch"
                ? BatchPart()
                    .Matches(text)
                    .Select(part => Read(Uri.UnescapeDataString(part.Groups["path"].Value), part.Groups["json"].Value))
                : [Read(path, text)];
        return [.. writes.Where(write => write.PartitionKey is not null)];
    }

    private static TableWrite Read(string path, string json)
    {
        var entity = json.StartsWith('{') ? JsonNode.Parse(json)!.AsObject() : [];
        var address = Address().Match(path);
        string? Key(string name) => address.Success ? address.Groups[name].Value.Replace("''", "'") : (string?)entity[name];
        return new TableWrite(path.Split('(')[0], Key("PartitionKey"), Key("RowKey"), entity);
    }

    [GeneratedRegex(
        @"^[A-Z]+ http://[^/]+/[^/]+/(?<path>[^?\r]+)(\?[^\r]*)? HTTP/1\.1\r\n([^\r]+\r\n)*(\r\n(?<json>\{[^\r]*))?",
        RegexOptions.Multiline
    )]
    private static partial Regex BatchPart();

    [GeneratedRegex(@"\(PartitionKey='(?<PartitionKey>([^']|'')*)',RowKey='(?<RowKey>([^']|'')*)'\)$")]
    private static partial Regex Address();
}
