using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.DailyFiles;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Levels;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Shows readers what an index has committed, and then empties its outbox. A crash part of the way only repeats the work.</summary>
internal sealed class Publisher(Services services)
{
    /// <summary>Returns how many published days it changed, and where it left the daily files.</summary>
    public async Task<(int Restated, DailyFileState? Files)> PublishAsync(
        IndexHistory history,
        string runId,
        CancellationToken cancellation
    )
    {
        var restated = history.Head.Outbox is null ? 0 : await LevelsAsync(history, cancellation);
        while (true)
        {
            var head = history.Head;
            var writer = head.Files?.Owed is null ? null : new FileWriter(services, history);
            var files = writer is null ? head.Files : await writer.WriteAsync(runId, cancellation);
            if (await history.TryCommitAsync(head with { Outbox = null, Files = files }, cancellation) is not null)
                return (restated, files);
            var now = await services.Store.Indices.UpdateAsync(history.Id, Settle, cancellation);
            if (writer?.Changed != true || now.Files!.Edition == files!.Edition || now.Outbox is not null)
                return (restated, now.Files);
            history = await IndexHistory.LoadAsync(services.Store, now.Catalog, history.Id, cancellation);
            if (history.Head.Outbox is not null)
                return (restated, history.Head.Files);

            IndexHead Settle(IndexHead now) =>
                now with
                {
                    Outbox = now.Sequence == head.Sequence ? null : now.Outbox,
                    Files =
                        writer is null ? now.Files
                        : now.Files!.Edition == files!.Edition ? files
                        : writer.Changed ? FileDebts.Overtaken(now, head.Files!)
                        : now.Files,
                };
        }
    }

    /// <summary>Makes the table say again what the record does. An entity that was edited is kept as a revision.</summary>
    public async Task RepairAsync(string id, string runId, CancellationToken cancellation)
    {
        await IndexHistory.LoadAsync(services.Store, id, cancellation);
        await services.Store.Indices.UpdateAsync(
            id,
            head =>
                head.Outbox is not null
                    ? head
                    : head with
                    {
                        Sequence = head.Sequence + 1,
                        Outbox = new Outbox(DateOnly.MinValue, runId, DateOnly.MaxValue),
                    },
            cancellation
        );
        await PublishAsync(await IndexHistory.LoadAsync(services.Store, id, cancellation), runId, cancellation);
    }

    private async Task<int> LevelsAsync(IndexHistory history, CancellationToken cancellation)
    {
        var (head, outbox, store) = (history.Head, history.Head.Outbox!, services.Store);
        var notice = outbox.Notice is null ? null : store.Objects.Get<Notice>(outbox.Notice);
        var days = history
            .Segments(outbox.From)
            .SelectMany(segment =>
                segment
                    .Days.Where(day => day.Date >= outbox.From)
                    .Select(day =>
                        PublishedDay.Of(store.Catalog.Definition(segment.Definition), day) with
                        {
                            RunId = outbox.RunId,
                            Sequence = head.Sequence,
                        }
                    )
            )
            .ToList();
        if (outbox.Revises is { } through)
            await store.Levels.ReviseAsync(
                history.Id,
                (outbox.From, through),
                days,
                head.Sequence,
                notice?.Cause ?? "The entity differed from the record.",
                services.Clock,
                cancellation
            );
        else
            await store.Levels.AddAsync(days, services.Clock, cancellation);
        if (notice is { Levels.Count: > 0 })
            await AnnounceAsync(history, notice, cancellation);
        services.Log.LogInformation(
            "{Verb} {Index} through {Date} in run {RunId}",
            notice is null ? "Published" : "Restated",
            history.Id,
            head.Through?.Iso(),
            outbox.RunId
        );
        return notice?.Levels.DistinctBy(level => level.Date).Count() ?? 0;
    }

    private async Task AnnounceAsync(IndexHistory history, Notice notice, CancellationToken cancellation)
    {
        var sheet = new Sheet("index", "date", "currency", "return", "old", "new", "cause", "file", "restated_at");
        foreach (var (date, series, old, made, decimals) in notice.Levels)
            sheet.Add(
                history.Id,
                date,
                series.Currency,
                series.Return,
                old?.Fixed(decimals),
                made?.Fixed(decimals),
                notice.Cause,
                string.Join("; ", notice.Files),
                notice.At
            );
        var name = FormattableString.Invariant(
            $"{history.Id}/{IndexFiles.Notices}{notice.At.UtcDateTime:yyyy-MM-dd}-restatement-{history.Head.Sequence}.csv"
        );
        await services.Store.Published.WriteAsync(name, sheet.ToCsv(), edition: 0, expected: false, cancellation);
    }
}
