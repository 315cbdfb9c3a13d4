namespace ServerlessIndex.Engine.Definitions;

/// <summary>
/// A statement about a security. It is true, false or, where a value is missing, unknown. Negating an unknown leaves it unknown, so a
/// missing value never passes by accident.
/// </summary>
internal abstract record Condition;

internal sealed record AllOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record AnyOf(IReadOnlyList<Condition> Parts) : Condition;

internal sealed record Negation(Condition Part) : Condition;

/// <param name="IfMissing">The outcome for a security that has no value. Null leaves it unknown.</param>
internal sealed record Check(Measure Measure, Test Test, bool? IfMissing = null) : Condition;

internal abstract record Test;

internal sealed record HasValue : Test;

internal sealed record OneOf(CodeList Codes, bool Negated = false) : Test;

/// <summary>The value holds one of these, or begins with one.</summary>
internal sealed record HasText(IReadOnlyList<string> Parts, bool AtStart) : Test;

/// <param name="ForMembers">The limit for a current constituent, where it has its own.</param>
internal sealed record NumberLimit(Relation Relation, decimal Limit, decimal? ForMembers = null) : Test;

internal sealed record DateLimit(Relation Relation, DateRule Limit) : Test;

internal enum Relation
{
    AtLeast,
    Above,
    AtMost,
    Below,
}
