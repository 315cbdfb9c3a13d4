using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Gate;

/// <summary>Tells a day whose data has not all arrived from one on which some securities did not trade.</summary>
internal sealed class Completeness(MarketData market, CalculationCalendar calendar)
{
    // Longer than any exchange's run of holidays.
    private const int LongCarryDays = 14;
    private const int ReminderDays = 30;
    private const int NamesShown = 5;

    /// <param name="basket">At the day's close.</param>
    /// <param name="previous">The calculation day before. Null at the launch.</param>
    public IEnumerable<Finding> Prices(Basket basket, DateOnly? previous, DateOnly day)
    {
        if (!(market.Source.LastPriceDate >= day))
            return [new Finding(day, FindingKind.Incomplete, "prices", "No closes have been delivered for this day.")];
        var (lacking, findings) = (new HashSet<string?>(), new List<Finding>());
        for (var at = 0; at < basket.Count; at++)
        {
            var closed = basket.CloseDateAt(at);
            if (closed == day)
                continue;
            lacking.Add(basket.ListingAt(at).Exchange);

            // Said when the price first grows old, and then as a reminder.
            var overdue = day.DayNumber - closed.DayNumber - LongCarryDays;
            if (overdue >= 0 && (previous is not { } last || overdue % ReminderDays < day.DayNumber - last.DayNumber))
            {
                findings.Add(
                    new Finding(
                        day,
                        FindingKind.Note,
                        basket.SecurityAt(at).Id,
                        $"{basket.SecurityAt(at)} is carried at its close of {closed.Iso()}. If it is not suspended, check for a missing removal or a changed id."
                    )
                );
            }
        }

        return lacking
            .Where(exchange => calendar.Of(exchange).IsOpen(day))
            .Order(StringComparer.Ordinal)
            .Select(exchange => Exchange(basket, exchange, day))
            .OfType<Finding>()
            .Concat(findings);
    }

    /// <summary>No level has had the price at which a security joins, so no earlier day has asked whether it was delivered.</summary>
    public IEnumerable<Finding> Entrants(Basket before, Basket after, DateOnly day) =>
        Enumerable
            .Range(0, after.Count)
            .Where(at =>
                after.CloseDateAt(at) < day
                && before.PlaceOf(after.SecurityAt(at)) < 0
                && after.CloseDateAt(at) < calendar.Of(after.ListingAt(at).Exchange).OnOrBefore(day)
            )
            .Select(at => new Finding(
                day,
                FindingKind.Note,
                after.SecurityAt(at).Id,
                $"{after.SecurityAt(at)} joins on {day.Iso()} at its close of {after.CloseDateAt(at).Iso()}, because it has no later one."
            ));

    public static Finding? Rate(MarketData market, Currency from, Currency to, DateOnly day) =>
        market.Fx.Find(from, to, day) is not { } quote || quote.Date >= day || !market.Calendars["FX"].IsOpen(day) ? null
        : market.Fx.Find(from, to, DateOnly.MaxValue)!.Date > day
            ? new Finding(
                day,
                FindingKind.Note,
                from.Code,
                $"There is no {from}/{to} rate for this day, so that of {quote.Date.Iso()} is carried."
            )
        : new Finding(
            day,
            FindingKind.Incomplete,
            from.Code,
            $"The {from}/{to} rate has not been delivered: the last is of {quote.Date.Iso()}."
        );

    private static bool MostAreMissing(int missing, int count) => missing * 2 > count;

    private Finding? Exchange(Basket basket, string? exchange, DateOnly day)
    {
        var places = Enumerable.Range(0, basket.Count).Where(at => basket.ListingAt(at).Exchange == exchange).ToList();
        var missing = places.Count(at => basket.CloseDateAt(at) != day);
        var name = exchange ?? "the constituents' exchange";
        if (!MostAreMissing(missing, places.Count))
        {
            // A suspension or two is routine. A tenth of an exchange at once is more often a file that was cut short.
            var names = places.Where(at => basket.CloseDateAt(at) != day).Take(NamesShown).Select(basket.SecurityAt);
            return missing < 3 || missing * 10 < places.Count
                ? null
                : new Finding(
                    day,
                    FindingKind.Note,
                    name,
                    $"{missing} of the {places.Count} constituents on {name} have no close, and earlier prices are carried: {string.Join(", ", names)}{(missing > NamesShown ? " and more" : "")}."
                );
        }

        var securities = places.ConvertAll(basket.SecurityAt);
        if (securities is [var sole] && PeersClosed(sole, exchange, day))
            return null;

        // With one constituent and no peers, only time tells a suspension from a late file.
        var passed =
            securities.Count == 1
                ? market.Source.LastPriceDate > day
                    || (basket.Count > 1 && basket.CloseDateAt(places[0]) < calendar.Of(exchange).Previous(day))
                : DeliveredLater(securities, day);
        var count = securities.Count == 1 ? $"{securities[0]} has" : $"{missing} of its {places.Count} constituents have";
        return passed
            ? new Finding(
                day,
                FindingKind.Note,
                name,
                $"{name} delivered nothing usable for this day: {count} no close, and earlier prices are carried."
            )
            : new Finding(day, FindingKind.Incomplete, name, $"{name} has not delivered: {count} no close.");
    }

    private bool PeersClosed(Security sole, string? exchange, DateOnly day)
    {
        var exchanges = market.Attributes["exchange"];
        return market.Source.Prices(Month.Of(day)) is { } prices
            && prices.Securities.Any(peer =>
                peer != sole && prices.Get(day.Day, peer).Close != 0 && exchanges.On(peer, day)?.Text == exchange
            );
    }

    /// <summary>A stray row with a later date is not a delivery either.</summary>
    private bool DeliveredLater(List<Security> securities, DateOnly day)
    {
        for (var date = day.AddDays(1); date <= market.Source.LastPriceDate; date = date.AddDays(1))
        {
            if (
                market.Source.Prices(Month.Of(date)) is { } prices
                && prices[date.Day] is { } column
                && !MostAreMissing(
                    securities.Count(security => column.CloseAt(prices.SlotOf(security)) == 0 && !market.IsGone(security, date)),
                    securities.Count
                )
                && securities.Exists(security => column.CloseAt(prices.SlotOf(security)) != 0)
            )
            {
                return true;
            }
        }

        return false;
    }
}
