namespace ServerlessIndex.Formats.Vendor;

/// <summary>A file as a vendor delivered it.</summary>
/// <param name="Path">Relative to the container or folder, with forward slashes. It may tell the feed, and the security.</param>
/// <param name="Open">Gives a new seekable stream at the first byte. It may be called several times, and each stream is disposed.</param>
internal sealed record VendorFile(string Path, Func<Stream> Open);
