using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>
/// Turns a Bloomberg Data License reply into a table: its settings as title rows, then a header of SECURITIES, ERROR CODE, DATE (for a
/// history) and the requested fields, then the rows between START-OF-DATA and END-OF-DATA.
/// </summary>
internal sealed class DataLicenseRows(Table text)
{
    private readonly List<string> fields = [];
    private readonly OrderedDictionary<string, Cell[]> days = [];
    private bool history;
    private (string? Security, int Field) block;

    public static bool IsOne(string sample) => sample.Contains("START-OF-FIELDS", StringComparison.Ordinal);

    public static char DelimiterOf(string sample) =>
        sample.IndexOf("\nDELIMITER=", StringComparison.Ordinal) is >= 0 and var at && sample.AsSpan(at + 11) is [> ' ' and var stated, ..]
            ? stated
            : '|';

    public static Table Of(Table text) => text with { Open = () => new ListedRows(new DataLicenseRows(text).Rows()), Delimiter = null };

    private IEnumerable<(long Line, Cell[] Cells)> Rows()
    {
        using var reader = text.Open();
        var settings = ReadPreamble(reader);
        yield return (1, [new Cell(settings)]);
        yield return (reader.Line, Cells(["SECURITIES", "ERROR CODE", .. history ? ["DATE"] : Array.Empty<string>(), .. fields]));
        while (reader.Next())
        {
            var row = reader.ToArray();
            var ended = row[0] == "END-OF-DATA";
            if (ended || (row is ["START SECURITY", var next, ..] && next != block.Security))
            {
                foreach (var day in days.Values)
                    yield return (reader.Line, day);
                days.Clear();
            }

            if (ended)
                yield break;
            if (!reader.IsBlank() && !row[0].StartsWith('#') && Take(row, reader.Line) is { } cells)
                yield return (reader.Line, cells);
        }

        throw CutShort("END-OF-DATA");
    }

    private static Cell[] Cells(string[] row) => Array.ConvertAll(row, cell => new Cell(cell, Typed: !cell.Contains(',')));

    private string ReadPreamble(RowReader reader)
    {
        var (settings, listing) = (new List<string>(), false);
        while (reader.Next() && reader.Line < Limits.Columns)
        {
            var line = reader[0].ToString();
            if (line == "START-OF-DATA")
                return string.Join(' ', settings);
            if (line is "START-OF-FIELDS" or "END-OF-FIELDS")
                listing = line[0] == 'S';
            else if (line is [not '#', ..])
                (listing ? fields : settings).Add(line);
            history |= line.Equals("PROGRAMNAME=gethistory", StringComparison.OrdinalIgnoreCase);
        }

        throw CutShort("START-OF-DATA");
    }

    /// <summary>A history may come one field at a time, in blocks. Those of one security are gathered by date.</summary>
    private Cell[]? Take(string[] row, long line)
    {
        var count = fields.Count + (history ? 1 : 0);
        switch (row)
        {
            case ["START SECURITY", var security, var name, ..] when fields.IndexOf(name) is >= 0 and var field:
                block = (security, field);
                return null;
            case ["END SECURITY", var security, _, var code, ..]:
                return Failed(security, code);
            case [var security, var date, var value, ..] when security == block.Security && days.Count < 100_000:
                if (!days.TryGetValue(date, out var day))
                    days[date] = day = Cells([security, "0", date, .. fields.Select(_ => "")]);
                day[3 + block.Field] = Cells([value])[0];
                return null;
            case ["SECURITIES", ..]:
                return null;
            case [var security, not "0" and var code, ..] when int.TryParse(code, out _):
                return Failed(security, code);
            case [var security, "0", _, .. var values]
                when values.Length == count || (values.Length == count + 1 && values[^1].Length == 0):
                return Cells([security, "0", .. values[..count]]);
            default:
                throw new FileRefusedException(
                    text.Path,
                    line,
                    null,
                    $"the row does not have a security, a return code, a count and the {fields.Count} fields requested. "
                        + "Deliver the file again, whole."
                );
        }
    }

    private Cell[]? Failed(string security, string code)
    {
        if (code != "0" && text.Remarks.Count < 50)
            text.Remarks.Add($"Bloomberg gave return code {code} for {Text.Words.Quote(security)}, which has no data here.");
        return null;
    }

    private FileRefusedException CutShort(string mark) =>
        new(text.Path, $"{mark} is missing. The file looks cut short: deliver it again, whole.");
}
