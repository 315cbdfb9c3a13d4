using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Reviews;

/// <summary>All that a review's outcome depends on.</summary>
/// <param name="Market">The index's own view, from <see cref="MarketData.For"/>.</param>
/// <param name="Members">The constituents in the selection day's closing level, in order of id. Empty at the launch.</param>
/// <param name="Parent">The parent's review with the same effective date, at least as far along as the step being taken.</param>
internal sealed record ReviewInput(
    IndexDefinition Definition,
    MarketData Market,
    ReviewDates Dates,
    IReadOnlyList<Security> Members,
    Review? Parent
)
{
    /// <summary>Whether to keep the reasons, the steps and the capping factors. A back-test that writes none saves their cost.</summary>
    public bool Explain { get; init; } = true;
}

/// <summary>A review: selected on its selection day, and fixed once it has <see cref="Lines"/>.</summary>
/// <param name="Selected">In order of id.</param>
internal sealed record Review(string Index, ReviewDates Dates, IReadOnlyList<Security> Members, IReadOnlyList<Security> Selected)
{
    /// <summary>The new basket as of the pricing day, in order of id.</summary>
    public IReadOnlyList<ReviewLine>? Lines { get; init; }

    /// <summary>For every candidate, the rules that admitted or excluded it, in the order in which they ran.</summary>
    public IReadOnlyList<Reason> Reasons { get; init; } = [];

    /// <summary>The name of each step in <see cref="ReviewLine.Steps"/>.</summary>
    public IReadOnlyList<string> StepNames { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <param name="IndexShares">As of the pricing day. The calculation takes them through later actions.</param>
internal sealed record ReviewLine(Security Security, decimal TargetWeight, decimal IndexShares)
{
    /// <summary>The weight after each weighting step. The last is the target weight.</summary>
    public IReadOnlyList<decimal> Steps { get; init; } = [];

    /// <summary>The target weight over the weight before any limit, scaled so that the review's largest is one.</summary>
    public decimal CappingFactor { get; init; } = 1m;
}

/// <summary>What one rule made of one security.</summary>
/// <param name="Value">What the security had, or null when it had no value.</param>
/// <param name="Limit">What the rule asks for.</param>
internal sealed record Reason(Security Security, string Rule, bool Passed, string? Value = null, string? Limit = null);
