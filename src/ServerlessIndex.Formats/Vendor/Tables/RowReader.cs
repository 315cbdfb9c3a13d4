namespace ServerlessIndex.Formats.Vendor.Tables;

/// <summary>The rows of any container, one at a time, as trimmed text.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>Where the row starts, counted from 1.</summary>
    public long Line { get; protected set; }

    public int Count { get; protected set; }

    /// <summary>Whether this row ran into the end of the file with no line end, as the last row of a file cut short does.</summary>
    public virtual bool Unterminated => false;

    /// <summary>Empty beyond the row's end. Good until the next row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    /// <summary>Whether the container held a number here, so that its dot is a decimal mark whatever the text cells use.</summary>
    public virtual bool IsTyped(int column) => false;

    public abstract void Dispose();

    public bool IsBlank()
    {
        for (var column = 0; column < Count; column++)
        {
            if (!this[column].IsEmpty)
                return false;
        }

        return true;
    }

    public string[] ToArray()
    {
        var cells = new string[Count];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = this[column].ToString();
        return cells;
    }
}

/// <summary>A grid of cells that can be read more than once: a text file, a sheet, or a list of records.</summary>
/// <param name="Path">The file, then the member of an archive if it is one.</param>
internal sealed record Table(string Path, Func<RowReader> Open)
{
    /// <summary>The sheet's name, or the key under which JSON holds these records.</summary>
    public string? Sheet { get; init; }

    /// <summary>Null unless this is delimited text.</summary>
    public char? Delimiter { get; init; }

    /// <summary>What the reading of the bytes had to guess or leave out. It fills as rows are read.</summary>
    public HashSet<string> Remarks { get; init; } = [];

    /// <summary>Names the table in a message.</summary>
    public string Name => Sheet is null ? Path : $"{Path} [{Sheet}]";
}
