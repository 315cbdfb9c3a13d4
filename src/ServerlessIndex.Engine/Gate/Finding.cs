namespace ServerlessIndex.Engine.Gate;

internal enum FindingKind
{
    /// <summary>Worth knowing. The day is published.</summary>
    Note,

    /// <summary>Data that the day needs has not arrived.</summary>
    Incomplete,

    /// <summary>The evening's review needs an approval that it does not have.</summary>
    Unapproved,

    /// <summary>The data is hard to believe, so the day is held.</summary>
    Implausible,
}

/// <summary>Something that stands between a calculated day and its publication.</summary>
/// <param name="Subject">The security, exchange or currency that it is about.</param>
/// <param name="Value">The figure in doubt. Accepting it does not accept another that is delivered later.</param>
internal sealed record Finding(DateOnly Date, FindingKind Kind, string Subject, string Message, decimal? Value = null)
{
    /// <summary>Whether the data is late or hard to believe, which someone may accept.</summary>
    public bool IsDoubt() => Kind is FindingKind.Incomplete or FindingKind.Implausible;

    public override string ToString() => $"{Date.Iso()}: {Message}";
}
