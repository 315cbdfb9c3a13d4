using System.Text;
using Azure.Storage.Blobs.Models;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;
using ServerlessIndex.Storage.Levels;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>Shows readers what an index has committed, and then empties its outbox. A crash part of the way only repeats the work.</summary>
internal sealed class Publisher(Services services)
{
    /// <summary>Returns how many published days it changed.</summary>
    public async Task<int> PublishAsync(IndexHistory history, CancellationToken cancellation)
    {
        var (head, outbox, store) = (history.Head, history.Head.Outbox!, services.Store);
        var notice = outbox.Notice is null ? null : store.Objects.Get<Notice>(outbox.Notice);
        var days = history.Segments(outbox.From).SelectMany(segment => segment.Days.Where(day => day.Date >= outbox.From).Select(day =>
            PublishedDay.Of(store.Catalog.Definition(segment.Definition), day) with { RunId = outbox.RunId, Sequence = head.Sequence })).ToList();
        if (outbox.Revises is { } through)
            await store.Levels.ReviseAsync(history.Id, (outbox.From, through), days, head.Sequence, notice?.Cause ?? "", services.Clock, cancellation);
        else
            await store.Levels.AddAsync(days, services.Clock, cancellation);
        if (notice is { Levels.Count: > 0 })
            await AnnounceAsync(history, notice, cancellation);

        if (await history.TryCommitAsync(head with { Outbox = null }, cancellation) is null)
            await store.Indices.UpdateAsync(history.Id, now => now.Sequence == head.Sequence ? now with { Outbox = null } : now, cancellation);
        services.Log.LogInformation(
            "{Verb} {Index} through {Date} in run {RunId}", notice is null ? "Published" : "Restated", history.Id, head.Through?.Iso(), outbox.RunId);
        return notice?.Levels.DistinctBy(level => level.Date).Count() ?? 0;
    }

    private async Task AnnounceAsync(IndexHistory history, Notice notice, CancellationToken cancellation)
    {
        var sheet = new Sheet("index", "date", "currency", "return", "old", "new", "cause", "file", "restated_at");
        foreach (var (date, series, old, made, decimals) in notice.Levels)
            sheet.Add(history.Id, date, series.Currency, series.Return, old?.Fixed(decimals), made?.Fixed(decimals), notice.Cause, string.Join("; ", notice.Files), notice.At);
        using var text = new StringWriter();
        sheet.WriteCsv(text);
        var name = FormattableString.Invariant($"{history.Id}/notices/{notice.At.UtcDateTime:yyyy-MM-dd}-restatement-{history.Head.Sequence}.csv");
        await services.Store.Account.Published.GetBlobClient(name).UploadAsync(
            new BinaryData(Encoding.UTF8.GetBytes(text.ToString())),
            new BlobUploadOptions { HttpHeaders = new BlobHttpHeaders { ContentType = "text/csv; charset=utf-8" } },
            cancellation);
    }
}
