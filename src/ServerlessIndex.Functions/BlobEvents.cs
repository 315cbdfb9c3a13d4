using System.Buffers.Text;
using System.Text;
using System.Text.Json;

namespace ServerlessIndex.Functions;

/// <summary>Reads Event Grid's blob events from a queue message.</summary>
internal static class BlobEvents
{
    public const string Queue = "vendor-events";
    public const string SubjectPrefix = "/blobServices/default/containers/vendor/blobs/";

    /// <summary>The blobs in <c>vendor</c> that a message names, or null if it is no event. Either of Event Grid's schemas will do.</summary>
    /// <remarks>What the event says happened is ignored: events come late and out of order, so only the blob itself can tell.</remarks>
    public static IReadOnlyList<string>? NamesIn(string message)
    {
        try
        {
            using var json = JsonDocument.Parse(
                Base64.IsValid(message) ? Convert.FromBase64String(message) : Encoding.UTF8.GetBytes(message)
            );
            JsonElement[] events =
                json.RootElement.ValueKind == JsonValueKind.Array ? [.. json.RootElement.EnumerateArray()] : [json.RootElement];
            return
            [
                .. events
                    .Select(one => one.GetProperty("subject").GetString() ?? "")
                    .Where(subject => subject.Length > SubjectPrefix.Length && subject.StartsWith(SubjectPrefix, StringComparison.Ordinal))
                    .Select(subject => subject[SubjectPrefix.Length..])
                    .Distinct(),
            ];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }
}
