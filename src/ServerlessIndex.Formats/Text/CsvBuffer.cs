using System.Buffers;
using System.Text;

namespace ServerlessIndex.Formats.Text;

/// <summary>The rows that <see cref="CsvWriter"/> would write, as UTF-8 in borrowed memory, for results that run to gigabytes.</summary>
internal sealed class CsvBuffer
{
    // Any larger, and taking new pages would set off full collections.
    private const int PageSize = 1 << 16;
    private static readonly ArrayPool<byte> Pages = ArrayPool<byte>.Create(PageSize, maxArraysPerBucket: 1024);
    private readonly List<ArraySegment<byte>> full = [];
    private byte[] page = [];
    private int length;

    /// <summary>Cells that many rows have, made ready once.</summary>
    public static byte[] Prepare(params ReadOnlySpan<string?> cells)
    {
        var text = "";
        foreach (var cell in cells)
            text += CsvWriter.Escaped(cell) + ",";
        return Encoding.UTF8.GetBytes(text);
    }

    public CsvBuffer Cells(ReadOnlySpan<byte> prepared)
    {
        prepared.CopyTo(Room(prepared.Length));
        length += prepared.Length;
        return this;
    }

    /// <summary>With no trailing zeros.</summary>
    public CsvBuffer Number(decimal? value, int? mostDecimals = null) =>
        value is { } given ? Close(DecimalText.Write(Room(DecimalText.Longest + 1), given, mostDecimals, padded: false)) : Cells(","u8);

    public CsvBuffer Fixed(decimal value, int decimals) =>
        Close(DecimalText.Write(Room(DecimalText.Longest + 1), value, decimals, padded: true));

    public void EndRow() => page[length - 1] = (byte)'\n';

    /// <summary>Writes the rows out, and gives their memory back.</summary>
    public void MoveTo(Stream stream)
    {
        Shelve();
        foreach (var rows in full)
        {
            stream.Write(rows);
            if (rows.Array!.Length == PageSize)
                Pages.Return(rows.Array);
        }

        full.Clear();
    }

    private CsvBuffer Close(int written)
    {
        page[length + written] = (byte)',';
        length += written + 1;
        return this;
    }

    private Span<byte> Room(int bytes)
    {
        if (length + bytes > page.Length)
        {
            Shelve();
            page = Pages.Rent(Math.Max(bytes, PageSize));
        }

        return page.AsSpan(length);
    }

    private void Shelve()
    {
        if (length > 0)
            full.Add(new ArraySegment<byte>(page, 0, length));
        (page, length) = ([], 0);
    }
}
