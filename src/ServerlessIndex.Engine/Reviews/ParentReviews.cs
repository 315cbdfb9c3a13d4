using ServerlessIndex.Engine.Definitions;

namespace ServerlessIndex.Engine.Reviews;

internal static class ParentReviews
{
    /// <summary>What to tell a user whose index has a review that its parent does not.</summary>
    public static string Missing(IndexDefinition child, ReviewDates dates) =>
        $"Its review effective on {dates.Effective.Iso()} works on the same review of {child.DependsOn}, which has none that day. "
        + (
            dates.IsLaunch
                ? "Give both the same base date, or launch on one of the parent's effective days."
                : "Give both the same schedule, or rebalance the parent on that day too."
        );
}
