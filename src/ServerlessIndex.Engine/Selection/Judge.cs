using System.Globalization;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

/// <summary>Tests securities against a condition, and puts what it found into words.</summary>
internal sealed class Judge
{
    private static readonly string[] NumberWords = ["at least", "above", "at most", "below"];
    private static readonly string[] DateWords = ["on or after", "after", "on or before", "before"];
    private readonly ReviewValues values;
    private readonly Condition condition;
    private readonly Func<Security, bool?> test;
    private readonly List<Measure> measures = [];
    private readonly List<Func<Security, Datum>> readers = [];
    private readonly string?[] limits = new string?[2];

    public Judge(ReviewValues values, Condition condition)
    {
        (this.values, this.condition) = (values, condition);
        test = Compile(condition);
    }

    /// <summary>Null when a missing value leaves it open.</summary>
    public bool? Test(Security security) => test(security);

    /// <summary>The values that the condition looks at. Null when it looks at one, which is missing.</summary>
    public string? Value(Security security) =>
        readers is [var only]
            ? only(security).Shown()
            : string.Join("; ", measures.Select((measure, at) => $"{measure.Name} {readers[at](security).Shown() ?? "has no value"}"));

    /// <summary>What the condition asks of this security, which may be less for a member.</summary>
    public string Limit(Security security) =>
        values.IsMember(security)
            ? limits[1] ??= Describe(condition, member: true, nested: false)
            : limits[0] ??= Describe(condition, member: false, nested: false);

    private static bool Holds(Relation relation, int order) =>
        relation switch
        {
            Relation.AtLeast => order >= 0,
            Relation.Above => order > 0,
            Relation.AtMost => order <= 0,
            _ => order < 0,
        };

    private Func<Security, bool?> Compile(Condition part)
    {
        switch (part)
        {
            case AllOf all:
                return Combine(all.Parts, decisive: false);
            case AnyOf any:
                return Combine(any.Parts, decisive: true);
            case Negation negation:
                var inner = Compile(negation.Part);
                return security => !inner(security);
        }

        var check = (Check)part;
        var read = values.Reader(check.Measure);
        if (!measures.Exists(measure => measure.Name == check.Measure.Name))
        {
            measures.Add(check.Measure);
            readers.Add(read);
        }

        var day = check.Test is DateLimit limit ? DayOf(limit) : default;
        return security =>
            read(security) is { IsMissing: false } value ? Passes(check, security, value, day)
            : check.Test is HasValue ? false
            : check.IfMissing;
    }

    /// <param name="decisive">The outcome of a part that settles the whole.</param>
    private Func<Security, bool?> Combine(IReadOnlyList<Condition> parts, bool decisive)
    {
        var tests = parts.Select(Compile).ToArray();
        return security =>
        {
            bool? outcome = !decisive;
            foreach (var part in tests)
            {
                var found = part(security);
                if (found == decisive)
                    return decisive;
                outcome = found is null ? null : outcome;
            }

            return outcome;
        };
    }

    private bool? Passes(Check check, Security security, Datum value, DateOnly day)
    {
        switch (check.Test)
        {
            case OneOf list:
                return values.Find(list.Codes, check.Measure, value) >= 0 != list.Negated;
            case HasText text:
                return Matches(text, check.Measure, value.Shown()!);
            case NumberLimit limit:
                var bound = limit.ForMembers is { } easier && values.IsMember(security) ? easier : limit.Limit;
                return values.Number(check.Measure, security, value) is { } number ? Holds(limit.Relation, number.CompareTo(bound)) : null;
            case DateLimit limit:
                if (DateOnly.TryParseExact(value.Text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
                    return Holds(limit.Relation, date.CompareTo(day));
                values.Warn(
                    $"date {check.Measure.Name}",
                    $"{check.Measure.Name} is \"{value.Shown()}\" for {security}, which is not an ISO date, so it counts as no value."
                );
                return null;
            default:
                return true;
        }
    }

    private bool Matches(HasText test, Measure measure, string text)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        if (test.Parts.Any(part => test.AtStart ? text.StartsWith(part, AnyCase) : text.Contains(part, AnyCase)))
            return true;

        // Without the whole code there is no telling whether a zero was lost, so this one is reported and not matched.
        var start = test.Parts.FirstOrDefault(part => part is ['0', _, ..] && text.StartsWith(part.TrimStart('0'), AnyCase));
        if (test.AtStart && text[0] != '0' && start is not null)
            values.Warn(
                $"zeros {measure.Name}",
                $"{measure.Name} {text} does not start with {start}. If the column has lost its leading zeros, save it as text."
            );
        return false;
    }

    private DateOnly DayOf(DateLimit limit) => limit.Limit.On(values.Input.Dates, values.Calendar);

    private string Describe(Condition part, bool member, bool nested)
    {
        return part switch
        {
            AllOf all => Join(" and ", all.Parts),
            AnyOf any => Join(" or ", any.Parts),
            Negation negation => $"not ({Describe(negation.Part, member, nested: false)})",
            _ => Describe((Check)part, member),
        };

        string Join(string word, IReadOnlyList<Condition> parts) =>
            string.Join(word, parts.Select(inner => Describe(inner, member, nested: true))) is var text && nested ? $"({text})" : text;
    }

    private string Describe(Check check, bool member) =>
        $"{check.Measure.Name} "
        + check.Test switch
        {
            OneOf list => $"is {(list.Negated ? "not " : "")}{list.Codes}",
            HasText text => $"{(text.AtStart ? "starts with" : "contains")} {string.Join(" or ", text.Parts)}",
            NumberLimit { ForMembers: { } easier } limit when member => $"{NumberWords[(int)limit.Relation]} {easier.Plain()} for a member",
            NumberLimit limit => $"{NumberWords[(int)limit.Relation]} {limit.Limit.Plain()}",
            DateLimit limit => $"{DateWords[(int)limit.Relation]} {DayOf(limit).Iso()}",
            _ => "has a value",
        }
        + (check.IfMissing == true ? " or has no value" : "");
}
