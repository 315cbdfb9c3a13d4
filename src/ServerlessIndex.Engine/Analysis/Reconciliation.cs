namespace ServerlessIndex.Engine.Analysis;

internal enum CauseKind
{
    Action,
    Dividend,
    Price,
    Fx,
    Membership,
    Shares,
    Other,
}

/// <summary>Something that would account for a break.</summary>
/// <param name="Subject">A security or a currency.</param>
internal sealed record Cause(DateOnly Date, CauseKind Kind, string? Subject, string Explanation)
{
    /// <summary>Whether a figure known from elsewhere bears it out. Otherwise its figure was solved from the break, and so must fit.</summary>
    public bool Confirmed { get; init; }

    /// <summary>Ranks the unconfirmed: how much of an unusual move it takes away, as a log return.</summary>
    public double Explains { get; init; }
}

/// <summary>A day on which a provider's figures part from ours.</summary>
/// <param name="What">A series' name, or <c>constituents</c>.</param>
/// <param name="Size">For a level, how far theirs has moved against ours. For a basket, the weight that would have to be traded.</param>
internal sealed record Break(DateOnly Date, string What, decimal Size, decimal? Ours = null, decimal? Theirs = null);

/// <param name="Compared">The days that both have.</param>
/// <param name="Unmatched">The provider's days, within our history, on which we have no level.</param>
/// <param name="Breaks">In order of date.</param>
/// <param name="Causes">Of the first break, likeliest first.</param>
internal sealed record Reconciliation(
    IReadOnlyList<DateOnly> Compared,
    IReadOnlyList<DateOnly> Unmatched,
    IReadOnlyList<Break> Breaks,
    IReadOnlyList<Cause> Causes
)
{
    public const decimal BasisPoint = 0.0001m;

    /// <summary>Half of the last digit of figures that were all rounded alike, though some have lost trailing zeros.</summary>
    public static decimal RoundingOf(IEnumerable<decimal> figures) => HalfDigit(figures.Max(figure => figure.Scale));

    public static decimal HalfDigit(int decimals) => new(5, 0, 0, false, (byte)Math.Min(decimals + 1, 28));

    public static IndexException NothingInCommon(TrackRecord record, IEnumerable<DateOnly> theirs) =>
        new(
            $"The file runs from {theirs.Min().Iso()} to {theirs.Max().Iso()}, and has no day in common with {record.Definition.Id}, "
                + (
                    record.Days(DateOnly.MinValue).ToList() is [var first, ..] all
                        ? $"which runs from {first.Date.Iso()} to {all[^1].Date.Iso()}."
                        : "which has no levels yet."
                )
        );

    /// <summary>Names a share factor that is a split of small whole numbers, to within a relative error.</summary>
    public static string? SplitTerms(decimal factor, decimal error)
    {
        var large = Math.Max(factor, 1m / factor);
        for (var old = 1; old <= (large < 3m ? 4 : 1); old++)
        {
            if (Math.Round(large * old) is var given && given > old && given <= 100 && Math.Abs((large * old / given) - 1m) <= error)
                return factor > 1m ? $"{given.Plain()}-for-{old}" : $"{old}-for-{given.Plain()}";
        }

        return null;
    }
}
