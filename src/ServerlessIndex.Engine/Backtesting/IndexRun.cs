using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;

namespace ServerlessIndex.Engine.Backtesting;

/// <summary>One index's whole history, calculated in memory.</summary>
/// <param name="market">The index's own view.</param>
/// <param name="source">The finished run of its parent or its underlying.</param>
internal sealed class IndexRun(IndexDefinition definition, MarketData market, IndexRun? source) : IIndexInputs
{
    private HashSet<Acquirer>? acquirers;

    public IndexDefinition Definition => definition;

    public MarketData Market => market;

    public IndexRun? Source => source;

    public List<Day> Days { get; } = [];

    public Dictionary<DateOnly, Review> Reviews { get; } = [];

    /// <summary>The review effective on the last day, which no later day carries.</summary>
    public Evening? LastEvening { get; private set; }

    /// <summary>The index at its last close.</summary>
    public IndexState? Close { get; private set; }

    /// <summary>Why the run stopped early. The days before stand.</summary>
    public string? Error { get; private set; }

    /// <summary>The error, with the last day that stands.</summary>
    public string? Failure => Error is not null && Days is [.., var last] ? $"stopped after {last.Date.Iso()}. {Error}" : Error;

    public IEnumerable<Evening> Evenings => Days.Select(day => day.Evening).Concat(LastEvening is null ? [] : [LastEvening]);

    public IndexRun Calculate(DateOnly through, Action<IndexDefinition, MarketData>? check = null, CancellationToken cancellation = default)
    {
        try
        {
            check?.Invoke(definition, market);
            var calculation = ICalculation.Start(definition, market, this);
            var last = LastCalculationDay(through);
            while (calculation.Next(last) is { } day)
            {
                cancellation.ThrowIfCancellationRequested();
                Days.Add(day);

                // A state costs a copy, so it is taken only where the run may end.
                if (day.Date.DayNumber > last.DayNumber - 14)
                    Close = calculation.State();
            }

            if (Days.Count == 0)
                throw new IndexException(
                    source?.Error is null
                        ? $"Its base date, {definition.BaseDate.Iso()}, is after the last day to calculate."
                        : $"{source.Definition.Id} failed."
                );
            if (definition.Derivation is not null && source!.Error is not null)
                throw new IndexException($"Its underlying, {source.Definition.Id}, failed.");
            LastEvening = (calculation as Calculator)?.Rebalance().Evening;
        }
        catch (Exception error) when (error is IndexException or OverflowException)
        {
            Error =
                error is IndexException ? error.Message : "A figure is too large to calculate with. Check the shares, prices and rates.";
        }

        return this;
    }

    /// <summary>Calculates the days again, with their baskets.</summary>
    public IEnumerable<DayDetail> Details() => Days.Count == 0 ? [] : Calculations.Details(definition, market, this, null, Days[^1].Date);

    Review IIndexInputs.Fixed(DueReview review)
    {
        if (Reviews.TryGetValue(review.Dates.Effective, out var known))
            return known;
        var input = new ReviewInput(definition, market, review.Dates, review.Members, source?.ReviewFor(review.Dates, definition))
        {
            Explain = false,
        };
        return Reviews[review.Dates.Effective] = Weigher.SelectAndWeigh(input, review.Level!.Value);
    }

    bool IIndexInputs.ParentHolds(Acquirer acquirer) =>
        source is not null
        && (
            source.Error is null || (source.Days is [.., var last] && last.Date >= acquirer.ExDate)
                ? (source.acquirers ??= [.. source.Days.SelectMany(day => day.Evening.Acquirers)]).Contains(acquirer)
                : throw new IndexException($"Its parent, {source.Definition.Id}, failed.")
        );

    IEnumerable<Day> IIndexInputs.Underlying(DateOnly after) => source!.Days.Where(day => day.Date > after);

    private DateOnly LastCalculationDay(DateOnly through) =>
        market.Source.LastPriceDate is not { } last ? throw new IndexException("The data has no prices.")
        : last < definition.BaseDate
            ? throw new IndexException($"The prices end on {last.Iso()}, before its base date of {definition.BaseDate.Iso()}.")
        : last < through ? last
        : through;

    private Review ReviewFor(ReviewDates dates, IndexDefinition child) =>
        Reviews.GetValueOrDefault(dates.Effective)
        ?? throw new IndexException(Error is null ? ParentReviews.Missing(child, dates) : $"Its parent, {definition.Id}, failed.");
}
