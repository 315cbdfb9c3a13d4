using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Gate;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Pipeline.Steps;

/// <summary>An approval is of a selection. If corrected data changes the selection, the review needs a new one.</summary>
internal static class Approvals
{
    private const string Prefix = "approve-";

    /// <summary>How the id of a decision that approves this very selection begins.</summary>
    public static string IdFor(Review review) =>
        Prefix
        + ObjectStore.HashOf(
            Encoding.UTF8.GetBytes($"{review.Index}\n{review.Dates.Effective.Iso()}\n{string.Join('\n', review.Selected)}")
        )[..10];

    /// <summary>An approval from a file of decisions names no selection, and holds for any.</summary>
    public static bool AreMissing(IndexDefinition index, MarketData market, Review review) =>
        index.Publication.ReviewsNeedApproval
        && DayGate.AwaitsApproval(
            index,
            [
                .. market
                    .DecisionsFor(index.Id)
                    .Where(decision =>
                        !decision.Id.StartsWith(Prefix, StringComparison.Ordinal)
                        || decision.Id.StartsWith(IdFor(review), StringComparison.Ordinal)
                    ),
            ],
            review.Dates.Effective
        );

    /// <summary>A child's review is made from its parent's, so it cannot take effect while a committee may still change that.</summary>
    /// <returns>The index above this one whose review of a day lacks its approval, if any.</returns>
    public static string? MissingAbove(IndexHistory history, MarketData market, DateOnly effective) =>
        history.Source is not { } parent || parent.ReviewOn(effective) is not { Applied: false } review ? null
        : AreMissing(history.Store.Catalog.Definition(review.Definition), market, parent.Open(review)) ? parent.Id
        : MissingAbove(parent, market, effective);
}
