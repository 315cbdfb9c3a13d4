using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

/// <summary>The securities still in the running, in order of id, and what the rules so far have made of everyone.</summary>
internal sealed class Shortlist(IReadOnlyList<Security> universe, bool explain)
{
    private bool[] leaving = new bool[universe.Count];

    public IReadOnlyList<Security> Universe { get; } = universe;

    public IReadOnlyList<Security> Remaining { get; private set; } = universe;

    public List<Reason> Reasons { get; } = [];

    /// <summary>The rule that took out the last security, if one did.</summary>
    public string? EmptiedBy { get; private set; }

    /// <summary>
    /// Gives a rule's verdict on one of <see cref="Remaining"/>, which keeps its places until <see cref="EndRule"/>. Returns whether a
    /// reason is wanted, so that a caller words one only then.
    /// </summary>
    public bool Decide(int place, bool passed)
    {
        leaving[place] = !passed;
        return explain;
    }

    /// <summary>Records the reason for the verdict just given.</summary>
    public void Because(int place, string rule, string? value, string? limit) =>
        Reasons.Add(new Reason(Remaining[place], rule, !leaving[place], value, limit));

    public void EndRule(string rule)
    {
        var kept = new List<Security>(Remaining.Count);
        for (var at = 0; at < Remaining.Count; at++)
        {
            if (!leaving[at])
                kept.Add(Remaining[at]);
        }

        EmptiedBy ??= kept.Count == 0 && Remaining.Count > 0 ? rule : null;
        (Remaining, leaving) = (kept, new bool[kept.Count]);
    }
}
