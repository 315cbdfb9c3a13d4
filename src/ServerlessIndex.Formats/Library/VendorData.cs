using System.Collections.Concurrent;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex;

/// <summary>Market data in memory. It does not change, and any number of back-tests and threads may share it.</summary>
public sealed class VendorData
{
    private VendorData(MarketData market, IReadOnlyList<string> warnings) => (Market, Warnings) = (market, warnings);

    /// <summary>What was assumed or skipped in reading the files.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal MarketData Market { get; }

    /// <summary>Reads every vendor file in a folder and the folders within it.</summary>
    /// <exception cref="IndexException">There is no such folder, or a file in it is refused.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static VendorData Load(string folder)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        var warnings = new ConcurrentQueue<string>();
        return new VendorData(new MarketData(MarketFolder.Load(folder, warnings.Enqueue)), [.. warnings]);
    }
}
