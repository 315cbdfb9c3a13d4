namespace ServerlessIndex.Storage.Indices;

/// <summary>Where an index's daily files stand.</summary>
/// <param name="Edition">Counts the commits that may have changed a file.</param>
/// <param name="Basis">A hash of all that this edition is made from.</param>
internal sealed record DailyFileState(long Edition, string Basis)
{
    /// <summary>The first day whose files are still to be written. Null when none are.</summary>
    public DateOnly? Owed { get; init; }

    /// <summary>From this day on, any file that the container has may be out of date.</summary>
    public DateOnly? Suspect { get; init; }

    /// <summary>The first day that the next edition must cover, because a review had still to be run when this one was made.</summary>
    public DateOnly? Provisional { get; init; }

    /// <summary>The hash of each file that the next edition may make again, by path, which saves asking the container.</summary>
    public IReadOnlyDictionary<string, string> Written { get; init; } = new SortedDictionary<string, string>();

    /// <summary>Why a file of this edition is missing.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether that is because storage failed.</summary>
    public bool Interrupted { get; init; }
}
