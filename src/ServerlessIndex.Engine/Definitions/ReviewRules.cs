namespace ServerlessIndex.Engine.Definitions;

/// <summary>How an index chooses and weighs its own constituents.</summary>
internal sealed record ReviewRules
{
    /// <summary>The index whose selection of the same review is this one's universe.</summary>
    public string? Parent { get; init; }
}
