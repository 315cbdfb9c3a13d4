using Azure;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Pipeline.Corrections;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.History;

/// <summary>A segment, and the close before it. The first has none.</summary>
internal readonly record struct Stretch(Segment Segment, IndexState? Start);

/// <summary>An index's record as it stood at one moment. What lies behind the head is fetched as it is needed.</summary>
/// <param name="Source">The parent or the underlying.</param>
internal sealed record IndexHistory(Store Store, string Id, CatalogEntry Entry, IndexHead Head, ETag? Tag, IndexHistory? Source)
{
    /// <summary>The latest version, which may not have taken effect yet.</summary>
    public IndexDefinition Definition => Store.Catalog.Definition(Entry.Versions[^1].Hash);

    public Segment? Last => Head.Recent is [.., var last] ? Store.Indices.Open(last) : null;

    /// <summary>The version for the day after the latest published one.</summary>
    public DefinitionVersion NextVersion => Entry.VersionOn(Head.Through?.AddDays(1) ?? DateOnly.MinValue);

    public static async Task<IndexHistory> LoadAsync(Store store, string id, CancellationToken cancellation) =>
        await LoadAsync(store, await store.Catalog.VersionAsync(cancellation), id, cancellation);

    /// <param name="catalog">A version of the catalog. A later one is used if the index has already been run under it.</param>
    public static async Task<IndexHistory> LoadAsync(Store store, string? catalog, string id, CancellationToken cancellation)
    {
        var defined = store.Catalog.Open(catalog);
        if (!defined.Indices.ContainsKey(id))
            throw Unknown(defined, id);
        var (head, tag) = await store.Indices.HeadAsync(id, cancellation);
        if (head.Catalog != catalog && store.Catalog.Open(head.Catalog).Number > defined.Number)
            catalog = head.Catalog;
        var entry = store.Catalog.Open(catalog).Indices[id];
        var source = entry.DependsOn is null ? null : await LoadAsync(store, catalog, entry.DependsOn, cancellation);
        return new IndexHistory(store, id, entry, head with { Catalog = catalog }, tag, source);
    }

    public static NotFoundException Unknown(Catalog catalog, string id) =>
        new(
            $"No index is defined as \"{Spelling.Short(id)}\". "
                + (
                    BuiltIns.Ids.Contains(id) ? $"Define it first: sindex define {id}"
                    : Spelling.Nearest(id, [.. catalog.Indices.Keys]) is { } nearest ? $"Did you mean \"{nearest}\"?"
                    : "\"sindex indices\" lists them, and \"sindex define\" adds one."
                )
        );

    /// <summary>The segments that end on or after a day, oldest first.</summary>
    public IEnumerable<Stretch> Stretches(DateOnly from)
    {
        var (wanted, before) = (new Stack<SegmentRef>(), default(SegmentRef));
        foreach (var segment in Store.Indices.Back(Head))
        {
            if (segment.Last < from)
            {
                before = segment;
                break;
            }

            wanted.Push(segment);
        }

        var start = before is null || wanted.Count == 0 ? null : Store.Indices.Open(before).End;
        foreach (var segment in wanted.Select(Store.Indices.Open))
        {
            yield return new Stretch(segment, start);
            start = segment.End;
        }
    }

    /// <summary>The segments that end on or after a day, oldest first, without their starts.</summary>
    public IEnumerable<Segment> Segments(DateOnly from) =>
        Store.Indices.Back(Head).TakeWhile(segment => segment.Last >= from).Reverse().Select(Store.Indices.Open);

    /// <summary>The days from one on, in order.</summary>
    public IEnumerable<Day> Days(DateOnly from) => Segments(from).SelectMany(segment => segment.Days).Where(day => day.Date >= from);

    /// <summary>Latest first.</summary>
    public IEnumerable<Day> DaysBack() => Store.Indices.Back(Head).SelectMany(segment => Store.Indices.Open(segment).Days.Reverse());

    /// <summary>Published days with their baskets, calculated again from the inputs that each was published from.</summary>
    public IEnumerable<DayDetail> Details(DateOnly from, DateOnly to) =>
        Stretches(from)
            .TakeWhile(stretch => stretch.Segment.Days[0].Date <= to)
            .SelectMany(stretch => Replay(stretch, to))
            .Where(detail => detail.Day.Date >= from);

    /// <summary>One published day with its baskets: the latest, if none is named.</summary>
    public DayDetail Detail(DateOnly? date)
    {
        var day = date ?? Head.Through ?? throw new NotFoundException($"{Id} has no published day yet. {Head.Status.Message}");
        return Details(day, day).FirstOrDefault()
            ?? throw new NotFoundException(
                $"{Id} has no level on {day.Iso()}. "
                    + (
                        DaysBack().FirstOrDefault(earlier => earlier.Date < day) is { } before
                            ? $"The last one before it is on {before.Date.Iso()}."
                            : $"It starts on {Definition.BaseDate.Iso()}."
                    )
            );
    }

    public IEnumerable<DayDetail> Replay(Stretch stretch, DateOnly through)
    {
        var (segment, index) = (stretch.Segment, Store.Catalog.Definition(stretch.Segment.Definition));
        var inputs = new StoredInputs(this, due => segment.Reviews.GetValueOrDefault(due.Dates.Effective), segment.ParentHeld.Contains);
        return Calculations.Details(
            index,
            MarketOf(segment).For(index),
            inputs,
            stretch.Start,
            through < segment.End.Date ? through : segment.End.Date
        );
    }

    public MarketData MarketOf(Segment segment) => RevertedSource.Of(Store.Market, segment.Data, segment.Withheld);

    public ReviewRef? ReviewOn(DateOnly effective) => Head.Reviews.FirstOrDefault(review => review.Dates.Effective == effective);

    /// <summary>A review as far as it has got.</summary>
    public Review Open(ReviewRef review) => Store.Objects.Get<Review>(review.Fixed ?? review.Selected);

    /// <summary>Returns null if the head has changed since it was read.</summary>
    public async Task<IndexHistory?> TryCommitAsync(IndexHead head, CancellationToken cancellation) =>
        await Store.Indices.TryReplaceAsync(Id, head, Tag, cancellation) is { } tag ? this with { Head = head, Tag = tag } : null;
}
