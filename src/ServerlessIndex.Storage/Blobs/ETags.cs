using Azure;

namespace ServerlessIndex.Storage.Blobs;

internal static class ETags
{
    /// <summary>A listing gives a tag without the quotes that a download puts round it.</summary>
    public static string Bare(this ETag tag) => tag.ToString().Trim('"');
}
