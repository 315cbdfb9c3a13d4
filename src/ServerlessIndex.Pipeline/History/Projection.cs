using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Pipeline.Steps;

namespace ServerlessIndex.Pipeline.History;

/// <summary>An index at the opening of a calculation day, at the previous close's adjusted prices and rates.</summary>
internal sealed record Opening(IndexDefinition Index, MarketData Market, DateOnly Day, IndexState State, Evening Evening)
{
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}

/// <summary>Looks past a basket index's latest published day, in memory, and stores nothing.</summary>
/// <param name="data">The market data, with any decisions that are being tried out.</param>
internal sealed class Projection(IndexHistory history, MarketData data) : IIndexInputs
{
    private readonly Dictionary<ReviewDates, Review> reviews = [];
    private readonly Projection? parent = history.Source is null ? null : new Projection(history.Source, data);

    public IndexDefinition Index { get; } = history.Store.Catalog.Definition(history.NextVersion.Hash);

    public MarketData Market => data.For(Index);

    /// <summary>The index at its last close on or before a day, or at its latest published close if that is later.</summary>
    public IndexState CloseBy(DateOnly day) =>
        Calculations.Details(Index, Market, this, history.Last?.End, day).LastOrDefault()?.Close
        ?? history.Last?.End
        ?? throw new IndexException($"The data has not reached the base date of {Index.Id}, {Index.BaseDate.Iso()}.");

    /// <summary>The basket for the day after the latest published one, once that evening's review and actions are applied.</summary>
    public Opening Opening()
    {
        var calculator = new Calculator(Index, Market, this, history.Last!.End);
        var (night, day) = (calculator.Rebalance(), calculator.Open(DateOnly.MaxValue)!.Value);
        return new Opening(Index, Market, day, calculator.State(), night.Evening) { Findings = night.Findings };
    }

    /// <summary>The opening, unless it rests on a review that the pipeline has not fixed, or that nobody has approved.</summary>
    public Opening? Settled()
    {
        var (close, stored) = (history.Last!.End, new PendingReviews(history, history.NextVersion.Hash));
        var tonight = Index.Review is null
            ? []
            : new Calculator(Index, Market, this, close).DueReviews().Where(due => due.Dates.Effective <= close.Date);
        return tonight.All(due =>
            stored.FixedFor(due) is { } hash
            && !Approvals.AreMissing(Index, Market, reviews[due.Dates] = history.Store.Objects.Get<Review>(hash))
            && Approvals.MissingAbove(history, Market, due.Dates.Effective) is null
        )
            ? Opening()
            : null;
    }

    /// <summary>A review as it would come out. Those of its dates that the data has not reached are taken as the last that it has.</summary>
    public Review Review(ReviewDates dates, DateOnly known)
    {
        if (dates.IsLaunch || history.ReviewOn(dates.Effective) is { Applied: true })
            return Fixed(new DueReview(dates, [], Index.BaseValue));
        var close = CloseBy(dates.Effective < known ? dates.Effective : known);
        var due = new Calculator(Index, Market, this, close)
            .DueReviews()
            .FirstOrDefault(coming => coming.Dates.Effective == dates.Effective);
        var seen = dates with { Selection = By(dates.Selection), Weighting = By(dates.Weighting), Pricing = By(dates.Pricing) };
        return Fixed(
            new DueReview(
                seen,
                due?.Members ?? [.. close.Holdings.Select(holding => holding.Security)],
                due?.Level ?? close.Levels[ReturnType.PR]
            )
        );

        DateOnly By(DateOnly day) => day < known ? day : known;
    }

    public ReviewDates? Scheduled(DateOnly effective)
    {
        var schedule = new ReviewSchedule(Index, Market);
        return effective == Index.BaseDate ? schedule.Launch()
            : schedule.Between(effective.AddDays(-1), effective) is [var dates] ? dates
            : null;
    }

    public Review Fixed(DueReview review)
    {
        if (reviews.TryGetValue(review.Dates, out var known))
            return known;
        if (
            history.ReviewOn(review.Dates.Effective) is { Fixed: not null } stored
            && (stored.Applied || (stored.Dates == review.Dates && IsOn(history.Head.Data)))
        )
            return history.Open(stored);
        DefinitionCheck.Against(Index, Market);
        var theirs = parent?.Review(
            parent.Scheduled(review.Dates.Effective) ?? throw new IndexException(ParentReviews.Missing(Index, review.Dates)),
            data.Source.LastPriceDate ?? review.Dates.Effective
        );
        var input = new ReviewInput(Index, Market, review.Dates, review.Members, theirs);
        return reviews[review.Dates] = Weigher.SelectAndWeigh(input, review.Level!.Value);
    }

    public bool ParentHolds(Acquirer acquirer) => parent?.Held(acquirer) == true;

    IEnumerable<Day> IIndexInputs.Underlying(DateOnly after) => history.Source!.Days(after.AddDays(1));

    private bool IsOn(string? version) => data.Source is Storage.Market.StoredMarket stored && stored.Version == version;

    private bool Held(Acquirer acquirer) =>
        history
            .Days(acquirer.ExDate)
            .Take(1)
            .Concat(
                history.Head.Through >= acquirer.ExDate
                    ? []
                    : Calculations.Details(Index, Market, this, history.Last?.End, acquirer.ExDate.AddDays(7)).Select(detail => detail.Day)
            )
            .FirstOrDefault(day => day.Date >= acquirer.ExDate)
            ?.Evening.Acquirers.Contains(acquirer) == true;
}
