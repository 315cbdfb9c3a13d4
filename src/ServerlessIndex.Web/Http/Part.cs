namespace ServerlessIndex.Web.Http;

internal readonly record struct Column(string Name, FieldKind Kind, bool Nullable);

/// <summary>What a route promises of one sheet in its reply.</summary>
/// <param name="IsHead">Whether it has one row, whose cells are the reply's own properties. Any other sheet is an array under its name.</param>
internal sealed record Part(string Name, IReadOnlyList<Column> Columns, bool IsHead)
{
    /// <param name="columns">Names with spaces between. <c>name:kind</c> is not text, and a final <c>?</c> allows null.</param>
    public static Part Rows(string name, string columns) => new(name, Parse(columns), IsHead: false);

    /// <inheritdoc cref="Rows"/>
    public static Part Head(string name, string columns) => new(name, Parse(columns), IsHead: true);

    private static Column[] Parse(string columns) => Array.ConvertAll(columns.Split(' '), column =>
        {
            var words = column.TrimEnd('?').Split(':');
            return new Column(
                words[0],
                words is [_, var kind] ? Enum.Parse<FieldKind>(kind, ignoreCase: true) : FieldKind.Text,
                column.EndsWith('?')
            );
        });
}
