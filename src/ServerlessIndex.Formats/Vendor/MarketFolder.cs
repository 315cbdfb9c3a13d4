using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>A folder of vendor files as one version of the market data. A later path, in ordinal order, corrects an earlier one.</summary>
internal static class MarketFolder
{
    /// <param name="skip">Given a path relative to the folder, with forward slashes.</param>
    /// <exception cref="IndexException">There is no such folder, or a file in it is refused.</exception>
    public static MarketDraft Load(string dir, Action<string> warn, Func<string, bool>? skip = null)
    {
        if (!Directory.Exists(dir))
            throw new IndexException($"{dir}: there is no such folder. Give the folder that holds the vendor files.");
        var paths = new List<string>();
        foreach (var found in Directory.EnumerateFiles(dir, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false, MaxRecursionDepth = 32 }))
        {
            var path = Path.GetRelativePath(dir, found).Replace(Path.DirectorySeparatorChar, '/');
            if (!VendorReader.IsIgnored(path) && !VendorReader.IsQuotes(path) && skip?.Invoke(path) != true)
                paths.Add(path);
        }

        paths.Sort(StringComparer.Ordinal);
        var reader = new VendorReader(Profiles(dir, paths.FindAll(VendorProfile.IsProfile)));
        var files = paths.FindAll(path => !VendorProfile.IsProfile(path)).ConvertAll(path => new VendorFile(path, () => Open(dir, path)));
        var deliveries = ReadAll(reader, files);
        var draft = new MarketDraft();
        for (var at = 0; at < deliveries.Length; at++)
        {
            deliveries[at].Warnings.ForEach(warn);
            draft.Add(deliveries[at], at + 1);
        }

        return draft;
    }

    /// <summary>
    /// A file's header may tell its feed, so which files hold securities is known only once they are read. Any file that asked whose a code
    /// was before all of those were in is read again.
    /// </summary>
    private static Delivery[] ReadAll(VendorReader reader, List<VendorFile> files)
    {
        var deliveries = new Delivery?[files.Count];
        var early = new List<int>();
        for (var at = 0; at < files.Count; at++)
        {
            if (!reader.MayHoldSecurities(files[at].Path) || IsDecisions(files[at]))
                continue;
            var asked = false;
            deliveries[at] = reader.Read(files[at], new IdentifierMap(() =>
            {
                asked = true;
                return [];
            }));
            if (asked)
                early.Add(at);
        }

        // A securities file that is itself keyed by ticker must not find its own rows there.
        var firstReading = (Delivery?[])deliveries.Clone();
        var ids = new IdentifierMap(() => Securities(firstReading, except: -1));
        foreach (var at in early.FindAll(at => deliveries[at]!.Facts.Exists(fact => fact is SecurityRow)))
            firstReading[at] = deliveries[at] = reader.Read(files[at], new IdentifierMap(() => Securities(firstReading, except: at)));
        foreach (var at in early.FindAll(at => !deliveries[at]!.Facts.Exists(fact => fact is SecurityRow)))
            deliveries[at] = null;

        for (var at = 0; at < files.Count; at++)
            deliveries[at] ??= IsDecisions(files[at]) ? Decisions(files[at]) : reader.Read(files[at], ids);
        return deliveries!;
    }

    private static IEnumerable<SecurityRow> Securities(Delivery?[] deliveries, int except) =>
        deliveries.SelectMany((delivery, at) => at == except ? [] : delivery?.Facts.OfType<SecurityRow>().Select(row => row with { Source = at + 1 }) ?? []);

    private static bool IsDecisions(VendorFile file) => FileNames.IsUnder(file.Path, "decisions");

    private static Delivery Decisions(VendorFile file)
    {
        var delivery = new Delivery();
        delivery.Facts.AddRange(DecisionFile.Read(file));
        return delivery;
    }

    private static List<VendorProfile> Profiles(string dir, List<string> paths)
    {
        var profiles = new List<VendorProfile>();
        foreach (var path in paths)
        {
            using var stream = Open(dir, path);
            var bytes = new byte[Math.Min(stream.Length, 4L * (Limits.ProfileLength + 2))];
            stream.ReadExactly(bytes);
            var text = TextFile.Decode(path, bytes);

            // Index definitions are often kept beside their data.
            if (!text.Split('\n').Any(line => line.StartsWith("id:", StringComparison.Ordinal) || line.StartsWith("extends:", StringComparison.Ordinal)))
                profiles.Add(VendorProfile.Parse(path, text));
        }

        return profiles;
    }

    private static Stream Open(string dir, string path)
    {
        try
        {
            return new FileStream(Path.Combine(dir, path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 4096, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FileRefusedException(path, $"it cannot be opened ({error.Message.TrimEnd('.')}). Check that it is there and may be read.");
        }
    }
}
