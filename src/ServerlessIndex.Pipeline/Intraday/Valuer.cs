using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Intraday;

/// <summary>Values the indices that are in their hours. A host keeps one, so that each opening basket is worked out once.</summary>
internal sealed class Valuer(Services services)
{
    public const string Setting = "SINDEX_INTRADAY";

    private readonly ConcurrentDictionary<string, Known> known = new();

    /// <param name="settings">Gives a setting's value by its name.</param>
    public static bool IsOn(Func<string, string?> settings) =>
        settings(Setting)?.Trim().ToLowerInvariant() is "true" or "1" or "on" or "yes";

    /// <summary>The basket for the day after the latest published one. It is the one in that day's opening file.</summary>
    public static LiveBasket BasketOf(IndexHistory history)
    {
        if (history.Store.Catalog.Definition(history.NextVersion.Hash).Intraday is null)
            throw new IndexException(
                $"{history.Id} has no intraday values. Give its definition an \"intraday\" section, with from, to and timeZone."
            );
        if (history.Head.Through is null)
            throw new IndexException($"{history.Id} has no published day yet, so it has no opening basket.");
        var opening = new Projection(history, history.Store.Market.Open(history.Head.Data).Data).Settled()
            ?? throw new IndexException($"The review of {history.Id} that takes effect tonight is not yet fixed or approved.");
        return opening.Findings.FirstOrDefault(finding => finding.Kind == FindingKind.Implausible) is { } doubt
            ? throw new IndexException(doubt.Message)
            : new LiveBasket(opening.Index, opening.Market, opening.Day, opening.State, opening.Evening);
    }

    /// <summary>What live valuation would have made of a day's quotes, had each arrived at its own time. It stores nothing.</summary>
    public static IntradayDay? Replay(LiveBasket basket, IEnumerable<LiveQuote> quotes)
    {
        var (hours, book, day) = (basket.Hours, QuoteBook.Empty, default(IntradayDay));
        foreach (
            var period in quotes
                .Where(quote => quote.Time <= hours.End)
                .GroupBy(quote => FirstValueWith(quote.Time))
                .OrderBy(period => period.Key)
        )
        {
            if (basket.Value(book = book.With(period), period.Key) is { } value)
                day = day is null ? value : day.Then(value, hours) ?? day;
        }

        return day;

        DateTimeOffset FirstValueWith(DateTimeOffset time)
        {
            var next = hours.Start + (hours.Every * Math.Max(0, Math.Ceiling((time - hours.Start) / hours.Every)));
            return next < hours.End ? next : hours.End;
        }
    }

    /// <summary>May be called more often than any index's cadence. Returns how many indices got a new value.</summary>
    public async Task<int> TickAsync(CancellationToken cancellation)
    {
        var (store, now, written) = (services.Store, services.Clock.GetUtcNow(), 0);
        await store.ReadyAsync(cancellation);
        var catalog = await store.Catalog.VersionAsync(cancellation);
        var due = store
            .Catalog.Open(catalog)
            .Indices.Select(index => Due(index.Key, index.Value, now))
            .OfType<(IndexDefinition Index, Hours Hours)>()
            .ToList();
        var book = due.Count == 0 ? QuoteBook.Empty : await new Quotes(services).BookAsync(cancellation);
        await Parallel.ForEachAsync(
            due,
            new ParallelOptions { MaxDegreeOfParallelism = 8, CancellationToken = cancellation },
            async (one, token) =>
            {
                if (book.Quotes.Count > 0 && await ValueAsync(catalog, one.Index, one.Hours, book, now, token))
                    Interlocked.Increment(ref written);
            }
        );
        return written;
    }

    private (IndexDefinition, Hours)? Due(string id, CatalogEntry entry, DateTimeOffset now)
    {
        foreach (var (at, version) in entry.Versions.Index())
        {
            if (
                services.Store.Catalog.Definition(version.Hash) is { Intraday: { } rules } index
                && Hours.At(rules, now) is { } hours
                && version.From <= hours.Day
                && !(entry.Versions.ElementAtOrDefault(at + 1)?.From <= hours.Day)
            )
            {
                return
                    known.GetValueOrDefault(id)?.Tried is { } tried
                    && tried >= hours.Start
                    && now < hours.End
                    && hours.PeriodOf(tried) == hours.PeriodOf(now)
                    ? null
                    : (index, hours);
            }
        }

        return null;
    }

    private async Task<bool> ValueAsync(
        string? catalog,
        IndexDefinition index,
        Hours hours,
        QuoteBook book,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var before = known.GetValueOrDefault(index.Id);
        var after = new Known(null, null, now, null);
        try
        {
            var history = await IndexHistory.LoadAsync(services.Store, catalog, index.Id, cancellation);
            after = after with { Basis = $"{history.Tag} {history.NextVersion.Hash}" };
            after = after with { Basket = after.Basis == before?.Basis ? before.Basket : BasketOf(history) };
            if (after.Basket is null)
                after = after with { Problem = before!.Problem };
            else if (after.Basket.Hours.Day < hours.Day)
                throw new IndexException($"It has not published {after.Basket.Hours.Day.Iso()}, so the opening basket is not known.");
            return after.Basket?.Hours.Day == hours.Day
                && after.Basket.Value(book, now) is { } value
                && await services.Store.Intraday.AddAsync(value, hours, index.Precision.Level, cancellation);
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            if ((after = after with { Problem = error.Message }).Problem != before?.Problem)
                services.Log.LogWarning("No intraday value: {Index} on {Date}. {Reason}", index.Id, hours.Day.Iso(), error.Message);
            return false;
        }
        finally
        {
            // A basket that storage failed to give is tried again.
            known[index.Id] = after is { Basket: null, Problem: null } ? after with { Basis = null } : after;
        }
    }

    /// <param name="Basis">The head and the definition that the basket was worked out from.</param>
    /// <param name="Problem">The last one logged, which is not logged again.</param>
    private sealed record Known(string? Basis, LiveBasket? Basket, DateTimeOffset Tried, string? Problem);
}
