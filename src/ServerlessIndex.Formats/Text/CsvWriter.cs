using System.Globalization;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Formats.Text;

/// <summary>
/// Writes CSV a cell at a time: commas, line feeds, ISO dates and a dot for decimals. A null is an empty cell. Text that a spreadsheet
/// would run as a formula gets an apostrophe in front, which our own readers take off again.
/// </summary>
internal sealed class CsvWriter(TextWriter writer)
{
    private bool inRow;

    /// <summary>A whole row of text, such as a header.</summary>
    public void Row(params ReadOnlySpan<string?> cells)
    {
        foreach (var cell in cells)
            Text(cell);
        EndRow();
    }

    /// <summary>Text, which may be a user's. A plain number such as <c>-1.5</c> is no formula, and is left alone.</summary>
    public CsvWriter Text(string? text)
    {
        Separate();
        writer.Write(Escaped(text));
        return this;
    }

    /// <summary>All significant digits, with no exponent and no trailing zeros.</summary>
    public CsvWriter Number(decimal? value) => Formatted(value?.Trimmed(), null);

    /// <summary>Exactly <paramref name="decimals"/> decimals.</summary>
    public CsvWriter Number(decimal? value, int decimals) =>
        Formatted(value?.Rounded(decimals), ['F', (char)('0' + (decimals / 10)), (char)('0' + (decimals % 10))]);

    public CsvWriter Date(DateOnly? date) => Formatted(date, "O");

    public void EndRow()
    {
        writer.Write('\n');
        inRow = false;
    }

    /// <summary>Text as it stands in a cell.</summary>
    public static string Escaped(string? text)
    {
        text = IsFormula(text) ? "'" + text : text ?? "";
        foreach (var letter in text)
        {
            if (letter is ',' or ';' or '\t' or '"' or '\r' or '\n')
                return $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        return text;
    }

    /// <summary>Whether <see cref="Text"/> guards this with an apostrophe. Guarded text is guarded again, so that it reads back whole.</summary>
    public static bool IsFormula(ReadOnlySpan<char> text) =>
        text.TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..]
        && !decimal.TryParse(text, NumberStyles.Float & ~NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out _);

    private CsvWriter Formatted<T>(T? value, ReadOnlySpan<char> format)
        where T : struct, ISpanFormattable
    {
        Separate();
        Span<char> text = stackalloc char[64];
        if (value is { } given && given.TryFormat(text, out var length, format, CultureInfo.InvariantCulture))
            writer.Write(text[..length]);
        return this;
    }

    private void Separate()
    {
        if (inRow)
            writer.Write(',');
        inRow = true;
    }
}
