using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Engine.Definitions;

/// <summary>How an index chooses and weighs its own constituents.</summary>
internal sealed record ReviewRules
{
    /// <summary>The index whose selection of the same review is this one's universe.</summary>
    public string? Parent { get; init; }

    /// <summary>The currency of every amount that a rule screens, ranks or weighs by.</summary>
    public Currency MeasuredIn { get; init; } = Currency.Usd;

    public required ScheduleRules Schedule { get; init; }

    /// <summary>Each works on what the one before has left.</summary>
    public IReadOnlyList<SelectionStep> Selection { get; init; } = [];

    public WeightingRules Weighting { get; init; } = new();

    /// <summary>The columns of the <c>securities</c> feed that the rules cannot do without.</summary>
    public IReadOnlyList<AttributeUse> Attributes { get; init; } = [];
}

/// <param name="OrElse">A column that serves as well.</param>
internal sealed record AttributeUse(string Name, Place Place, string? OrElse = null);

/// <summary>A number for each group, which may change over time.</summary>
/// <param name="Rows">In order of month. Each holds from its month until the next one's.</param>
internal sealed record GroupTable(string Name, CodeList Groups, IReadOnlyList<TableRow> Rows)
{
    /// <summary>The numbers in force in a month, in the order of <see cref="Groups"/>.</summary>
    public IReadOnlyList<decimal> In(Month month) =>
        Rows.LastOrDefault(row => row.From.Number <= month.Number)?.Numbers
        ?? throw new IndexException(
            $"The table {Name} starts in {Rows[0].From}, so it has no row for the review of {month}. Add one, or launch later."
        );
}

internal sealed record TableRow(Month From, IReadOnlyList<decimal> Numbers);
