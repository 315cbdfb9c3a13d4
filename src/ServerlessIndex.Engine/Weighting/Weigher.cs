using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Weighting;

internal static class Weigher
{
    public static Review Weigh(ReviewInput input, Review selection, decimal level) =>
        throw new IndexException($"{input.Definition.Id} has no rule to weigh {selection.Selected.Count} securities at a level of {level.Plain()}.");
}
