using System.Text.Json;
using ServerlessIndex.Formats.Vendor.Layouts;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>
/// A list of records and JSON Lines are streamed. A single object is held whole and searched for tables: lists of records, lists of lists
/// with their column names beside them, columns of values, and records keyed by date.
/// </summary>
/// <param name="open">Gives UTF-8 with no byte-order mark.</param>
internal sealed class JsonTables(string path, Func<Stream> open)
{
    private static readonly JsonSerializerOptions Options = new() { MaxDepth = Limits.Nesting, AllowTrailingCommas = true };

    /// <param name="sample">The start of the text.</param>
    public IEnumerable<Table> Read(string sample)
    {
        var lines = sample[0] == '{' && IsLines(sample);
        if (sample[0] == '[' || lines)
            return [Of(null, () => Streamed(lines), null)];
        using var stream = new BoundedStream(open(), path, Limits.JsonObjectBytes);
        var root = Parsing(() => JsonSerializer.Deserialize<JsonElement>(stream, Options));
        var tables = Search(root, null).Take(Limits.Members).ToList();
        if (tables.Count > 0)
            return tables;
        return Leaves(root).Take(20).ToArray() is var words && ErrorReply.In([words]) is { } reply
            ? throw ErrorReply.Refuse(path, reply)
            : [Of(null, () => [root], null)];
    }

    private static bool IsLines(string sample) =>
        sample.Split(['\n', '\r'], 3, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [[.., '}'], ['{', ..], ..];

    private static IEnumerable<string> Leaves(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Leaves(member.Value).Prepend(member.Name)),
            JsonValueKind.String => [value.GetString()!],
            _ => [],
        };

    private static Cell CellOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => Cell.Of(value.GetString()),
            JsonValueKind.Null or JsonValueKind.Undefined => default,
            _ => new Cell(value.GetRawText(), Typed: value.ValueKind == JsonValueKind.Number),
        };

    private static Cell ColumnName(JsonElement column) =>
        CellOf(column.ValueKind == JsonValueKind.Object && column.TryGetProperty("name", out var name) ? name : column);

    private static bool IsNested(JsonElement value) => value.ValueKind is JsonValueKind.Object or JsonValueKind.Array;

    /// <summary>Alpha Vantage numbers its keys, as in "4. close".</summary>
    private static string Heading(string key) => key is [>= '0' and <= '9', '.', ' ', ..] ? key[3..] : key;

    private IEnumerable<Table> Search(JsonElement value, string? key)
    {
        if (value.ValueKind == JsonValueKind.Array)
            return value.GetArrayLength() > 0 && IsNested(value[0]) ? [Of(key, () => value.EnumerateArray(), null)] : [];
        if (value.ValueKind != JsonValueKind.Object || value.EnumerateObject().ToList() is not [_, ..] members)
            return [];
        if (
            (value.TryGetProperty("columns", out var names) || value.TryGetProperty("column_names", out names))
            && names.ValueKind == JsonValueKind.Array
            && value.TryGetProperty("data", out var data)
            && data.ValueKind == JsonValueKind.Array
        )
        {
            return [Of(null, () => data.EnumerateArray(), [.. names.EnumerateArray().Select(ColumnName)])];
        }

        if (
            members.TrueForAll(member =>
                member.Value.ValueKind == JsonValueKind.Object && member.Name.Contains('-') && Text.DateText.Read(member.Name).IsDate
            )
        )
        {
            return
            [
                new Table(path, () => new ListedRows(Records(() => members.Select(member => (member.Value, (string?)member.Name)))))
                {
                    Sheet = key,
                },
            ];
        }

        return Columns(members) is { } columns
            ? [new Table(path, () => new ListedRows(columns)) { Sheet = key }]
            : members.SelectMany(member => Search(member.Value, member.Name));
    }

    /// <summary>What pandas writes by default: each column's values as a list, or keyed by the same row labels.</summary>
    private static IEnumerable<(long Line, Cell[] Cells)>? Columns(List<JsonProperty> members)
    {
        if (members.Count is < 2 or > Limits.Columns || !members.TrueForAll(member => IsNested(member.Value)))
            return null;
        var columns = members.ConvertAll(member =>
            member.Value.ValueKind == JsonValueKind.Array
                ? member.Value.EnumerateArray().Select(cell => (Name: "", Value: cell)).ToList()
                : [.. member.Value.EnumerateObject().Select(cell => (cell.Name, cell.Value))]
        );
        var labels = columns[0].ConvertAll(cell => cell.Name);
        if (
            labels.Count == 0
            || columns.Exists(column => !column.Select(cell => cell.Name).SequenceEqual(labels) || IsNested(column[0].Value))
        )
            return null;
        return Enumerable
            .Range(0, columns[0].Count)
            .Select(row => (row + 1L, columns.Select(column => CellOf(column[row].Value)).ToArray()))
            .Prepend((0, [.. members.Select(member => new Cell(member.Name))]));
    }

    private Table Of(string? key, Func<IEnumerable<JsonElement>> items, Cell[]? header)
    {
        var rows =
            header is not null || items().FirstOrDefault().ValueKind == JsonValueKind.Array
                ? Lists(items, header)
                : Records(() => items().Select(item => (item, (string?)null)));
        return new Table(path, () => new ListedRows(rows)) { Sheet = key };
    }

    private IEnumerable<(long Line, Cell[] Cells)> Lists(Func<IEnumerable<JsonElement>> items, Cell[]? header)
    {
        if (header is not null)
            yield return (0, header);
        var line = 0L;
        foreach (var item in items())
            yield return (++line, item.ValueKind == JsonValueKind.Array ? [.. item.EnumerateArray().Select(CellOf)] : throw Unlike(line));
    }

    /// <summary>Records may leave keys out, so the header takes a pass of its own.</summary>
    private IEnumerable<(long Line, Cell[] Cells)> Records(Func<IEnumerable<(JsonElement Record, string? Date)>> items)
    {
        var (columns, count) = (new OrderedDictionary<string, int>(), 0L);
        foreach (var (record, date) in items())
        {
            count++;
            if (date is not null)
                columns.TryAdd("timestamp", 0);
            foreach (var member in record.ValueKind == JsonValueKind.Object ? record.EnumerateObject() : throw Unlike(count))
                columns.TryAdd(member.Name, columns.Count);
            if (columns.Count > Limits.Columns || count * columns.Count > Limits.JsonCells)
            {
                throw new FileRefusedException(
                    path,
                    count,
                    null,
                    $"the records span more than {Limits.Columns} keys or {Limits.JsonCells} values, which are the limits. "
                        + "Split the file."
                );
            }
        }

        return Rows();

        IEnumerable<(long Line, Cell[] Cells)> Rows()
        {
            yield return (0, [.. columns.Keys.Select(key => new Cell(Heading(key)))]);
            var (line, cells) = (0L, new Cell[columns.Count]);
            foreach (var (record, date) in items())
            {
                line++;
                Array.Clear(cells);
                if (date is not null)
                    cells[0] = new Cell(date);
                foreach (var member in record.EnumerateObject())
                {
                    ref var cell = ref cells[columns[member.Name]];
                    cell = cell.Text is null
                        ? CellOf(member.Value)
                        : throw new FileRefusedException(path, line, member.Name, "the record has this key twice. Keep one.");
                }

                yield return (line, cells);
            }
        }
    }

    private IEnumerable<JsonElement> Streamed(bool lines)
    {
        using var stream = new BoundedStream(open(), path, Limits.JsonObjectBytes);
        var items = JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(stream, lines, Options).GetAsyncEnumerator();
        try
        {
            // The stream's reads complete at once, so there is nothing to wait for.
            for (; Parsing(() => items.MoveNextAsync().AsTask().GetAwaiter().GetResult()); stream.Position = 0)
                yield return items.Current;
        }
        finally
        {
            items.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private T Parsing<T>(Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (JsonException error)
        {
            var cause = (error.InnerException ?? error).Message.Split(" LineNumber:")[0].Split(" Path:")[0];
            throw new FileRefusedException(
                path,
                error.LineNumber + 1,
                null,
                $"this is not valid JSON, or is cut short. {cause} Deliver it again, whole."
            );
        }
    }

    private FileRefusedException Unlike(long line) =>
        new(path, line, null, "this item is unlike the first. Make every item a record, or every item a list.");
}
