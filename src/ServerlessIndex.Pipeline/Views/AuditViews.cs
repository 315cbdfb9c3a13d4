using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.Views;

/// <summary>All that stands behind one published day.</summary>
internal static class AuditViews
{
    /// <summary>The basket in a day's closing level, largest first.</summary>
    public static Sheet Constituents(DayDetail detail)
    {
        var (close, attributes) = (detail.Close, detail.Market.Attributes);
        var sheet = new Sheet(
            "date",
            "security",
            "ticker",
            "name",
            "currency",
            "price",
            "price_date",
            "fx",
            "index_shares",
            "market_value",
            "weight"
        );
        var weights = close.Weights();
        foreach (var holding in close.Holdings.OrderByDescending(holding => weights[holding.Security]))
        {
            sheet.Add(
                close.Date,
                holding.Security.Id,
                attributes["ticker"].On(holding.Security, close.Date)?.Text,
                attributes["name"].On(holding.Security, close.Date)?.Text,
                holding.Listing.Unit,
                holding.Price,
                holding.CloseDate,
                close.RateOf(holding),
                holding.Shares,
                close.ValueOf(holding),
                new FixedNumber(weights[holding.Security], BasketChanges.WeightDecimals)
            );
        }

        return sheet;
    }

    public static Sheet Decisions(IEnumerable<Decision> decisions)
    {
        var sheet = new Sheet(
            "id",
            "decision",
            "date",
            "index",
            "security",
            "price",
            "currency",
            "to",
            "exchange",
            "author",
            "reason",
            "recorded_at",
            "revoked"
        );
        foreach (var one in decisions)
        {
            sheet.Add(
                one.Id,
                StatusViews.Word(one.Kind),
                one.Date,
                one.Index,
                one.Security?.Id,
                one.Price,
                one.Currency,
                one.To,
                one.Exchange,
                one.Author,
                one.Reason,
                one.RecordedAt,
                one.Revoked is { } revoked ? $"{revoked.Author}, {Sheet.TextOf(revoked.At)}: {revoked.Reason}" : null
            );
        }

        return sheet;
    }

    public static async Task<Dossier> AuditAsync(IndexHistory history, DateOnly date, CancellationToken cancellation)
    {
        var (store, detail) = (history.Store, history.Detail(date));
        var segment = history.Segments(date).First();
        var (day, since) = (segment.Days.First(one => one.Date == date), detail.Previous?.Date ?? date);
        var levels = new Sheet("series", "level", "unrounded", "divisor");
        foreach (var (series, level, divisor) in day.Levels)
            levels.Add(series.ToString(), new FixedNumber(level, day.Decimals), level, divisor);
        var changes = new Sheet("after_close_of", "security", "reason", "return", "divisor_before", "divisor_after");
        foreach (var change in day.Evening.Changes)
            changes.Add(change.Date, change.Security?.Id, change.Reason, change.Return, change.Before, change.After);
        var dividends = new Sheet("security", "index_shares", "per_share", "currency", "withholding");
        foreach (var payment in day.Evening.Payments)
            dividends.Add(payment.Security.Id, payment.Shares, payment.PerShare, payment.Unit, payment.Withholding);
        var files = new Sheet("file", "sha256", "arrived_at", "data_version");
        foreach (var file in await store.Files.OfSourcesAsync(AuditSources.Of(detail), cancellation))
            files.Add(file.Name, file.Hash, file.ArrivedAt(), file.Version);
        var revisions = new Sheet("revision", "published_at", "run", "levels", "replaced_at", "cause");
        await foreach (
            var one in store
                .Levels.ReplacedAsync(history.Id, date, date, cancellation)
                .Concat(store.Levels.ReadAsync(history.Id, date, date, cancellation))
        )
            revisions.Add(
                one.Revision,
                one.PublishedAt,
                one.RunId,
                string.Join(' ', one.Levels.Select(level => $"{level.Series}={level.Exact}")),
                one.ReplacedAt,
                one.Cause
            );
        var lastReview = history
            .Head.Reviews.LastOrDefault(review => review.Applied && (review.Dates.IsLaunch || review.Dates.Effective < date))
            ?.Dates.Effective
            ?? since;
        return new Dossier
        {
            { "levels", levels },
            { "basis", Basis(history, segment, day, detail) },
            { "constituents", Constituents(detail) },
            { "adjustments", changes },
            { "dividends", dividends },
            { "files", files },
            {
                "decisions",
                Decisions(
                    detail
                        .Market.DecisionsFor(history.Id)
                        .Where(one => (one.To ?? one.Date) >= lastReview && (one.Date <= date || one.To <= date))
                )
            },
            { "revisions", revisions },
        };
    }

    private static Sheet Basis(IndexHistory history, Segment segment, Day day, DayDetail detail)
    {
        var sheet = new Sheet("item", "value")
            .Add("definition version", segment.Definition)
            .Add("data version", $"{history.Store.Market.Open(segment.Data).Manifest.Number} ({segment.Data})")
            .Add("software version", segment.Software)
            .Add("calculated by", segment.RunId);
        if (detail.Close.Derived is { } derived)
        {
            var rule = detail.Definition.Derivation!;
            sheet
                .Add(
                    "underlying",
                    $"{rule.Index} {rule.Series}: {derived.Latest.Underlying.Plain()}, after {derived.Earlier.Underlying.Plain()} on {derived.Earlier.Date.Iso()}"
                )
                .Add("previous level", derived.Earlier.Level.Plain());
            foreach (var (item, value) in Overlay(rule.Overlay, detail))
                sheet.Add(item, value);
        }
        else
        {
            sheet.Add("market value", $"{detail.Close.Holdings.Sum(detail.Close.ValueOf).Plain()} {detail.Definition.ValuationCurrency}");
            foreach (var (currency, first) in detail.Close.BaseRates)
                sheet.Add(
                    $"{currency} in {detail.Definition.ValuationCurrency}",
                    $"{detail.Close.Rates[currency].Plain()}, and {first.Plain()} when its series began"
                );
            foreach (var (kind, level) in detail.Previous?.Levels ?? new Dictionary<ReturnType, decimal>())
                sheet.Add($"previous {kind} level", level.Plain());
        }

        foreach (
            var left in history.Head.Corrections.Where(correction => correction.Earliest <= day.Date && day.Date <= correction.Through)
        )
            sheet.Add("leaves out", $"correction {left.Id}: {left.Cause}");
        foreach (var finding in day.Findings)
            sheet.Add("note", finding.Message);
        return sheet;
    }

    private static IEnumerable<(string, string)> Overlay(Overlay overlay, DayDetail detail)
    {
        var state = detail.Close.Derived!;
        if (overlay is Decrement fee)
            yield return ("decrement a year", fee.Points == 0m ? fee.Percent.Plain() : $"{fee.Points.Plain()} points");
        if (overlay is RiskControl control && detail.Previous is { Derived.Variances: { } variances } before)
        {
            yield return (
                "lagged daily variance",
                $"{variances.Recent[0].Plain()}, against a target volatility of {control.Target.Plain()} and a cap of {control.Cap.Plain()}"
            );
            yield return (
                control.Rate,
                detail.Market.Rate(control.Rate, before.Date) is { } rate ? $"{rate.Rate.Plain()} on {rate.Date.Iso()}" : "none"
            );
        }

        foreach (var forward in state.Hedge?.Forwards ?? [])
            yield return (
                $"{forward.Currency} sold on {state.Hedge!.Start.Date.Iso()}",
                $"weight {forward.Weight.Plain()}, spot {forward.Spot.Plain()}, forward {forward.Rate.Plain()}"
            );
    }
}
