using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

internal static class Selector
{
    public static Review Select(ReviewInput input) => new(input.Definition.Id, input.Dates, input.Members, input.Parent?.Selected ?? input.Members);
}
