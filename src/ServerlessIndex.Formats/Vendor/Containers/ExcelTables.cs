using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>
/// The visible sheets of an .xlsx or .xls workbook, with the values that were saved. No formula is run, and an error is a blank.
/// </summary>
internal static class ExcelTables
{
    /// <summary>
    /// Up to this many cells a sheet is held, which spares a workbook of many small sheets from being opened again for each.
    /// </summary>
    private const int SmallSheet = 250_000;

    public static IEnumerable<Table> Of(string path, Func<Stream> open, string? only)
    {
        using var book = Open(path, open);
        if (book.ResultsCount > Limits.Sheets)
            throw new FileRefusedException(path, $"it has more than {Limits.Sheets} sheets, which is the limit. Split it.");
        var (found, cells) = (false, 0L);
        for (var sheet = 0; sheet < book.ResultsCount; sheet++, book.NextResult())
        {
            var size = (long)book.RowCount * book.FieldCount;
            if (size == 0 || !(only?.Equals(book.Name, StringComparison.OrdinalIgnoreCase) ?? book.VisibleState is null or "visible"))
                continue;
            if ((cells += size) > Limits.WorkbookCells)
            {
                throw new FileRefusedException(
                    path,
                    $"its sheets span more than {Limits.WorkbookCells} cells, which is the limit. "
                        + "Delete unused rows and columns, or save it as CSV."
                );
            }

            found = true;
            var rows = size <= SmallSheet ? Rows(book).ToList() : Reopened(path, open, sheet);
            yield return new Table(path, () => new ListedRows(rows)) { Sheet = book.Name };
        }

        if (only is not null && !found)
            throw new FileRefusedException(path, $"it has no sheet {Words.Quote(only)} with data. Correct sheet in this vendor's profile.");
    }

    private static IExcelDataReader Open(string path, Func<Stream> open)
    {
        // The library asks for Windows code pages by number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var stream = open();
        try
        {
            return ExcelReaderFactory.CreateReader(stream);
        }
        catch (Exception error)
        {
            stream.Dispose();
            if (error is InvalidPasswordException)
                throw new FileRefusedException(path, "it is protected by a password. Deliver it without one.");
            throw;
        }
    }

    private static IEnumerable<(long Line, Cell[] Cells)> Reopened(string path, Func<Stream> open, int sheet)
    {
        using var book = Open(path, open);
        for (var skipped = 0; skipped < sheet; skipped++)
            book.NextResult();
        foreach (var row in Rows(book))
            yield return row;
    }

    private static IEnumerable<(long Line, Cell[] Cells)> Rows(IExcelDataReader book)
    {
        for (var line = 1L; book.Read(); line++)
        {
            var cells = new Cell[book.FieldCount];
            for (var column = 0; column < cells.Length; column++)
                cells[column] = CellAt(book, column);
            yield return (line, cells);
        }
    }

    private static Cell CellAt(IExcelDataReader book, int column)
    {
        var value = book.GetValue(column);
        if (value is not (double or int))
            return Cell.Of(value);

        // A spreadsheet keeps 15 digits, and what lies beyond them is binary noise. A format of zeros is how it shows a code.
        var (number, format) = (Convert.ToDouble(value, CultureInfo.InvariantCulture), book.GetNumberFormatString(column) ?? "");
        var text =
            format.EndsWith('%') ? Digits(number * 100) + "%"
            : format.Length > 1 && format.All(c => c == '0') && double.IsInteger(number)
                ? number.ToString(format, CultureInfo.InvariantCulture)
            : Digits(number);
        return new Cell(text, Typed: true);

        static string Digits(double number) => number.ToString("G15", CultureInfo.InvariantCulture);
    }
}
