namespace ServerlessIndex.Web.Http;

internal enum FieldKind
{
    Text,
    Texts,
    Date,
    Time,
    Integer,
    Number,
    Boolean,
}

/// <summary>One argument of a route. It is in the path if the path names it, and otherwise in the query or in a JSON body.</summary>
internal sealed record Field(string Name, FieldKind Kind, string Description)
{
    public bool Required { get; init; }

    public (int Least, int Most) Range { get; init; } = (0, int.MaxValue);

    public IReadOnlyList<string>? Choices { get; init; }

    public static Field Text(string name, string description) => new(name, FieldKind.Text, description);

    public static Field Date(string name, string description) => new(name, FieldKind.Date, description);

    public static Field Integer(string name, int least, int most, string description) =>
        new(name, FieldKind.Integer, description) { Range = (least, most) };

    public Field Needed() => this with { Required = true };
}
