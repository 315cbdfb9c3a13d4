namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>
/// The layouts in the <c>profiles</c> folder. They are parsed when the first file that is not in the clean form needs them.
/// </summary>
internal static class BuiltInProfiles
{
    private const string Folder = "profiles/";
    private static readonly Lazy<VendorProfile[]> Loaded = new(Load);

    /// <summary>The most particular first: by the count of headings to match, and then by having a path.</summary>
    public static IReadOnlyList<VendorProfile> All => Loaded.Value;

    private static VendorProfile[] Load() =>
        [
            .. typeof(BuiltInProfiles)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
                .Select(Read)
                .OrderByDescending(profile => (profile.Match.Length, profile.Paths.Length)),
        ];

    private static VendorProfile Read(string resource)
    {
        using var text = new StreamReader(typeof(BuiltInProfiles).Assembly.GetManifestResourceStream(resource)!);
        return VendorProfile.Parse(resource[Folder.Length..], text.ReadToEnd()) with { IsBuiltIn = true };
    }
}
