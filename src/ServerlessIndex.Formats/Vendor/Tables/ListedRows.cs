using System.Globalization;

namespace ServerlessIndex.Formats.Vendor.Tables;

/// <param name="Typed">Whether the container held a number.</param>
internal readonly record struct Cell(string? Text, bool Typed = false)
{
    /// <summary>A value of a typed container in clean form. A binary float gives the shortest digits that mean it.</summary>
    public static Cell Of(object? value) =>
        value switch
        {
            null => default,
            string text => new Cell(text.Trim()),
            bool truth => new Cell(truth ? "true" : "false"),
            DateTime time => new Cell(
                time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture)
            ),
            DateTimeOffset time => new Cell(time.ToString("O", CultureInfo.InvariantCulture)),
            DateOnly date => new Cell(date.ToString("O", CultureInfo.InvariantCulture)),
            IFormattable number => new Cell(number.ToString(null, CultureInfo.InvariantCulture), Typed: true),
            _ => new Cell(value.ToString()),
        };
}

/// <summary>Rows that an iterator yields. It may yield the same array each time.</summary>
internal sealed class ListedRows(IEnumerable<(long Line, Cell[] Cells)> source) : RowReader
{
    private readonly IEnumerator<(long Line, Cell[] Cells)> rows = source.GetEnumerator();
    private Cell[] cells = [];

    public override ReadOnlySpan<char> this[int column] => column < Count ? cells[column].Text : default;

    public override bool Next()
    {
        if (!rows.MoveNext())
            return false;
        (Line, cells) = rows.Current;
        Count = cells.Length;
        return true;
    }

    public override bool IsTyped(int column) => column < Count && cells[column].Typed;

    public override void Dispose() => rows.Dispose();
}
