using Azure;
using Azure.Data.Tables;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Storage.Levels;

/// <summary>
/// The <c>levels</c> table, and the <c>revisions</c> table that keeps what it once said. Every write may be repeated, or made by two
/// workers at once, with the same result.
/// </summary>
internal sealed class LevelTable(TableClient levels, TableClient revisions)
{
    /// <summary>In order of date.</summary>
    public IAsyncEnumerable<PublishedDay> ReadAsync(
        string index,
        DateOnly? from,
        DateOnly? to,
        CancellationToken cancellation,
        int? pageSize = null
    ) => Range(levels, index, from, to, cancellation, pageSize).Select(PublishedDay.From);

    /// <summary>The revisions that have been replaced or withdrawn, by date and then by number.</summary>
    public IAsyncEnumerable<PublishedDay> ReplacedAsync(string index, DateOnly? from, DateOnly? to, CancellationToken cancellation) =>
        Range(revisions, index, from, to, cancellation).Select(PublishedDay.From);

    /// <summary>What a reader of the table saw at a time.</summary>
    public async Task<List<PublishedDay>> AsOfAsync(
        string index,
        DateOnly? from,
        DateOnly? to,
        DateTimeOffset time,
        CancellationToken cancellation
    )
    {
        var current = await ReadAsync(index, from, to, cancellation).ToDictionaryAsync(day => day.Date, cancellationToken: cancellation);
        var replaced = await ReplacedAsync(index, from, to, cancellation).ToListAsync(cancellation);
        return
        [
            .. replaced
                .Concat(current.Values)
                .Where(day => day.PublishedAt <= time)
                .GroupBy(day => day.Date, (_, alike) => alike.Last())
                .Where(day => !(day.ReplacedAt <= time))
                .OrderBy(day => day.Date),
        ];
    }

    /// <summary>Publishes days for the first time, in order, so that a reader never finds a gap.</summary>
    public async Task AddAsync(IEnumerable<PublishedDay> days, TimeProvider clock, CancellationToken cancellation)
    {
        foreach (var batch in days.Chunk(Tables.BatchSize))
        {
            var missing = batch;
            while (missing.Length > 0 && !await TryAddAsync(missing, clock.GetUtcNow(), cancellation))
            {
                var there = await ReadAsync(batch[0].Index, batch[0].Date, batch[^1].Date, cancellation)
                    .Select(day => day.Date)
                    .ToHashSetAsync(cancellationToken: cancellation);
                missing = Array.FindAll(batch, day => !there.Contains(day.Date));
            }
        }
    }

    /// <summary>Makes a stretch of the table say what <paramref name="days"/> do. A day that they lack is withdrawn.</summary>
    public async Task ReviseAsync(
        string index,
        (DateOnly From, DateOnly To) stretch,
        IReadOnlyList<PublishedDay> days,
        long sequence,
        string cause,
        TimeProvider clock,
        CancellationToken cancellation
    )
    {
        var wanted = days.ToDictionary(day => day.Date);
        var rows = await Range(levels, index, stretch.From, stretch.To, cancellation)
            .ToDictionaryAsync(row => PublishedDay.From(row).Date, cancellationToken: cancellation);
        foreach (var date in rows.Keys.Union(wanted.Keys).Order())
        {
            var row = rows.GetValueOrDefault(date);
            while (!await TryReviseAsync(row, wanted.GetValueOrDefault(date), sequence, cause, clock.GetUtcNow(), cancellation))
                row = await levels.FindAsync(index, date.Iso(), cancellation);
        }
    }

    private static IAsyncEnumerable<TableEntity> Range(
        TableClient table,
        string index,
        DateOnly? from,
        DateOnly? to,
        CancellationToken cancellation,
        int? pageSize = null
    ) => table.RangeAsync(index, (from ?? DateOnly.MinValue).Iso(), (to ?? DateOnly.MaxValue).Iso() + "~", cancellation, pageSize);

    private async Task<bool> TryAddAsync(PublishedDay[] days, DateTimeOffset now, CancellationToken cancellation)
    {
        var rows = Array.ConvertAll(days, day => (day with { PublishedAt = now }).ToEntity(day.Date.Iso()));
        try
        {
            if (rows is [var only])
                await levels.AddEntityAsync(only, cancellation);
            else
                await levels.SubmitTransactionAsync(
                    rows.Select(row => new TableTransactionAction(TableTransactionActionType.Add, row)),
                    cancellation
                );
            return true;
        }
        catch (RequestFailedException error) when (error.Status == 409)
        {
            return false;
        }
    }

    private async Task<bool> TryReviseAsync(
        TableEntity? row,
        PublishedDay? wanted,
        long sequence,
        string cause,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        if (row is null)
        {
            return wanted is null
                || await TryAddAsync(
                    [
                        wanted with
                        {
                            Revision =
                                1 + await ReplacedAsync(wanted.Index, wanted.Date, wanted.Date, cancellation).CountAsync(cancellation),
                        },
                    ],
                    now,
                    cancellation
                );
        }

        var held = PublishedDay.From(row);
        var sameLevels = wanted?.SameLevels(held) == true;
        if (held.Sequence >= sequence || (sameLevels && wanted!.SameDivisors(held) && Tables.Clipped(wanted.Warnings) == held.Warnings))
            return true;
        try
        {
            // Kept before it is replaced, so that a crash in between loses nothing.
            if (!sameLevels)
                await revisions.UpsertAsync(
                    [
                        (held with { ReplacedAt = now, Cause = cause }).ToEntity(
                            FormattableString.Invariant($"{row.RowKey}_{held.Revision:D6}")
                        ),
                    ],
                    cancellation
                );
            var next =
                sameLevels ? held with { Levels = wanted!.Levels, Warnings = wanted.Warnings, Sequence = sequence }
                : wanted is null ? null
                : wanted with { Revision = held.Revision + 1, PublishedAt = now };
            await (
                next is null
                    ? levels.DeleteEntityAsync(row.PartitionKey, row.RowKey, row.ETag, cancellation)
                    : levels.UpdateEntityAsync(next.ToEntity(row.RowKey), row.ETag, TableUpdateMode.Replace, cancellation)
            );
            return true;
        }
        catch (RequestFailedException error) when (error.Status is 404 or 412)
        {
            return false;
        }
    }
}
