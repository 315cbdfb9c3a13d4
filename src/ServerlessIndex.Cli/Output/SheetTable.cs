using ServerlessIndex.Formats.Published;
using Spectre.Console;

namespace ServerlessIndex.Cli.Output;

/// <summary>Draws a sheet as a table for people to read. Cells are text, never markup.</summary>
internal static class SheetTable
{
    private const int WidthInAPipe = 200;

    public static void Write(Sheet sheet, TextWriter output, int? width)
    {
        var table = new Table().Border(TableBorder.Minimal);
        foreach (var (at, name) in sheet.Columns.Index())
        {
            var numeric = sheet.Rows.Exists(row => Sheet.IsNumber(row[at]));
            table.AddColumn(new TableColumn(new Text(name)) { Alignment = numeric ? Justify.Right : Justify.Left, NoWrap = numeric });
        }

        foreach (var row in sheet.Rows)
            table.AddRow(row.Select(cell => new Text(Terminal.Printable(Sheet.TextOf(cell)))));
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Ansi = AnsiSupport.No, ColorSystem = ColorSystemSupport.NoColors, Out = new AnsiConsoleOutput(output) });
        console.Profile.Width = width > 0 ? width.Value : WidthInAPipe;
        console.Write(table);
    }
}
