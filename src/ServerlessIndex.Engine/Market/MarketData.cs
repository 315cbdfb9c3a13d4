using System.Collections.Concurrent;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Market;

/// <summary>Answers point-in-time questions about one version of the market data. All indices and threads share it.</summary>
internal sealed class MarketData
{
    private readonly ConcurrentDictionary<object, object> shared = new();
    private readonly MarketData root;
    private CalendarSet? calendars;
    private Decision[]? decisions;
    private WithholdingRate[]? withholding;

    public MarketData(IMarketSource source)
        : this(source, null, null, new PriceRules(Currency.Usd)) { }

    private MarketData(IMarketSource source, MarketData? root, string? fixing, PriceRules rules)
    {
        this.root = root ?? this;
        Source = source;
        Attributes = root?.Attributes ?? new AttributeHistory(source);
        Actions = root?.Source == source ? root.Actions : new ActionHistory(source);
        Fx = new FxHistory(source, fixing);
        Prices = new PriceHistory(this, rules);
    }

    public IMarketSource Source { get; }

    public AttributeHistory Attributes { get; }

    public ActionHistory Actions { get; }

    public FxHistory Fx { get; }

    public PriceHistory Prices { get; }

    public CalendarSet Calendars => calendars ??= new CalendarSet(Dated.InOrder<Holiday>(Source.Facts(Feed.Holidays, Month.All)));

    /// <summary>The data as an index sees it: under its FX fixing, and with its decisions. Indices that see the same share a view.</summary>
    public MarketData For(IndexDefinition index)
    {
        Decision[] amendments = [.. DecisionsFor(index.Id).Where(DecidedSource.Amends)];
        var rules = new PriceRules(index.ValuationCurrency, index.Actions.SpecialDividendsAreRegular, index.Actions.RightsAtAnyPrice);
        var key = $"{rules}\n{index.Fixing}\n{string.Join('\n', amendments.Select(decision => decision.Id))}";
        return root.Shared(key, () =>
            new MarketData(amendments.Length == 0 ? root.Source : new DecidedSource(root.Source, amendments), root, index.Fixing, rules)
        );
    }

    /// <summary>The decisions in force for an index, oldest record first.</summary>
    public IReadOnlyList<Decision> DecisionsFor(string index)
    {
        decisions ??=
        [
            .. Source
                .Facts(Feed.Decisions, Month.All)
                .Cast<Decision>()
                .Where(decision => decision.Revoked is null)
                .OrderBy(decision => decision.Source),
        ];
        return Array.FindAll(decisions, decision => decision.Index is null || decision.Index == index);
    }

    /// <summary>Keeps what is worked out from this view, such as a day's market caps, for the other indices that need it.</summary>
    public T Shared<T>(object key, Func<T> create)
        where T : class => (T)(shared.TryGetValue(key, out var known) ? known : shared.GetOrAdd(key, create()));

    /// <summary>Whether a security has been removed by a day, and no later <c>listed</c> date has brought it back.</summary>
    public bool IsGone(Security security, DateOnly day) =>
        Actions.LastRemoval(security, day) is { } removal
        && !(Attributes["listed"].On(security, day)?.Date is { } listed && listed > removal.Date && listed <= day);

    /// <summary>The country of a security's exchange.</summary>
    public string? ExchangeCountry(Security security, DateOnly day) =>
        Attributes["exchange_country"].On(security, day)?.Text
        ?? (Attributes["exchange"].On(security, day)?.Text is { } exchange ? Exchanges.CountryOf(exchange) : null);

    public decimal? Withholding(string country, DateOnly day)
    {
        withholding ??= Dated.InOrder<WithholdingRate>(Source.Facts(Feed.Withholding, Month.All));
        for (var at = withholding.Length - 1; at >= 0; at--)
        {
            if (withholding[at].Date <= day && withholding[at].Country == country)
                return withholding[at].Rate;
        }

        return null;
    }

    /// <summary>The last value of an interest rate on or before a day.</summary>
    public InterestRate? Rate(string name, DateOnly day) =>
        Dated
            .Back(Source.SpanOf(Feed.Rates), day, month =>
                Shared((Feed.Rates, month), () => Dated.InOrder<InterestRate>(Source.Facts(Feed.Rates, month)))
            )
            .FirstOrDefault(rate => rate.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
