using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Storage.Indices;

namespace ServerlessIndex.Pipeline.DailyFiles;

/// <summary>A review or a supplied composition that is known at a close and takes effect after it, or after a later one.</summary>
/// <param name="ProForma">Null while it has no weights.</param>
internal sealed record ComingBasket(
    string Kind,
    ReviewDates Dates,
    IEnumerable<Security> Members,
    IEnumerable<Security> Selected,
    bool IsPublic,
    Func<(IndexState State, Review? Review)>? ProForma
);

/// <summary>Finds the baskets that are on their way at one close.</summary>
internal sealed class ComingBaskets(IndexHistory history, IndexDefinition index, MarketData market, IndexState close)
{
    private const int CompositionDaysAhead = 31;

    private DateOnly Date => close.Date;

    /// <summary>A review is public from the close of its announcement day, or else of its effective day, and never before it is approved.</summary>
    /// <param name="published">The latest published day.</param>
    public static bool IsPublic(IndexHistory history, ReviewRef review, MarketData market, DateOnly? published)
    {
        var (dates, index) = (review.Dates, history.Store.Catalog.Definition(review.Definition));
        return (dates.Announcement <= published || dates.Effective <= published)
            && (review.Applied || !index.Publication.ReviewsNeedApproval || !Approvals.AreMissing(index, market, history.Open(review)));
    }

    public IEnumerable<ComingBasket> All() => index.Review is null ? Supplied() : Reviewed();

    private IEnumerable<ComingBasket> Reviewed() =>
        from stored in history.Head.Reviews
        where stored.Dates.Selection <= Date && (stored.Dates.Effective >= Date || stored.Dates.Effective > close.Previous)
        let review = history.Open(stored)
        select new ComingBasket(
            stored.Dates.IsLaunch ? "launch" : stored.Dates.Kind.ToString().ToLowerInvariant(),
            stored.Dates,
            review.Members,
            review.Lines?.Select(line => line.Security) ?? review.Selected,
            IsPublic(history, stored, market, history.Head.Through),
            HasWeights(stored) ? () => ProForma(Weighed(history, stored)) : null
        );

    private IEnumerable<ComingBasket> Supplied()
    {
        var (baskets, held) = (new SuppliedBaskets(index.Id, market), close.Holdings.Select(holding => holding.Security));
        var after = Date == index.BaseDate ? Date : Date.AddDays(-1);
        for (
            var through = Date.AddDays(CompositionDaysAhead);
            baskets.Latest(after, through)?.Composition is { } composition;
            through = composition.Date.AddDays(-1)
        )
        {
            var day = composition.Date;
            yield return new ComingBasket(
                "composition",
                new ReviewDates(ReviewKind.Reconstitution, day, day, day, day),
                held,
                composition.Lines.Where(line => line.Amount > 0m).Select(line => line.Security),
                day < market.Calendars[index.Calendar.Exchange ?? ""].AddBusinessDays(history.Head.Through!.Value, 1),
                () => (Levelled(Calculator().ProForma(composition)), null)
            );
        }
    }

    /// <summary>A review that is priced on its effective day would give no warning at all, so it is shown from its selection day.</summary>
    private bool HasWeights(ReviewRef review) =>
        !review.Dates.IsLaunch
        && (review.Dates.Pricing <= Date ? review.Fixed is not null : review.Dates.Pricing == review.Dates.Effective);

    /// <summary>Before its pricing day, a review is weighed as if this close were that day.</summary>
    private Review Weighed(IndexHistory owner, ReviewRef stored)
    {
        var dates = stored.Dates;
        if (dates.Pricing <= Date && stored.Fixed is not null)
            return owner.Open(stored);
        dates = dates with { Weighting = dates.Weighting < Date ? dates.Weighting : Date, Pricing = Date };
        var (rules, selected) = (
            owner.Store.Catalog.Definition(stored.Definition),
            owner.Store.Objects.Get<Review>(stored.Selected) with
            {
                Dates = dates,
            }
        );
        var parent = owner.Source is not { } source
            ? null
            : Weighed(source, source.ReviewOn(dates.Effective) ?? throw new ParentBehindException(source.Id, dates.Selection));
        return Weigher.Weigh(
            new ReviewInput(rules, market.For(rules), dates, selected.Members, parent) { Explain = false },
            selected,
            close.Levels[ReturnType.PR]
        );
    }

    private (IndexState, Review?) ProForma(Review review) => (Levelled(Calculator().ProForma(review)), review);

    private Calculator Calculator() => new(index, market, new StoredInputs(history, _ => null), close);

    /// <summary>With the divisors that would keep the level, were the basket to take effect now.</summary>
    private IndexState Levelled(IndexState state)
    {
        var ratio = state.Holdings.Sum(state.ValueOf) / close.Holdings.Sum(close.ValueOf);
        return state with
        {
            Divisors = state.Divisors.ToDictionary(divisor => divisor.Key, divisor => index.Precision.Shown(divisor.Value * ratio)!.Value),
        };
    }
}
