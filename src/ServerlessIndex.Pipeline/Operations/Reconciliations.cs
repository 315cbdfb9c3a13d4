using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Pipeline.Operations;

/// <param name="Series">The series of levels that do not say which they are. By default, the first.</param>
/// <param name="Tolerance">In basis points, of the level or of the basket.</param>
/// <param name="Rebase">Whether the provider's levels may be a constant multiple of ours.</param>
internal sealed record ReconcileRequest(
    string? Series = null,
    DateOnly? From = null,
    DateOnly? To = null,
    decimal? Tolerance = null,
    bool Rebase = false,
    VendorProfile? Profile = null
);

/// <summary>Our figures against a provider's, as the sheets <c>summary</c>, <c>causes</c> and <c>breaks</c>. The last is empty if they agree.</summary>
internal static class Reconciliations
{
    public const decimal LevelTolerance = 0.1m;
    public const decimal WeightTolerance = 1m;

    // After a lasting difference in the basket, nearly every day breaks.
    private const int BreaksListed = 20;

    /// <param name="market">Tells whose ticker is whose.</param>
    public static Dossier Of(TrackRecord record, MarketData market, VendorFile file, ReconcileRequest request, Action<string> warn)
    {
        var ids = new IdentifierMap(() => market.Source.All<SecurityRow>(Feed.Securities));
        var figures = new ProviderFile(record.Definition, record.SeriesNamed(request.Series), ids, warn, request.Profile).Read(file);
        List<ProviderLevel> levels = [.. figures.Levels.Where(level => IsAsked(level.Date))];
        List<Composition> baskets = [.. figures.Baskets.Where(basket => IsAsked(basket.Date))];
        var result =
            levels.Count > 0
                ? new LevelReconciler(record, (request.Tolerance ?? LevelTolerance) * Reconciliation.BasisPoint, request.Rebase).Run(levels)
            : baskets.Count > 0
                ? new BasketReconciler(record, (request.Tolerance ?? WeightTolerance) * Reconciliation.BasisPoint).Run(baskets)
            : throw new IndexException($"{file.Path}: it has no figures in the period asked for. Widen the period.");
        if (result.Unmatched is [var unmatched, ..])
            warn(
                $"{file.Path} has levels on {result.Unmatched.Count} day(s) on which {record.Definition.Id} is not calculated, the first {unmatched.Iso()}. Check the calendar."
            );
        var beyond = levels
            .Select(level => level.Date)
            .Concat(baskets.Select(basket => basket.Date))
            .Where(date => date > result.Compared[^1])
            .Distinct()
            .Count();
        if (beyond > 0)
            warn(
                $"{file.Path} has {beyond} day(s) after {result.Compared[^1].Iso()} that {record.Definition.Id} does not have. They are not compared."
            );
        return Sheets(
            record.Definition.Id,
            levels.Count > 0 ? string.Join(' ', levels.Select(level => level.Series).Distinct()) : "constituents",
            result
        );

        bool IsAsked(DateOnly date) => !(date < request.From || date > request.To);
    }

    private static Dossier Sheets(string index, string compared, Reconciliation result)
    {
        var first = result.Breaks is [var found, ..] ? found : null;
        var summary = new Sheet("index", "compared", "from", "to", "days", "days_that_break", "first_break", "basis_points").Add(
            index,
            compared,
            result.Compared[0],
            result.Compared[^1],
            result.Compared.Count,
            result.Breaks.DistinctBy(each => each.Date).Count(),
            first?.Date,
            first is null ? null : Points(first)
        );
        var causes = new Sheet("date", "cause", "subject", "evidence", "explanation");
        foreach (var cause in result.Causes)
            causes.Add(
                cause.Date,
                cause.Kind.ToString().ToLowerInvariant(),
                cause.Subject,
                cause.Confirmed ? "matches" : "possible",
                cause.Explanation
            );
        var breaks = new Sheet("date", "compared", "ours", "theirs", "basis_points");
        foreach (var each in result.Breaks.Take(BreaksListed))
            breaks.Add(each.Date, each.What, each.Ours, each.Theirs, Points(each));
        return new Dossier
        {
            { "summary", summary },
            { "causes", causes },
            { "breaks", breaks },
        };
    }

    private static FixedNumber Points(Break found) => new(found.Size / Reconciliation.BasisPoint, 2);
}
