namespace ServerlessIndex.Engine.Definitions;

/// <summary>When a calculated day may be published, and when a published one may be changed.</summary>
internal sealed record PublicationRules
{
    /// <summary>A close below this share of the adjusted previous close, or above its inverse, holds the day.</summary>
    public decimal MoveLimit { get; init; } = 0.6m;

    public Cutoff? Cutoff { get; init; }

    /// <summary>An error this many calculation days before the latest published day, or fewer, is restated at once.</summary>
    public int RestateWithin { get; init; } = 5;

    /// <summary>A review after the launch takes effect only once it is approved.</summary>
    public bool ReviewsNeedApproval { get; init; }
}

/// <summary>The time of day after which an incomplete day is late.</summary>
/// <param name="TimeZone">An IANA name.</param>
/// <param name="Publish">True publishes the day on carried prices; false keeps waiting.</param>
internal sealed record Cutoff(TimeOnly Time, string TimeZone, bool Publish = false);

/// <summary>Indicative values during the day. Hours that end before they start begin on the evening before.</summary>
/// <param name="TimeZone">An IANA name.</param>
internal sealed record IntradayRules(IReadOnlyList<Series> Series, TimeOnly From, TimeOnly To, string TimeZone, int EverySeconds = 15);
