using System.Globalization;
using System.Text;
using Azure.Data.Tables;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Files;

internal enum FileState
{
    Waiting,
    Taken,
    Refused,
}

/// <summary>One delivery of one vendor file, whose bytes are kept, and what became of it.</summary>
/// <param name="Hash">The SHA-256 of its bytes.</param>
/// <param name="Stamp">When it arrived, from <see cref="Stamps"/>. A later file corrects an earlier one, whichever is read first.</param>
internal sealed record Arrival(string Name, string Hash, long Size, long Stamp)
{
    public FileState State { get; init; }

    /// <summary>When its bytes were copied, which orders two deliveries of one name within a second.</summary>
    public DateTimeOffset KeptAt { get; init; }

    /// <summary>The number that its facts carry: the stamp, made unique.</summary>
    public long Source { get; init; }

    public long Rows { get; init; }

    /// <summary>The cause of a refusal, or else the warnings, one to a line.</summary>
    public string? Message { get; init; }

    public long? Line { get; init; }

    /// <summary>The number of the data version that took it in.</summary>
    public long? Version { get; init; }

    /// <summary>The run that first read it.</summary>
    public string? RunId { get; init; }

    public DateTimeOffset ArrivedAt() => Stamps.TimeOf(Stamp);

    /// <summary>Sorts oldest first, or newest first.</summary>
    public string Key(bool newestFirst = false) =>
        $"{Stamps.Key(Stamp, newestFirst)}-{ObjectStore.HashOf(Encoding.UTF8.GetBytes(Name + Hash))}";

    public TableEntity ToEntity(string partition, string key) =>
        new(partition, key)
        {
            [nameof(Name)] = Name,
            [nameof(Hash)] = Hash,
            [nameof(Size)] = Size,
            [nameof(Stamp)] = Stamp,
            [nameof(State)] = State.ToString(),
            [nameof(KeptAt)] = KeptAt,
            [nameof(Source)] = Source,
            [nameof(Rows)] = Rows,
            [nameof(Message)] = Tables.Clipped(Message),
            [nameof(Line)] = Line,
            [nameof(Version)] = Version,
            [nameof(RunId)] = RunId,
        };

    public static Arrival From(TableEntity row) =>
        new(row.GetString(nameof(Name)), row.GetString(nameof(Hash)), row.GetInt64(nameof(Size))!.Value, row.GetInt64(nameof(Stamp))!.Value)
        {
            State = Enum.Parse<FileState>(row.GetString(nameof(State))),
            KeptAt = row.GetDateTimeOffset(nameof(KeptAt))!.Value,
            Source = row.GetInt64(nameof(Source))!.Value,
            Rows = row.GetInt64(nameof(Rows))!.Value,
            Message = row.GetString(nameof(Message)),
            Line = row.GetInt64(nameof(Line)),
            Version = row.GetInt64(nameof(Version)),
            RunId = row.GetString(nameof(RunId)),
        };
}

/// <summary>A stamp is a millisecond and, in its low twenty bits, a place among the files that arrived together.</summary>
internal static class Stamps
{
    private const int PlaceBits = 20;

    public static long Of(DateTimeOffset time, int place = 0) => (time.ToUnixTimeMilliseconds() << PlaceBits) + place;

    /// <summary>Storage gives a blob's time to the second, so it counts as that second's last millisecond.</summary>
    public static long OfBlob(DateTimeOffset modified) =>
        Of(DateTimeOffset.FromUnixTimeSeconds(modified.ToUnixTimeSeconds()).AddMilliseconds(999));

    public static DateTimeOffset TimeOf(long stamp) => DateTimeOffset.FromUnixTimeMilliseconds(stamp >> PlaceBits);

    public static string Key(long stamp, bool newestFirst) =>
        (newestFirst ? long.MaxValue - stamp : stamp).ToString("D19", CultureInfo.InvariantCulture);
}
