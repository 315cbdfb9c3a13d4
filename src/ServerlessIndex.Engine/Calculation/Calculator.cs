using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>
/// Calculates a basket index by the divisor method. A step is one evening and the close after it, so an evening is worked through only
/// once the next day is wanted, with whatever actions have been delivered by then.
/// </summary>
internal sealed class Calculator : ICalculation
{
    // A basket supplied as weights starts with this divisor when divisors are rounded, which makes the rounding harmless.
    private const decimal RoundedLaunchDivisor = 1_000_000_000m;
    private readonly IndexDefinition index;
    private readonly MarketData market;
    private readonly IIndexInputs inputs;
    private readonly Listings listings;
    private readonly CalculationCalendar calendar;
    private readonly Closing closing;
    private readonly DayGate gate;
    private readonly ActionQueue actions;
    private readonly SuppliedBaskets supplied;
    private readonly ReviewTracker? reviews;
    private Basket basket = new([]);
    private LevelBook? book;
    private DayRates rates;
    private DateOnly date;
    private DateOnly previous;
    private decimal value;
    private Overnight? night;

    public Calculator(IndexDefinition index, MarketData market, IIndexInputs inputs, IndexState? state)
    {
        (this.index, this.market, this.inputs) = (index, market, inputs);
        (date, previous) = (state?.Date ?? index.BaseDate, state?.Previous ?? index.BaseDate);
        listings = new Listings(market);
        calendar = new CalculationCalendar(index.Calendar, market.Calendars);
        closing = new Closing(index, market);
        gate = new DayGate(index, market, calendar);
        actions = new ActionQueue(index, market, date);
        supplied = new SuppliedBaskets(index.Id, market);
        reviews = index.Review is null ? null : new ReviewTracker(index, market, state);
        rates = new DayRates(market.Fx, index.ValuationCurrency, date, state?.Rates);
        if (state is null)
            return;
        basket = new Basket(state.Holdings.Select(holding => listings.Relisted(holding, date, rates)));
        value = basket.Value(rates);
        book = new LevelBook(index, state, value, rates);
    }

    /// <summary>The reviews whose selection day has closed and which have not yet taken effect.</summary>
    public IReadOnlyList<DueReview> DueReviews() =>
        reviews is null ? []
        : book is null ? [reviews.Launch()]
        : [.. reviews.Due(date, basket, book.Price)];

    public Day? Next(DateOnly through, Action<IndexState>? opened = null)
    {
        if (book is null)
            return date <= through ? Launch() : null;
        if (date >= through || Open(through) is not { } next)
            return null;
        opened?.Invoke(State());
        return Close(next);
    }

    /// <summary>Works through the evening, and returns the next calculation day. <see cref="State"/> is then its opening.</summary>
    public DateOnly? Open(DateOnly through)
    {
        var closed = basket;
        var tonight = Rebalance();
        tonight.DismissChildren();
        var next = calendar.Next(date, tonight.Basket);
        if (reviews is null && supplied.Latest(date, next.AddDays(-1)) is { } later && later.Composition.Date <= through)
        {
            Supply(tonight, later);
            next = calendar.Next(date, tonight.Basket);
        }

        if (next > through)
            return null;
        reviews?.Leave(date, next, closed, book!.Price);
        tonight.Apply(actions.Take(date, next), next, inputs);
        basket = tonight.Basket;
        return next;
    }

    /// <summary>The first step of an evening: applies the review that takes effect at this close, if there is one.</summary>
    public Overnight Rebalance()
    {
        if (night is not null)
            return night;
        night = new Overnight(index, market, listings, date, rates, basket, book!.Divisors, value);
        if (reviews is null && date != index.BaseDate && supplied.Latest(date.AddDays(-1), date) is { } composition)
            Supply(night, composition);
        if (reviews?.TakesEffect(date) != true)
            return night;
        foreach (var due in reviews.Due(date, basket, book.Price).Where(due => due.Dates.Effective <= date))
        {
            var review = inputs.Fixed(due);
            var (next, record) = RebalancerOf(night.Basket).From(review);
            night.Findings.AddRange(gate.Entrants(night.Basket, next, date));
            night.Replace(next, record);
            night.Findings.AddRange(gate.Review(review, record));
        }

        return night;
    }

    /// <summary>The basket that a fixed review would give at this close.</summary>
    public IndexState ProForma(Review review) => StateOf(RebalancerOf(basket).From(review).Basket);

    /// <summary>The basket that a supplied composition would give at this close.</summary>
    public IndexState ProForma(Composition composition) => StateOf(RebalancerOf(basket).From(composition, value).Basket);

    public IndexState State() => StateOf(basket);

    private IndexState StateOf(Basket held) =>
        book!.Into(
            new IndexState(date, previous)
            {
                Holdings = held.Snapshot(),
                Rates = UsedRates(held),
                Members = reviews?.Members.ToDictionary() ?? [],
                PricingLevels = reviews?.Levels.ToDictionary() ?? [],
            }
        );

    private Dictionary<Currency, decimal> UsedRates(Basket held)
    {
        foreach (var unit in held.Units)
            _ = rates[unit];
        return rates.Used.ToDictionary();
    }

    private Rebalancer RebalancerOf(Basket? held) => new(index, market, listings, date, rates, held);

    private void Supply(Overnight tonight, SuppliedBasket composition)
    {
        var (next, record) = RebalancerOf(tonight.Basket).From(composition.Composition, tonight.Value);
        tonight.Findings.AddRange(gate.Entrants(tonight.Basket, next, date));
        tonight.Replace(next, record);
        tonight.Findings.AddRange(gate.Supplied(composition, record));
    }

    private Day Launch()
    {
        Rebalancing record;
        List<Finding> findings;
        if (reviews is not null)
        {
            var review = inputs.Fixed(reviews.Launch());
            (basket, record) = RebalancerOf(null).From(review);
            findings = [.. gate.Review(review, record)];
        }
        else
        {
            var composition = supplied.OnOrBefore(date)
                ?? throw new MissingDataException(
                    $"The compositions feed has no basket for {index.Id} dated {date.Iso()} or earlier. Deliver one, or move the base date."
                );
            (basket, record) = RebalancerOf(null)
                .From(composition.Composition, index.BaseValue * (index.Precision.Divisor is null ? 1m : RoundedLaunchDivisor));
            findings = [.. gate.Supplied(composition, record)];
        }

        var exposures = new List<Exposure>();
        value = basket.Value(rates, exposures);
        book = new LevelBook(index, null, value, rates);
        var levels = book.Series(rates);
        gate.Check(basket, date, anyCarried: true, rates, null, Math.Abs((value / book.Divisors[0] / index.BaseValue) - 1m), findings);
        return Result(levels, new Evening { Rebalancings = [record] }, findings, exposures);
    }

    private Day Close(DateOnly next)
    {
        var (tonight, before, roundingError) = (night!, rates, night!.RoundingError);
        var anyCarried = closing.Mark(tonight, date, next);
        (previous, date, night) = (date, next, null);
        rates = new DayRates(market.Fx, index.ValuationCurrency, date);
        var exposures = new List<Exposure>(1);
        value = basket.Value(rates, exposures);
        if (value <= 0m)
            throw new IndexException($"On {date.Iso()} the basket is worth nothing. Check the actions that went ex that day.");
        book!.Close(value, tonight.Evening.Payments, rates);
        var levels = book.Series(rates);
        gate.Check(basket, date, anyCarried, rates, (previous, before), roundingError, tonight.Findings);
        return Result(levels, tonight.Evening, tonight.Findings, exposures);
    }

    private Day Result(SeriesLevel[] levels, Evening evening, List<Finding> findings, List<Exposure> exposures) =>
        new(date, index.Precision.Level, levels)
        {
            Evening = evening,
            Findings = findings,
            Exposures = exposures,
            MonthEnd = calendar.MonthEnd(date, basket),
        };
}
