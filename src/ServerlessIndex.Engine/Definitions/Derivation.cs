namespace ServerlessIndex.Engine.Definitions;

/// <summary>A series calculated from one series of another index, and published as the same currency and return.</summary>
internal sealed record Derivation(string Index, Series Series, Overlay Overlay);

internal abstract record Overlay;

/// <summary>Sells the basket's foreign currencies one month forward, at each month's end.</summary>
internal sealed record Hedge(decimal Ratio = 1m) : Overlay;

/// <summary>Varies the exposure so as to aim at a yearly volatility.</summary>
/// <param name="Rate">The cash rate's name in the <c>rates</c> feed.</param>
internal sealed record RiskControl(decimal Target, decimal Cap, string Rate, bool ExcessReturn = false) : Overlay;

/// <summary>Takes off a yearly fraction of the level, or a yearly number of points. One of the two is zero.</summary>
internal sealed record Decrement(decimal Percent = 0m, decimal Points = 0m) : Overlay;
