using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Intraday;

/// <summary>Values a day's opening basket on quotes, by the arithmetic that gives its closing level.</summary>
/// <param name="opening">After the evening's review and actions.</param>
internal sealed class LiveBasket(IndexDefinition index, MarketData market, DateOnly day, IndexState opening, Evening evening)
{
    private readonly DateTimeOffset lastClose = Hours.On(index.Intraday!, opening.Date).End;
    private readonly HashSet<Security?> adjusted =
    [
        .. evening.Changes.Select(change => change.Security),
        .. evening.Payments.Select(payment => payment.Security),
    ];

    public Hours Hours { get; } = Hours.On(index.Intraday!, day);

    public IReadOnlyList<Holding> Holdings => opening.Holdings;

    /// <summary>Null until some constituent has a usable quote.</summary>
    public IntradayDay? Value(QuoteBook book, DateTimeOffset now)
    {
        // A quote that is ahead of now is from a feed whose clock is fast. One that is far ahead never reaches the book.
        var fresh = book.Quotes.Where(quote => quote.Time > lastClose && quote.Time <= Hours.End).ToList();
        var (prices, tally) = (fresh.ToLookup(quote => quote.Security), new Tally());
        var before = new DayRates(market.Fx, index.ValuationCurrency, opening.Date, opening.Rates);
        var rates = Rates(prices[null].ToList(), before, tally);
        var basket = new Basket([.. opening.Holdings.Select(holding => Priced(holding, prices[holding.Security], rates, tally))]);
        if (tally.Quoted == 0)
            return null;
        var (value, levels) = (basket.Value(rates), new LevelBook(index, opening, opening.Holdings.Sum(opening.ValueOf), before));
        levels.Close(value, evening.Payments, rates);
        var bars =
            from level in levels.Series(rates)
            where index.Intraday!.Series.Contains(level.Series)
            let shown = level.Level.Rounded(index.Precision.Level)
            select new Bar(level.Series, shown, shown, shown, shown);
        return new IntradayDay(index.Id, day, [.. bars], now, tally.Newest, basket.Count, tally.Quoted, tally.Doubted);
    }

    /// <summary>A quote from before the hours began may not yet show the night's split or dividend, so it serves only where there was none.</summary>
    private Holding Priced(Holding holding, IEnumerable<LiveQuote> quotes, DayRates rates, Tally tally)
    {
        var unit = holding.Listing.Unit;
        foreach (var (place, quote) in quotes.Where(quote => quote.Time >= Hours.Start || !adjusted.Contains(holding.Security)).Index())
        {
            var convertible = quote.Unit is null || quote.Unit.Major == unit.Major || rates.Used.ContainsKey(quote.Unit.Major);
            if (
                convertible
                && rates.Convert(quote.Price, quote.Unit ?? unit, unit) is var price
                && (holding.Price == 0m || IsBelievable(price, holding.Price))
            )
            {
                tally.Quoted++;
                tally.Saw(quote.Time);
                return holding with { Price = price, PriceBeforeSplit = null };
            }

            tally.Doubted += place == 0 ? 1 : 0;
        }

        return holding;
    }

    /// <summary>A currency with no believable quote keeps its rate of the last close.</summary>
    private DayRates Rates(List<LiveQuote> quotes, DayRates before, Tally tally)
    {
        var legs = new List<FxRate>();
        foreach (var pair in quotes.GroupBy(quote => (Base: quote.Base!, Unit: quote.Unit!)))
        {
            var was = market.Fx.Find(pair.Key.Base, pair.Key.Unit, opening.Date)?.Rate;
            var usable = pair.FirstOrDefault(quote =>
                was is null || (IsBelievable(quote.Price, was.Value) && !LooksInverted(quote.Price, was.Value))
            );
            if (usable is not null)
                legs.Add(new FxRate(day, pair.Key.Base, pair.Key.Unit, usable.Price) { Source = usable.Time.UtcTicks });
            tally.Doubted +=
                usable != pair.First() && (opening.Rates.ContainsKey(pair.Key.Base) && opening.Rates.ContainsKey(pair.Key.Unit)) ? 1 : 0;
        }

        var rates = new Dictionary<Currency, decimal>();
        foreach (var currency in opening.Rates.Keys.Union(index.Currencies).Union(evening.Payments.Select(payment => payment.Unit.Major)))
        {
            var live = currency == index.ValuationCurrency ? null : FxHistory.Cross(legs, currency, index.ValuationCurrency);
            var usable = live is not null && IsBelievable(live.Rate, before[currency]);
            rates[currency] = usable ? live!.Rate : before[currency];
            if (usable)
                tally.Saw(new DateTimeOffset(live!.Legs.Max(leg => leg.Source), TimeSpan.Zero));
        }

        return new DayRates(market.Fx, index.ValuationCurrency, opening.Date, rates);
    }

    /// <summary>As at the close: a move of over 5%, to near the inverse.</summary>
    private static bool LooksInverted(decimal now, decimal was) =>
        Math.Abs(Math.Log((double)now / (double)was)) > 0.05 && Plausibility.NearInverse(now, was);

    private bool IsBelievable(decimal now, decimal was) =>
        now >= was * index.Publication.MoveLimit && now * index.Publication.MoveLimit <= was;

    private sealed class Tally
    {
        public int Quoted { get; set; }

        public int Doubted { get; set; }

        public DateTimeOffset Newest { get; private set; }

        public void Saw(DateTimeOffset time) => Newest = time > Newest ? time.ToUniversalTime() : Newest;
    }
}
