using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>Keeps holdings in step with what the <c>securities</c> feed says of their currency, exchange and domicile.</summary>
internal sealed class Listings(MarketData market)
{
    private readonly AttributeColumn exchanges = market.Attributes["exchange"];
    private readonly AttributeColumn domiciles = market.Attributes["domicile"];

    /// <param name="otherwise">Supplies whatever the feed leaves out.</param>
    public Listing On(Security security, DateOnly day, Listing otherwise)
    {
        var unit = market.Prices.ListedUnit(security, day) ?? otherwise.Unit;
        var exchange = exchanges.On(security, day)?.Text ?? otherwise.Exchange;
        var domicile = DomicileOn(security, day) ?? otherwise.Domicile;
        return (unit, exchange, domicile) == (otherwise.Unit, otherwise.Exchange, otherwise.Domicile)
            ? otherwise
            : new Listing(unit, exchange, domicile);
    }

    public string? DomicileOn(Security security, DateOnly day) => domiciles.On(security, day)?.Text;

    /// <summary>A security that is not yet held, at its price on a day and with no shares.</summary>
    public Holding Enter(Security security, DateOnly day, DayRates rates)
    {
        var quote = market.Prices.On(security, day)
            ?? throw new MissingDataException(
                $"{security} is to join the basket on {day.Iso()}, but has no close on or before that day. Deliver one, or check its id."
            );
        return Relisted(new Holding(security, 0m, quote.Price, quote.CloseDate, new Listing(quote.Unit)), day, rates);
    }

    /// <summary>A change of unit converts the carried price, and so leaves the value alone.</summary>
    public Holding Relisted(Holding holding, DateOnly day, DayRates rates)
    {
        var listing = On(holding.Security, day, holding.Listing);
        if (ReferenceEquals(listing, holding.Listing))
            return holding;
        var price = rates.Convert(holding.Price, holding.Listing.Unit, listing.Unit);
        return holding with { Listing = listing, Price = price, PriceBeforeSplit = holding.PriceBeforeSplitAt(price) };
    }

    /// <summary>The basket as listed on <paramref name="through"/>, given that it is right as of <paramref name="after"/>.</summary>
    public Basket Update(Basket basket, DateOnly after, DateOnly through, DayRates rates)
    {
        var rows = market.Attributes.Between(after, through);
        for (var row = 0; row < rows.Count; row++)
        {
            if (
                Array.Exists(rows[row].Columns, static name => name is "currency" or "exchange" or "domicile")
                && basket.PlaceOf(rows[row].Security) is >= 0 and var at
                && On(rows[row].Security, through, basket.ListingAt(at)) != basket.ListingAt(at)
            )
            {
                return new Basket(basket.All().Select(holding => Relisted(holding, through, rates)));
            }
        }

        return basket;
    }
}
