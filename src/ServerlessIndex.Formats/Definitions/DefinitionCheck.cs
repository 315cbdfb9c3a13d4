using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Finds the faults of a definition that show only next to the data.</summary>
internal static class DefinitionCheck
{
    /// <summary>Throws for a column that the rules need and no file supplies, which would otherwise screen everything out.</summary>
    /// <exception cref="DefinitionException">Has the line of the first such rule, and names the other missing columns too.</exception>
    public static void Against(IndexDefinition definition, MarketData market)
    {
        var missing = definition
            .Review?.Attributes.Where(use =>
                market.Attributes[use.Name].IsEmpty && (use.OrElse is null || market.Attributes[use.OrElse].IsEmpty)
            )
            .DistinctBy(use => use.Name)
            .ToList();
        if (missing is not [var first, .. var others])
            return;
        var nearest = Spelling.Nearest(first.Name, [.. market.Attributes.Names, .. Terms.Figures]);
        throw new DefinitionException(
            first.Place,
            $"no file of the securities feed has the column \"{Spelling.Short(first.Name)}\""
                + (others.Count == 0 ? "." : $", nor {string.Join(", ", others.Select(use => Spelling.Short(use.Name)))}."),
            nearest is null ? $"Deliver {(others.Count == 0 ? "it" : "them")}, or change the rule." : $"Did you mean \"{nearest}\"?"
        );
    }
}
