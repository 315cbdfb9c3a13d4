using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Published;

/// <summary>A number that is shown with exactly so many decimals.</summary>
internal readonly record struct FixedNumber(decimal Value, int Decimals)
{
    public override string ToString() => Value.Fixed(Decimals);
}

/// <summary>Rows under named columns, to be shown as a table, as CSV or as JSON. A cell is null, a number, a flag, a date, a time or text.</summary>
internal sealed class Sheet(params string[] columns)
{
    public IReadOnlyList<string> Columns => columns;

    public List<object?[]> Rows { get; } = [];

    public static bool IsNumber(object? cell) => cell is decimal or FixedNumber or int or long;

    public static string TextOf(object? cell) =>
        cell switch
        {
            null => "",
            decimal number => number.Plain(),
            bool flag => flag ? "true" : "false",
            DateOnly date => date.Iso(),
            DateTimeOffset time => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    public Sheet Add(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, columns.Length);
        Rows.Add(cells);
        return this;
    }

    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Row(columns);
        foreach (var row in Rows)
            csv.Row(Array.ConvertAll(row, TextOf));
    }

    public byte[] ToCsv()
    {
        using var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes))
            WriteCsv(writer);
        return bytes.ToArray();
    }

    public string ToJson() => Json(WriteJson);

    public static string Json(Action<Utf8JsonWriter> write)
    {
        using var bytes = new MemoryStream();
        using (
            var json = new Utf8JsonWriter(
                bytes,
                new JsonWriterOptions
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            write(json);
        return System.Text.Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <summary>An array with an object for each row. Numbers keep every digit.</summary>
    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var row in Rows)
        {
            json.WriteStartObject();
            WriteProperties(json, row);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public void WriteProperties(Utf8JsonWriter json, object?[] row)
    {
        foreach (var (name, cell) in columns.Zip(row))
        {
            json.WritePropertyName(name);
            if (cell is null)
                json.WriteNullValue();
            else if (cell is bool || IsNumber(cell))
                json.WriteRawValue(TextOf(cell));
            else
                json.WriteStringValue(TextOf(cell));
        }
    }
}

/// <summary>Named sheets that belong together.</summary>
internal sealed class Dossier : List<(string Name, Sheet Sheet)>
{
    public Sheet this[string name] => Find(part => part.Name == name).Sheet;

    public void Add(string name, Sheet sheet) => Add((name, sheet));

    public string ToJson() => Sheet.Json(WriteJson);

    /// <summary>An object with an array for each sheet.</summary>
    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        foreach (var (name, sheet) in this)
        {
            json.WritePropertyName(name);
            sheet.WriteJson(json);
        }

        json.WriteEndObject();
    }
}
