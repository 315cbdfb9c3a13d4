using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Pipeline.Corrections;

/// <summary>Says in words what changed in the data.</summary>
internal static class ChangeText
{
    private const int MostListed = 3;

    /// <param name="held">Changes to these securities are listed first.</param>
    public static string Of(IEnumerable<Change> changes, IReadOnlySet<Security> held)
    {
        var all = changes.OrderBy(change => !Securities(change).Any(held.Contains)).ThenBy(change => change.Date).ToList();
        var listed = all.SelectMany(Lines).Take(MostListed).ToList();
        var more = all.Sum(change => change is PriceChange prices ? (long)prices.Closes : 1) - listed.Count;
        return string.Join("; ", more > 0 ? [.. listed, $"and {more} more"] : listed);
    }

    private static IEnumerable<Security> Securities(Change change) =>
        change switch
        {
            PriceChange prices => prices.Examples.Select(example => example.Security),
            FactChange { New: CorporateAction action } => [action.Security],
            FactChange { New: Decision { Security: { } security } } => [security],
            _ => [],
        };

    private static IEnumerable<string> Lines(Change change) =>
        change is PriceChange prices
            ? prices.Examples.Select(close =>
                $"{close.Security} close on {change.Date.Iso()} {Moved(close.Old == 0 ? null : Ticks.ToPrice(close.Old), Ticks.ToPrice(close.New))}"
            )
            : [Line(((FactChange)change).Old, ((FactChange)change).New)];

    private static string Line(Fact? old, Fact made) =>
        made switch
        {
            CorporateAction action => $"{action.Security} {action.Type.Name()} on {action.Date.Iso()} "
                + (
                    action.Cancelled ? "cancelled"
                    : old is CorporateAction was && was.Date != action.Date ? $"moved from {was.Date.Iso()}"
                    : action.Amount is { } amount ? Moved((old as CorporateAction)?.Amount, amount)
                    : old is null ? "delivered late"
                    : "changed"
                ),
            FxRate rate => $"{rate.Base}/{rate.Quote} on {rate.Date.Iso()} {Moved((old as FxRate)?.Rate, rate.Rate)}",
            InterestRate rate => $"{rate.Name} on {rate.Date.Iso()} {Moved((old as InterestRate)?.Rate, rate.Rate)}",
            WithholdingRate tax => $"withholding rate of {tax.Country} {Moved((old as WithholdingRate)?.Rate, tax.Rate)}",
            Holiday holiday => $"{holiday.Exchange} {(holiday.Open ? "open" : "closed")} on {holiday.Date.Iso()}",
            Composition basket => $"basket of {basket.Date.Iso()} delivered",
            SecurityRow row => $"{row.Security} attributes of {row.Date.Iso()} {(old is null ? "delivered late" : "changed")}",
            Decision { Revoked: { } revoked } decision => $"decision {decision.Id} revoked by {revoked.Author}: {revoked.Reason}",
            Decision decision => $"decision {decision.Id} by {decision.Author}: {decision.Reason}",
            _ => $"{made.Feed()} of {made.Date.Iso()} changed",
        };

    private static string Moved(decimal? old, decimal made) =>
        old is { } was ? $"changed from {was.Plain()} to {made.Plain()}" : $"delivered late as {made.Plain()}";
}
