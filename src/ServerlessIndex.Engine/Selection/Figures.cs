using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Selection;

/// <summary>The numbers that follow from the market data alone. Each is worked out once, for all the indices that ask.</summary>
/// <param name="calendar">Says which day ends a month.</param>
internal sealed class Figures(MarketData market, Currency currency, TradingCalendar calendar)
{
    private static readonly string[] LockedUnits = ["non_common_units", "unregistered_units", "insider_units"];

    /// <summary>A reader for one thread.</summary>
    /// <param name="known">The day of the attributes, and the end of a trailing window.</param>
    /// <param name="priced">The day of the prices and rates in a price or a cap. Share counts are rolled forward to it.</param>
    public Func<Security, decimal?> Of(Figure figure, DateOnly known, DateOnly priced)
    {
        if (figure.Kind == FigureKind.Price)
            known = priced;
        else if (figure.Kind is not (FigureKind.MarketCap or FigureKind.FloatCap))
            priced = known;
        var key = new Key(figure with { Name = "" }, known, priced, currency, calendar);
        var worked = market.Shared(key, static () => new FigureMemo());
        Func<Security, decimal?>? work = null;
        return security =>
        {
            if (!worked.TryGet(security, out var value))
                worked.Set(security, value = (work ??= Worker(figure, known, priced))(security));
            return value;
        };
    }

    public Func<Security, decimal?> Price(DateOnly day) => Of(new Figure("", FigureKind.Price), day, day);

    private Func<Security, decimal?> Worker(Figure figure, DateOnly known, DateOnly priced)
    {
        switch (figure.Kind)
        {
            case FigureKind.Price:
                return security =>
                    market.Prices.On(security, priced) is not { } quote ? null
                    : quote.Unit == currency ? quote.Price
                    : quote.Price * market.Fx.Rate(quote.Unit, currency, priced);
            case FigureKind.MarketCap:
                var price = Price(priced);
                return security => market.Prices.SharesOutstanding(security, known, priced) * price(security);
            case FigureKind.FloatCap:
                var (cap, factors) = (Of(figure with { Kind = FigureKind.MarketCap }, known, priced), market.Attributes["float_factor"]);
                return security => cap(security) * FloatFactor(factors, security, known);
            case FigureKind.FloatFactor:
                return security => FloatFactor(market.Attributes["float_factor"], security, known);
            case FigureKind.MonthsListed:
                return security => market.Attributes["listed"].On(security, known)?.Date is { } listed ? WholeMonths(listed, known) : null;
        }

        var window = new TrailingWindow(
            market,
            TrailingWindow.Before(known, figure.Months, calendar),
            TrailingWindow.Before(known, figure.SkipMonths, calendar),
            currency
        );
        return security =>
            figure.Kind switch
            {
                FigureKind.MeanTradedValue => window.MeanTradedValue(security),
                FigureKind.MedianTradedValue => window.MedianTradedValue(security),
                FigureKind.TradingDays => window.TradingDays(security),
                FigureKind.Dividends => window.Dividends(security),
                _ => window.DividendYield(security),
            };
    }

    private static int WholeMonths(DateOnly from, DateOnly to) =>
        Month.Of(to).Number - Month.Of(from).Number is var months && to.AddMonths(-months) < from ? months - 1 : months;

    /// <summary>The factor as given, or else the share of a partnership's units that is not locked up.</summary>
    private decimal? FloatFactor(AttributeColumn factors, Security security, DateOnly day)
    {
        if (factors.On(security, day) is { } given)
            return given.Number;
        if (market.Attributes["shares"].On(security, day)?.Number is not (> 0m and var units))
            return null;
        decimal? free = units;
        foreach (var column in LockedUnits)
            free -= market.Attributes[column].On(security, day)?.Number;
        return free / units;
    }

    private sealed record Key(Figure Figure, DateOnly Known, DateOnly Priced, Currency Currency, TradingCalendar Calendar);
}
