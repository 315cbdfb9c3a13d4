using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.DailyFiles;

/// <summary>Notes in a head, before it is committed, which days' files it calls for. A crash then cannot lose them.</summary>
internal static class FileDebts
{
    /// <summary>A catch-up writes the files of the days that are at most this far before the end of its data.</summary>
    public const int RecentDays = 6;

    /// <param name="history">With the head that is about to be committed.</param>
    /// <param name="limit">The last day that the run may publish.</param>
    /// <param name="resting">Whether the run has no more to do for this index.</param>
    public static IndexHead Note(IndexHistory history, DateOnly limit, bool resting)
    {
        var (head, before) = (history.Head, history.Head.Files);
        var basis = BasisOf(history);
        if (basis == before?.Basis || (head.Through ?? head.Outbox?.From) is not { } through)
            return head;
        var recent = Earliest(history.Store.Market.Open(head.Data).LastPriceDate, limit)!.Value.AddDays(-RecentDays);
        var revised = head.Outbox is { Revises: not null } outbox ? outbox.From : default(DateOnly?);
        if (!resting && through < recent && (revised is null || before is null))
            return head;
        var owed = Earliest(head.Outbox?.From < recent ? recent : head.Outbox?.From, through, before?.Owed, before?.Provisional);
        return head with
        {
            Files = new DailyFileState((before?.Edition ?? 0) + 1, basis)
            {
                Owed = owed,
                Suspect = Earliest(revised, before?.Suspect, before?.Owed),
                Provisional = resting ? null : owed,
                Written = before?.Written ?? new SortedDictionary<string, string>(),
            },
        };
    }

    /// <summary>
    /// A writer that a later edition has overtaken may have brought back a file that the later one deleted, or changed one that it had
    /// no need to write. One more edition goes over those days.
    /// </summary>
    public static DailyFileState Overtaken(IndexHead head, DailyFileState written)
    {
        var (now, from) = (head.Files!, Earliest(written.Owed, written.Suspect));
        return now with
        {
            Edition = now.Edition + 1,
            Owed = Earliest(now.Owed, head.Through) ?? from,
            Suspect = Earliest(now.Suspect, now.Owed, from),
        };
    }

    public static DateOnly? Earliest(params DateOnly?[] days) => days.Min();

    private static string BasisOf(IndexHistory history)
    {
        var head = history.Head;
        var ahead = history.Definition.Derivation is not null
            ? []
            : head
                .Reviews.Where(review => !review.Applied)
                .Select(review => review.Fixed ?? review.Selected)
                .Append(head.Data)
                .Append(history.NextVersion.Hash);
        return ObjectStore.HashOf(StoredJson.Plain(new object[] { head.Sequence, ahead.ToArray() }));
    }
}
