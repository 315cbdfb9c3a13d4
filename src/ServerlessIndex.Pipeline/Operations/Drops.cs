using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Pipeline.Operations;

internal static class Drops
{
    /// <summary>Why a file does not belong in the <c>vendor</c> container, to follow a colon. Null if it does.</summary>
    /// <param name="bytes">Called only for a YAML file.</param>
    public static string? Misplaced(string name, Func<byte[]> bytes) =>
        VendorReader.IsIgnored(name) ? "files with such a name are never read."
        : FileNames.IsUnder(name, "decisions") ? "decisions are recorded with \"sindex decide --file\"."
        : DefinitionLoader.LooksLikeDefinition(name) && !DefinitionLoader.IsVendorProfile(name, bytes())
            ? "it is no vendor profile. Definitions are stored with \"sindex define\"."
        : null;
}
