using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Derived;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Calculation;

/// <summary>
/// Takes an index forward a day at a time. After <see cref="Next"/> has returned null or thrown, it is part of the way through an
/// evening: to go on, start again from a state.
/// </summary>
internal interface ICalculation
{
    /// <summary>Calculates the next day, unless that falls after <paramref name="through"/>.</summary>
    /// <param name="opened">Is given the opening basket, which costs a copy.</param>
    Day? Next(DateOnly through, Action<IndexState>? opened = null);

    /// <summary>The index at the close of the day just calculated.</summary>
    IndexState State();

    /// <param name="market">The index's own view, from <see cref="MarketData.For"/>.</param>
    /// <param name="state">Null launches the index.</param>
    static ICalculation Start(IndexDefinition index, MarketData market, IIndexInputs inputs, IndexState? state = null) =>
        index.Derivation is null ? new Calculator(index, market, inputs, state) : new DerivedCalculator(index, market, inputs, state);
}

/// <summary>What a calculation needs besides market data. A back-test works it out; the pipeline reads it from storage.</summary>
internal interface IIndexInputs
{
    /// <summary>A review with its lines.</summary>
    Review Fixed(DueReview review);

    /// <summary>Whether the parent index held an acquirer on the evening before a merger.</summary>
    bool ParentHolds(Acquirer acquirer);

    /// <summary>The underlying index's days after a day, in order.</summary>
    IEnumerable<Day> Underlying(DateOnly after);
}

/// <summary>A review whose selection day has closed, and what it needs of the index's past.</summary>
/// <param name="Level">The price level on the pricing day. Null until that day has closed.</param>
internal sealed record DueReview(ReviewDates Dates, IReadOnlyList<Security> Members, decimal? Level);

internal static class Calculations
{
    /// <summary>Every day up to a date, with its baskets.</summary>
    public static IEnumerable<DayDetail> Details(
        IndexDefinition index,
        MarketData market,
        IIndexInputs inputs,
        IndexState? state,
        DateOnly through
    )
    {
        var calculation = ICalculation.Start(index, market, inputs, state);
        IndexState? opening = null;
        while (calculation.Next(through, opened => opening = opened) is { } day)
        {
            var close = calculation.State();
            yield return new DayDetail(index, market, day, close, state, opening);
            state = close;
        }
    }
}
