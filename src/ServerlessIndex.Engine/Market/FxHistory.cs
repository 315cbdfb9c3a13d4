using System.Collections.Concurrent;

namespace ServerlessIndex.Engine.Market;

/// <summary>A rate between two currencies, and the delivered rates that it was worked out from.</summary>
internal sealed record FxQuote(decimal Rate, IReadOnlyList<FxRate> Legs)
{
    /// <summary>The date of the oldest leg.</summary>
    public DateOnly Date { get; } = Legs.Count == 0 ? DateOnly.MaxValue : Legs.Min(leg => leg.Date);
}

/// <summary>Exchange rates under one fixing: the last on or before a day, either way round, with crosses derived.</summary>
internal sealed class FxHistory(IMarketSource source, string? fixing)
{
    private const int LongestChain = 3;
    private static readonly FxQuote Par = new(1m, []);
    private readonly ConcurrentDictionary<Month, FxRate[]> months = new();
    private readonly ConcurrentDictionary<Question, FxQuote?> answers = new();

    /// <summary>What one <paramref name="from"/> is worth in <paramref name="to"/>. Either may be a minor unit.</summary>
    public decimal Rate(Currency from, Currency to, DateOnly day)
    {
        if (from == to)
            return 1m;
        var quote = Find(from.Major, to.Major, day)
            ?? throw new MissingDataException(
                $"There is no FX rate between {from.Major} and {to.Major} on or before {day.Iso()}. Deliver one in the fx feed."
            );
        return from.Unit == to.Unit ? quote.Rate : quote.Rate * from.Unit / to.Unit;
    }

    /// <summary>The freshest rate that the data gives between two major currencies, or null.</summary>
    public FxQuote? Find(Currency from, Currency to, DateOnly day, Tenor tenor = Tenor.Spot) =>
        from == to ? Par : answers.GetOrAdd(new Question(from, to, day, tenor), static (question, self) => self.Search(question), this);

    /// <summary>The rate that some rates of one day give between two major currencies, by the same rules. Null if they give none.</summary>
    public static FxQuote? Cross(IEnumerable<FxRate> rates, Currency from, Currency to)
    {
        var pairs = new Dictionary<(Currency, Currency), FxRate>();
        foreach (var rate in rates)
            Learn(pairs, rate);
        return Derive(pairs, from, to);
    }

    /// <summary>The shortest chain of known pairs. Among equals, one through USD, then EUR, then the lowest code.</summary>
    private static List<FxRate>? Chain(Dictionary<(Currency, Currency), FxRate> pairs, Currency from, Currency to, int length)
    {
        if (length == 1)
            return pairs.TryGetValue((from, to), out var direct) ? [direct] : null;
        var pivots = pairs
            .Keys.Where(pair => pair.Item1 == from)
            .Select(pair => pair.Item2)
            .OrderBy(
                pivot =>
                    pivot.Code switch
                    {
                        "USD" => "0",
                        "EUR" => "1",
                        var code => code,
                    },
                StringComparer.Ordinal
            );
        return pivots
            .Select(pivot => Chain(pairs, pivot, to, length - 1) is { } rest ? (List<FxRate>)[pairs[(from, pivot)], .. rest] : null)
            .FirstOrDefault(chain => chain is not null);
    }

    private static FxQuote? Derive(Dictionary<(Currency, Currency), FxRate> pairs, Currency from, Currency to)
    {
        for (var length = 1; length <= LongestChain && pairs.Count > 0; length++)
        {
            if (Chain(pairs, from, to, length) is not { } legs)
                continue;

            // One division at the end keeps a cross of exact rates as exact as it can be.
            var (over, under, at) = (1m, 1m, from);
            foreach (var leg in legs)
                (over, under, at) = leg.Base == at ? (over * leg.Rate, under, leg.Quote) : (over, under * leg.Rate, leg.Base);
            return new FxQuote(over / under, legs);
        }

        return null;
    }

    /// <summary>The newer rate wins, then the named one, then the later delivery, then the one quoted this way round.</summary>
    private static bool Learn(Dictionary<(Currency, Currency), FxRate> pairs, FxRate rate)
    {
        var isNew = !pairs.ContainsKey((rate.Base, rate.Quote));
        foreach (var pair in (ReadOnlySpan<(Currency From, Currency To)>)[(rate.Base, rate.Quote), (rate.Quote, rate.Base)])
        {
            if (!pairs.TryGetValue(pair, out var held) || Rank(rate, pair.From).CompareTo(Rank(held, pair.From)) > 0)
                pairs[pair] = rate;
        }

        return isNew;

        static (DateOnly, bool, long, bool) Rank(FxRate rate, Currency from) =>
            (rate.Date, rate.Fixing is not null, rate.Source, rate.Base == from);
    }

    /// <summary>Goes back a day at a time until the rates seen so far connect the two currencies.</summary>
    private FxQuote? Search(Question question)
    {
        var (all, named) = (new Dictionary<(Currency, Currency), FxRate>(), new Dictionary<(Currency, Currency), FxRate>());
        var (day, grew) = (DateOnly.MaxValue, false);
        foreach (var rate in Dated.Back(source.SpanOf(Feed.Fx), question.Day, Of))
        {
            if (rate.Date != day && grew && Answer() is { } quote)
                return quote;
            grew &= rate.Date == day;
            day = rate.Date;
            if (rate.Tenor != question.Tenor)
                continue;
            grew |= Learn(all, rate);
            if (rate.Fixing is not null)
                Learn(named, rate);
        }

        return Answer();

        FxQuote? Answer() => Derive(named, question.From, question.To) ?? Derive(all, question.From, question.To);
    }

    private FxRate[] Of(Month month) =>
        months.GetOrAdd(month, key =>
            Dated.InOrder<FxRate>(
                source
                    .Facts(Feed.Fx, key)
                    .Where(fact => ((FxRate)fact).Fixing is not { } name || name.Equals(fixing, StringComparison.OrdinalIgnoreCase))
            )
        );

    private sealed record Question(Currency From, Currency To, DateOnly Day, Tenor Tenor);
}
