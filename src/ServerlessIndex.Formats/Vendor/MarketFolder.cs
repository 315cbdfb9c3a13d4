using System.Runtime.ExceptionServices;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>A folder of vendor files as one version of the market data. A later path, in ordinal order, corrects an earlier one.</summary>
internal static class MarketFolder
{
    private const int MostThreads = 8;

    /// <param name="skip">Given a path relative to the folder, with forward slashes.</param>
    /// <exception cref="IndexException">There is no such folder, or a file in it is refused.</exception>
    public static MarketDraft Load(string dir, Action<string> warn, Func<string, bool>? skip = null)
    {
        if (!Directory.Exists(dir))
            throw new IndexException($"{dir}: there is no such folder. Give the folder that holds the vendor files.");
        var paths = new List<string>();
        var everywhere = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            IgnoreInaccessible = false,
            MaxRecursionDepth = 32,
        };
        foreach (var found in Directory.EnumerateFiles(dir, "*", everywhere))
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

    /// <summary>Files are read side by side. One that needs to know whose a ticker is waits for the securities.</summary>
    private static Delivery[] ReadAll(VendorReader reader, List<VendorFile> files)
    {
        var first = new Lazy<Delivery?[]>(() => ReadSecurities(reader, files));
        var ids = new IdentifierMap(() => first.Value.SelectMany((delivery, at) => SecuritiesFirst.Rows(delivery, at + 1)));
        var deliveries = new Delivery[files.Count];
        var failures = new ExceptionDispatchInfo?[files.Count];
        var next = -1;
        var others = new Task[Math.Min(Environment.ProcessorCount, MostThreads) - 1];
        for (var thread = 0; thread < others.Length; thread++)
        {
            others[thread] = Task.Factory.StartNew(
                () => Work(securities: false),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }

        Work(securities: true);
        Task.WaitAll(others);

        // The first bad file by path is the one reported, whichever thread got there first.
        Array.Find(failures, failure => failure is not null)?.Throw();
        return deliveries;

        void Work(bool securities)
        {
            for (var at = 0; securities && at < files.Count; at++)
            {
                if (MayHoldSecurities(reader, files[at]))
                    Read(at);
            }

            for (int at; (at = Interlocked.Increment(ref next)) < files.Count;)
            {
                if (!MayHoldSecurities(reader, files[at]))
                    Read(at);
            }
        }

        void Read(int at)
        {
            try
            {
                var file = files[at];
                var early = MayHoldSecurities(reader, file) ? first.Value[at] : null;
                deliveries[at] = early ?? (IsDecisions(file) ? Decisions(file) : reader.Read(file, ids));
            }
            catch (Exception error)
            {
                failures[at] = ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    /// <summary>Null for a file that is still to be read.</summary>
    private static Delivery?[] ReadSecurities(VendorReader reader, List<VendorFile> files)
    {
        var deliveries = new Delivery?[files.Count];
        SecuritiesFirst.Read(
            Enumerable.Range(0, files.Count).Where(at => MayHoldSecurities(reader, files[at])),
            source: at => at + 1,
            known: () => [],
            read: (at, ids) => reader.Read(files[at], ids),
            take: (at, delivery) => deliveries[at] = delivery
        );
        return deliveries;
    }

    private static bool MayHoldSecurities(VendorReader reader, VendorFile file) =>
        reader.MayHoldSecurities(file.Path) && !IsDecisions(file);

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
            if (Definitions.DefinitionLoader.IsVendorProfile(path, bytes))
                profiles.Add(VendorProfile.Parse(path, text));
        }

        return profiles;
    }

    private static Stream Open(string dir, string path)
    {
        try
        {
            return new FileStream(
                Path.Combine(dir, path),
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite,
                bufferSize: 4096,
                FileOptions.SequentialScan
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FileRefusedException(
                path,
                $"it cannot be opened ({error.Message.TrimEnd('.')}). Check that it is there and may be read."
            );
        }
    }
}
