using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Derived;

/// <summary>What a derived series keeps of the past.</summary>
/// <param name="Latest">The day just calculated.</param>
/// <param name="Earlier">The day before it. On the base date, the base date.</param>
internal sealed record DerivedState(DerivedClose Latest, DerivedClose Earlier)
{
    public HedgeBook? Hedge { get; init; }

    public Variances? Variances { get; init; }
}

internal sealed record DerivedClose(DateOnly Date, decimal Level, decimal Underlying, IReadOnlyList<Exposure> Exposures);

/// <summary>The forwards sold at the end of the previous month.</summary>
/// <param name="Start">The previous month's last calculation day.</param>
/// <param name="SizingLevel">The hedged level on the day before that, when the forwards were sized.</param>
internal sealed record HedgeBook(DerivedClose Start, decimal SizingLevel, IReadOnlyList<Forward> Forwards);

/// <summary>Rates are in foreign units for one of the investor's.</summary>
internal sealed record Forward(Currency Currency, decimal Weight, decimal Spot, decimal Rate);

/// <param name="Count">How many returns have been seen. Until there are enough, <paramref name="Fast"/> is their sum of squares.</param>
/// <param name="Recent">The larger variance on each of the last three days, oldest first.</param>
internal sealed record Variances(int Count, decimal Fast, decimal Slow, IReadOnlyList<decimal> Recent);
