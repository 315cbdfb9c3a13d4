using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor.Tables;

/// <summary>
/// Splits delimited text as spreadsheets do: a quote counts only at the start of a cell. Parsers that let any quote open a quoted stretch
/// would swallow the rows after an inch mark without a word.
/// </summary>
internal sealed class DelimitedRows(string name, TextReader reader, char delimiter) : RowReader
{
    private char[] text = new char[1 << 15];
    private (int Start, int Length, bool Escaped)[] cells = new (int, int, bool)[32];
    private int at;
    private int filled;
    private long nextLine = 1;
    private bool ended;
    private bool unterminated;

    public override bool Unterminated => unterminated;

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? text.AsSpan(cells[column].Start, cells[column].Length) : default;

    public override bool Next()
    {
        Line = nextLine;
        while (!ended || at < filled)
        {
            if (TrySplit())
            {
                for (var column = 0; column < Count; column++)
                    Tidy(ref cells[column]);
                return true;
            }

            Refill();
        }

        return false;
    }

    public override void Dispose() => reader.Dispose();

    private static bool IsPadding(char c) => c is <= ' ' or >= '\u0085' && (char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B' or '\x1A');

    /// <summary>False when the buffer ends before the row does.</summary>
    private bool TrySplit()
    {
        var buffer = text.AsSpan(0, filled);
        var (position, lines) = (at, 1);
        Count = 0;
        while (true)
        {
            var start = position;
            while (start < filled && buffer[start] is ' ' or '\uFEFF' && buffer[start] != delimiter)
                start++;
            var close = -1;
            if (start < filled && buffer[start] == '"')
            {
                if ((close = ClosingQuote(buffer, start)) < 0)
                {
                    return ended
                        ? throw new FileRefusedException(
                            name,
                            Line,
                            null,
                            "a quote is never closed. The file may be cut short: deliver it again, whole."
                        )
                        : false;
                }

                var quoted = buffer[start..close];
                lines += quoted.Count('\n') + quoted.Count('\r') - quoted.Count("\r\n");
                position = close + 1;
            }

            var length = buffer[position..].IndexOfAny(delimiter, '\n', '\r');
            var end = length < 0 ? filled : position + length;
            if (!ended && end >= filled - 1)
                return false;
            if (close >= 0 && buffer[position..end].IsWhiteSpace())
                Add(start + 1, close, escaped: true);
            else if (close >= 0 && buffer[start..close].ContainsAny('\n', '\r'))
                throw new FileRefusedException(
                    name,
                    Line,
                    null,
                    "a quote opens here and does not close at the end of a cell. Close it, or take it out."
                );
            else
                Add(start, end, escaped: false);

            position = end + 1;
            if (end < filled && buffer[end] == delimiter)
                continue;
            unterminated = end == filled;
            at = Math.Min(filled, buffer[end..] is ['\r', '\n', ..] ? position + 1 : position);
            nextLine += lines;
            return true;
        }
    }

    private static int ClosingQuote(ReadOnlySpan<char> buffer, int open)
    {
        for (var from = open + 1; buffer[from..].IndexOf('"') is >= 0 and var next; from += next + 2)
        {
            if (buffer[(from + next + 1)..] is not ['"', ..])
                return from + next;
        }

        return -1;
    }

    private void Add(int start, int end, bool escaped)
    {
        if (Count == Limits.Columns)
        {
            throw new FileRefusedException(
                name,
                Line,
                null,
                $"the row has more than {Limits.Columns} columns, which is the limit. Split the file."
            );
        }

        if (Count == cells.Length)
            Array.Resize(ref cells, Count * 2);
        cells[Count++] = (start, end - start, escaped);
    }

    private void Tidy(ref (int Start, int Length, bool Escaped) cell)
    {
        var (start, end) = (cell.Start, cell.Start + cell.Length);
        if (cell.Escaped && text.AsSpan(start, cell.Length).Contains('"'))
        {
            var written = start;
            for (var read = start; read < end; read += text[read] == '"' ? 2 : 1)
                text[written++] = text[read];
            end = written;
        }

        while (start < end && IsPadding(text[start]))
            start++;
        while (start < end && IsPadding(text[end - 1]))
            end--;

        // ="0005" and '0005 are how people stop a spreadsheet from eating zeros; '=x is how we stop it from running a formula.
        var value = text.AsSpan(start, end - start);
        if (value is ['=', '"', .., '"'])
            (start, end) = (start + 2, end - 1);
        else if (value is ['\'', _, ..] && (CsvWriter.IsFormula(value[1..]) || !value[1..].ContainsAnyExceptInRange('0', '9')))
            start++;
        cell = (start, end - start, false);
    }

    private void Refill()
    {
        var kept = filled - at;
        if (kept > Limits.LineLength)
        {
            throw new FileRefusedException(
                name,
                Line,
                null,
                $"the row is longer than {Limits.LineLength} characters, which is the limit. Check its quotes and line ends."
            );
        }

        var next = kept > text.Length / 2 ? new char[text.Length * 2] : text;
        Array.Copy(text, at, next, 0, kept);
        (text, at) = (next, 0);
        var read = reader.ReadBlock(text.AsSpan(kept));
        if (text.AsSpan(kept, read).Contains('\0'))
        {
            throw new FileRefusedException(
                name,
                "it holds zero bytes, so it is damaged or is not text. Deliver CSV, Excel, Parquet or JSON, plain or in .gz or .zip."
            );
        }

        filled = kept + read;
        ended = filled < text.Length;
    }
}
