using ServerlessIndex.Formats.Published;
using Spectre.Console;

namespace ServerlessIndex.Cli.Output;

/// <summary>Draws a sheet as a table for people to read. Cells are text, never markup.</summary>
internal static class SheetTable
{
    private const int WidthInAPipe = 200;

    // A column with longer cells is prose. It is wrapped, but to no less than this. No other cell is ever broken.
    private const int Prose = 40;

    public static void Write(Sheet sheet, TextWriter output, int? width)
    {
        var rows = sheet.Rows.ConvertAll(row => Array.ConvertAll(row, cell => Terminal.Printable(Sheet.TextOf(cell))));
        var widths = sheet.Columns.Select((name, at) => rows.Select(row => row[at].Length).Append(name.Length).Max()).ToList();
        var prose = sheet.Columns.Select((_, at) => rows.Exists(row => row[at].Length > Prose && row[at].Contains(' '))).ToList();
        var (room, needed) = (
            width > 0 ? width.Value : WidthInAPipe,
            1 + widths.Select((cells, at) => 3 + (prose[at] ? Prose : cells)).Sum()
        );
        if (needed > room && prose.Contains(true))
        {
            WriteRecords(sheet.Columns, rows, output);
            return;
        }

        var table = new Table().Border(TableBorder.Minimal);
        foreach (var (at, name) in sheet.Columns.Index())
        {
            var numeric = sheet.Rows.Exists(row => Sheet.IsNumber(row[at]));
            table.AddColumn(new TableColumn(new Text(name)) { Alignment = numeric ? Justify.Right : Justify.Left, NoWrap = !prose[at] });
        }

        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(cell)));
        using var drawn = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Out = new AnsiConsoleOutput(drawn),
            }
        );
        console.Profile.Width = Math.Max(room, needed);
        console.Write(table);

        // Padding past the terminal's edge would wrap into blank lines.
        foreach (var line in drawn.ToString().Split('\n').SkipLast(1))
            output.WriteLine(line.TrimEnd());
    }

    /// <summary>A line for each cell, which also keeps a suggested command in one piece for copying.</summary>
    private static void WriteRecords(IReadOnlyList<string> names, List<string[]> rows, TextWriter output)
    {
        var indent = names.Max(name => name.Length) + 2;
        foreach (var row in rows)
        {
            output.WriteLine();
            foreach (var (name, cell) in names.Zip(row).Where(pair => pair.Second != ""))
                output.WriteLine($"  {name.PadRight(indent)}{cell}");
        }
    }
}
