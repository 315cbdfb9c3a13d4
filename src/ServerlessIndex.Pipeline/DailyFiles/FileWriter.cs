using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage;
using ServerlessIndex.Storage.Blobs;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.DailyFiles;

/// <summary>Brings the <c>published</c> container up to one committed head.</summary>
internal sealed class FileWriter(Services services, IndexHistory history)
{
    // An evening's four files, and the opening of the day before.
    private const int WritesAtOnce = 5;
    private readonly DailyFileState debt = history.Head.Files!;
    private readonly ConcurrentDictionary<FileKey, string> made = [];

    /// <summary>Whether it has written or deleted anything, or may have.</summary>
    public bool Changed { get; private set; }

    /// <summary>
    /// Returns the state to commit. No fault here may keep a level from being published, so each is recorded in place of being thrown.
    /// Unless the data is at fault for single files, they stay owed.
    /// </summary>
    public async Task<DailyFileState> WriteAsync(string runId, CancellationToken cancellation)
    {
        var after = debt with { Owed = null, Suspect = null, Interrupted = false };
        try
        {
            var problems = await ReplaceAsync(cancellation);
            after = after with { Written = Remembered(), Problem = problems is [.., var last] ? RunReport.Short(last) : null };
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            after = debt with
            {
                Suspect = FileDebts.Earliest(debt.Suspect, debt.Owed),
                Problem = RunReport.Short(Account.Describe(error)),
                Interrupted = Account.IsOutage(error),
            };
            Changed = true;
        }

        // The deployment's alert matches the first two words.
        if (after.Problem is not null)
            services.Log.LogWarning(
                "Files missing: {Index} on {Date} in run {RunId}. {Reason}",
                history.Id,
                history.Head.Through?.Iso(),
                runId,
                after.Problem
            );
        return after;
    }

    private async Task<List<string>> ReplaceAsync(CancellationToken cancellation)
    {
        var (container, maker, known) = (services.Store.Published, new FileMaker(history), await KnownAsync(cancellation));
        var days = known.Keys.Select(key => key.Day).OfType<DateOnly>().ToHashSet();
        var from = FileDebts.Earliest([debt.Owed, .. days.Where(day => day >= debt.Suspect).Cast<DateOnly?>()])!.Value;

        // The day before the first suspect one may have files though that one has none.
        if (
            debt.Suspect is { } suspect
            && suspect < from
            && days.Any(day => day < suspect && day >= suspect.AddDays(-FileDebts.RecentDays))
        )
            from = suspect;
        var wanted = maker
            .Make(from, DateOnly.MaxValue, openingBefore: days.Any(day => day < from))
            .Where(file =>
                !((file.Key.Day ?? file.Key.Effective) < debt.Owed)
                || (file.Key.Day is { } day ? days.Contains(day) : known.ContainsKey(file.Key))
            );
        await Parallel.ForEachAsync(wanted, new ParallelOptions { MaxDegreeOfParallelism = WritesAtOnce }, async (file, _) =>
        {
            var (key, bytes) = (file.Key, file.Sheet.ToCsv());
            if (
                (made[key] = ObjectStore.HashOf(bytes)) != known.GetValueOrDefault(key)
                && await container.WriteAsync(key.PathIn(history.Id), bytes, debt.Edition, known.ContainsKey(key), cancellation)
            )
                Changed = true;
        });

        foreach (
            var key in known.Keys.Where(key =>
                !made.ContainsKey(key)
                && (key.Day >= from || (key.Day is null && (key.Restricted || key.Effective >= history.Head.Through)))
            )
        )
            Changed |= await container.DeleteAsync(key.PathIn(history.Id), debt.Edition, cancellation);
        return maker.Problems;
    }

    /// <summary>The files that there are, with their hashes where those can be trusted. Only a restatement or a failure needs a listing.</summary>
    private async Task<Dictionary<FileKey, string>> KnownAsync(CancellationToken cancellation)
    {
        var known = debt.Written.ToDictionary(
            file => FileKey.Parse(history.Id, file.Key)!.Value,
            file => debt.Suspect is null ? file.Value : ""
        );
        if (debt.Suspect is not { } suspect)
            return known;
        var first = (suspect > history.Definition.BaseDate ? suspect : history.Definition.BaseDate).AddDays(-FileDebts.RecentDays);
        var years = Enumerable
            .Range(first.Year, Math.Max(0, (history.Head.Furthest ?? first).Year - first.Year + 1))
            .Select(year => FormattableString.Invariant($"{year}-"));
        foreach (
            var prefix in years
                .Append(FileKey.Announcements)
                .SelectMany(part => new[] { FileKey.Folder(history.Id, false) + part, FileKey.Folder(history.Id, true) + part })
        )
        {
            await foreach (var blob in services.Store.Published.ListAsync(prefix, cancellation))
            {
                if (FileKey.Parse(history.Id, blob.Name) is { } key && (key.Day ?? key.Effective) >= first)
                    known[key] = "";
            }
        }

        return known;
    }

    private SortedDictionary<string, string> Remembered()
    {
        var from = debt.Provisional ?? history.Head.Through;
        var kept = made.Where(file => (file.Key.Day ?? file.Key.Effective) >= from || file.Key is { Day: null, Restricted: true });
        return new SortedDictionary<string, string>(
            kept.ToDictionary(file => file.Key.PathIn(history.Id), file => file.Value),
            StringComparer.Ordinal
        );
    }
}
