using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Files;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>Where every file and index stands, and what waits for a person.</summary>
internal sealed class StatusViews(Services services)
{
    /// <summary>Every defined index, in order of id.</summary>
    public async Task<IndexHistory[]> HistoriesAsync(CancellationToken cancellation)
    {
        var version = await services.Store.Catalog.VersionAsync(cancellation);
        var ids = services.Store.Catalog.Open(version).Indices.Keys.Order(StringComparer.Ordinal).ToArray();
        return await Several.ReadAsync(ids, (id, token) => IndexHistory.LoadAsync(services.Store, version, id, token), cancellation);
    }

    /// <returns>The sheets <c>files</c>, <c>indices</c>, <c>approvals</c>, <c>corrections</c> and <c>reviews</c>.</returns>
    /// <param name="files">How many of the latest files to list, besides those that wait or stand refused.</param>
    public async Task<Dossier> StatusAsync(string? index, int files, CancellationToken cancellation)
    {
        var histories = index is null
            ? await HistoriesAsync(cancellation)
            : [await IndexHistory.LoadAsync(services.Store, index, cancellation)];
        var indices = new Sheet("index", "status", "published_through", "next_date", "detail");
        var differing = new Sheet("index", "effective_date", "on_corrected_data");
        foreach (var (id, head) in histories.Select(history => (history.Id, history.Head)))
        {
            indices.Add(id, StateOf(head), head.Through, head.Status.Date, DetailOf(head));
            foreach (var review in head.Reviews.Where(review => review.WouldDiffer is not null))
                differing.Add(id, review.Dates.Effective, review.WouldDiffer);
        }

        return new Dossier
        {
            { "files", await FilesAsync(files, cancellation) },
            { "indices", indices },
            { "approvals", await ApprovalsAsync(histories, cancellation) },
            { "corrections", Corrections(histories) },
            { "reviews", differing },
        };
    }

    /// <summary>Newest first. Refused definitions follow the vendor files.</summary>
    public async Task<Sheet> FilesAsync(int latest, CancellationToken cancellation)
    {
        const int MostWaiting = 1000;
        var ledger = services.Store.Files;
        var (refused, waiting) = (await ledger.RefusedAsync(cancellation), await ledger.WaitingAsync(MostWaiting, cancellation));
        var sheet = new Sheet("file", "status", "arrived_at", "rows", "line", "detail");
        foreach (
            var file in (await ledger.HistoryAsync(latest, cancellation))
                .Concat(refused)
                .Concat(waiting)
                .DistinctBy(file => file.Key())
                .OrderByDescending(file => file.Stamp)
        )
        {
            var state =
                file.State == FileState.Taken ? "taken in"
                : file.State == FileState.Refused && !refused.Exists(standing => standing.Key() == file.Key()) ? "refused, since replaced"
                : Word(file.State);
            sheet.Add(file.Name, state, file.ArrivedAt(), file.State == FileState.Taken ? file.Rows : null, file.Line, file.Message);
        }

        foreach (
            var (name, file) in (await services.Store.Catalog.CurrentAsync(cancellation)).Files.Where(file => file.Value.Error is not null)
        )
            sheet.Add($"definitions/{name}", "refused", null, null, null, file.Error);
        return sheet;
    }

    /// <summary>The defined indices, and then the built-in ones that are not.</summary>
    public async Task<Sheet> IndicesAsync(CancellationToken cancellation)
    {
        var histories = await HistoriesAsync(cancellation);
        var others = new DefinitionLoader(_ => null)
            .Load(BuiltIns.Ids)
            .Select(loaded => loaded.Definition)
            .ExceptBy(histories.Select(history => history.Id), index => index.Id);
        var sheet = new Sheet("index", "name", "series", "base_date", "depends_on", "status", "published_through");
        foreach (
            var (index, head) in histories
                .Select(history => (history.Definition, (IndexHead?)history.Head))
                .Concat(others.Select(index => (index, (IndexHead?)null)))
        )
        {
            var series = string.Join(
                ' ',
                index.Series.Select(one => index.Tickers.TryGetValue(one, out var ticker) ? $"{one}={ticker}" : one.ToString())
            );
            sheet.Add(
                index.Id,
                index.Name,
                series,
                index.BaseDate,
                index.DependsOn,
                head is null ? "not defined" : Word(head.Status.Standing),
                head?.Through
            );
        }

        return sheet;
    }

    public static string StateOf(IndexHead head) =>
        head.Outbox is not null ? "publishing"
        : head.Status is { Standing: Standing.Waiting, Late: true } ? "late"
        : Word(head.Status.Standing);

    public static string Word<T>(T value)
        where T : Enum => value.ToString().ToLowerInvariant();

    private static string? DetailOf(IndexHead head) =>
        head.Files?.Problem is { } problem ? $"{head.Status.Message} Daily files are missing. {problem}".TrimStart() : head.Status.Message;

    private static Sheet Corrections(IEnumerable<IndexHistory> histories)
    {
        var sheet = new Sheet(
            "index",
            "correction",
            "status",
            "first_date",
            "days",
            "series",
            "points",
            "basis_points",
            "latest_points",
            "detail"
        );
        foreach (var history in histories)
        {
            foreach (var one in history.Head.Corrections.Where(correction => correction.State != CorrectionState.Immaterial))
            {
                var detail =
                    $"{one.Cause}{(one.Files.Count == 0 ? "" : $" ({string.Join(", ", one.Files)})")}. {string.Join(' ', one.Findings.Take(3))}".TrimEnd();
                sheet.Add(
                    history.Id,
                    one.Id,
                    one.State switch
                    {
                        CorrectionState.Pending => "pending",
                        CorrectionState.Stands => "stands",
                        _ => "to restate",
                    },
                    one.Impact?.First,
                    one.Impact?.Days,
                    one.Impact?.Series.ToString(),
                    one.Impact?.Points,
                    one.Impact?.BasisPoints,
                    one.Impact?.LatestPoints,
                    one.Ruling is { } ruling
                        ? $"{detail} {ruling.Author}, {Sheet.TextOf(ruling.At)}: {ruling.Reason}"
                        : $"{detail} Settle it with: sindex restate|stand {history.Id} --correction {one.Id} --reason \"...\""
                );
            }
        }

        return sheet;
    }

    private async Task<Sheet> ApprovalsAsync(IndexHistory[] histories, CancellationToken cancellation)
    {
        var market = await services.Store.Market.CurrentAsync(cancellation);
        var sheet = new Sheet("index", "effective_date", "status", "detail");
        foreach (var history in histories)
        {
            foreach (var review in history.Head.Reviews.Where(review => !review.Applied))
            {
                var (index, effective) = (services.Store.Catalog.Definition(review.Definition), review.Dates.Effective);
                if (index.Publication.ReviewsNeedApproval && Approvals.AreMissing(index, market.Data, history.Open(review)))
                    sheet.Add(
                        history.Id,
                        effective,
                        history.Head.Through >= effective ? "overdue" : "awaited",
                        $"sindex approve {history.Id} --effective {effective.Iso()}"
                    );
            }
        }

        return sheet;
    }
}
