namespace ServerlessIndex.Engine.Definitions;

/// <summary>How the selected securities are weighed.</summary>
internal sealed record WeightingRules
{
    /// <summary>The shares add up to one.</summary>
    public IReadOnlyList<WeightPart> By { get; init; } = [new(null, 1m)];

    public GroupWeights? Groups { get; init; }

    /// <summary>Applied in order, and again until all hold at once.</summary>
    public IReadOnlyList<Limit> Limits { get; init; } = [];

    /// <summary>The basket is worth its summed value of this, such as float cap. Null makes it worth the index's level.</summary>
    public Measure? Worth { get; init; }
}

/// <param name="Measure">Null weighs equally.</param>
internal sealed record WeightPart(Measure? Measure, decimal Share);

/// <summary>Gives each group a weight of its own: from a table, from the parent index, or else the same for all.</summary>
internal sealed record GroupWeights(Measure Within, GroupTable? Table = null, bool FromParent = false);

internal abstract record Limit
{
    /// <summary>What a review's steps and messages call it.</summary>
    public required string Name { get; init; }

    public Fallback IfImpossible { get; init; }

    /// <summary>It is applied once, after the others hold, and any of them that it breaks is only a warning.</summary>
    public bool Overrides { get; init; }
}

internal enum Fallback
{
    Stop,
    Skip,

    /// <summary>Those that cannot keep under the cap get equal weights.</summary>
    Equal,
}

/// <summary>A cap on each security.</summary>
/// <param name="Within">The excess stays in the security's group.</param>
/// <param name="OfGroup">The cap is a share of the group's weight, and not of the index.</param>
internal sealed record SingleCap(decimal Most, Measure? Within = null, bool OfGroup = false) : Limit;

/// <summary>A cap on the sum of the large weights.</summary>
/// <param name="Inclusive">Whether a weight of exactly <paramref name="Large"/> is large.</param>
/// <param name="Others">The cap on every security that does not fit in the sum.</param>
internal sealed record AggregateCap(decimal Most, decimal Large, bool Inclusive, decimal Others) : Limit;

/// <summary>A cap or a floor on each group of <paramref name="Per"/>, or on the one group that meets <paramref name="Where"/>.</summary>
internal sealed record GroupLimit(decimal Bound, bool IsFloor, Measure? Per = null, Condition? Where = null) : Limit;
