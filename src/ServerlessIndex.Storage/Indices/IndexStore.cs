using Azure;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Indices;

/// <summary>Each index's head, and the chain of segments behind it.</summary>
internal sealed class IndexStore(Documents documents, ObjectStore objects)
{
    private const int MostRecent = 40;
    private const int KeptRecent = 8;

    public async Task<(IndexHead Head, ETag? Tag)> HeadAsync(string index, CancellationToken cancellation)
    {
        var (head, tag) = await documents.ReadAsync<IndexHead>(NameOf(index), cancellation);
        return (head ?? new IndexHead(), tag);
    }

    public Task<ETag?> TryReplaceAsync(string index, IndexHead head, ETag? read, CancellationToken cancellation) =>
        documents.TryWriteAsync(NameOf(index), head, read, cancellation);

    /// <param name="change">May be given its own result, and must then leave it as it is.</param>
    public Task<IndexHead> UpdateAsync(string index, Func<IndexHead, IndexHead> change, CancellationToken cancellation) =>
        documents.UpdateAsync<IndexHead>(NameOf(index), head => Task.FromResult(change(head ?? new IndexHead())), cancellation);

    public Segment Open(SegmentRef segment) => objects.Get<Segment>(segment.Hash);

    /// <summary>Newest first. Older pages are fetched only if the caller reads that far.</summary>
    public IEnumerable<SegmentRef> Back(IndexHead head)
    {
        for (var page = new ArchivePage(head.Recent, head.Archive); ; page = objects.Get<ArchivePage>(page.Previous))
        {
            foreach (var segment in page.Segments.Reverse())
                yield return segment;
            if (page.Previous is null)
                yield break;
        }
    }

    /// <summary>Writes segments, and returns a head in which they replace every segment that ends after a day.</summary>
    public async Task<IndexHead> SpliceAsync(
        IndexHead head,
        DateOnly? keepThrough,
        IEnumerable<Segment> segments,
        CancellationToken cancellation
    )
    {
        var (recent, archive) = (head.Recent.ToList(), head.Archive);
        while (true)
        {
            recent.RemoveAll(segment => !(segment.Last <= keepThrough));
            if (recent.Count > 0 || archive is null)
                break;
            var page = objects.Get<ArchivePage>(archive);
            (recent, archive) = ([.. page.Segments], page.Previous);
        }

        foreach (var segment in segments)
            recent.Add(new SegmentRef(segment.Days[0].Date, segment.End.Date, await objects.PutAsync(segment, cancellation)));
        if (recent.Count > MostRecent)
            (recent, archive) = (
                recent[^KeptRecent..],
                await objects.PutAsync(new ArchivePage(recent[..^KeptRecent], archive), cancellation)
            );
        return head with { Recent = recent, Archive = archive };
    }

    private static string NameOf(string index) => $"indices/{Uri.EscapeDataString(index)}";
}
