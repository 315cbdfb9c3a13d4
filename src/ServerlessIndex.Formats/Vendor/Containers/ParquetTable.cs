using System.Text.Json;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Containers;

/// <summary>A Parquet file's flat columns, one row group at a time.</summary>
internal static class ParquetTable
{
    public static IEnumerable<Table> Of(string path, Func<Stream> open) => [new Table(path, () => new ListedRows(Rows(path, open)))];

    private static IEnumerable<(long Line, Cell[] Cells)> Rows(string path, Func<Stream> open)
    {
        using var stream = open();
        var reader = Wait(path, () =>
            ParquetReader.CreateAsync(stream, new ParquetOptions { TreatByteArrayAsString = true, UseDateOnlyTypeForDates = true })
        );
        var fields = reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray).ToArray();
        if (fields.Length > Limits.Columns)
            throw new FileRefusedException(path, $"it has more than {Limits.Columns} columns, which is the limit. Split the file.");
        yield return (
            0,
            Array.ConvertAll(fields, field => new Cell(field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : field.Name))
        );

        var (line, cells, zone) = (0L, new Cell[fields.Length], ZoneOf(reader));
        for (var group = 0; group < reader.RowGroupCount; group++)
        {
            using var rows = reader.OpenRowGroupReader(group);
            var chunks = rows.RowGroup.Columns.Select(chunk => chunk.MetaData).OfType<Parquet.Meta.ColumnMetaData>().ToList();
            var size = chunks.Sum(chunk =>
                (double)Math.Max(chunk.TotalUncompressedSize, 0) + (12.0 * Math.Max(chunk.NumValues, rows.RowCount))
            );
            if (size > Limits.InMemoryBytes || line + rows.RowCount > Limits.ParquetRows)
            {
                throw new FileRefusedException(
                    path,
                    $"it has more than {Limits.ParquetRows} rows, or a row group of more than {Limits.InMemoryBytes >> 20} MiB, which are the limits. Write smaller ones."
                );
            }

            var columns = Array.ConvertAll(fields, field => Column(path, rows, field, zone));
            for (var row = 0; row < rows.RowCount; row++)
            {
                for (var column = 0; column < cells.Length; column++)
                    cells[column] = columns[column](row);
                yield return (++line, cells);
            }
        }
    }

    /// <summary>
    /// pandas stores a time with a zone as UTC, and notes the zone apart. Without it, midnight in Tokyo would be the day before.
    /// </summary>
    private static TimeZoneInfo? ZoneOf(ParquetReader reader)
    {
        if (!reader.CustomMetadata.TryGetValue("pandas", out var notes))
            return null;
        using var document = JsonDocument.Parse(notes);
        foreach (var column in document.RootElement.GetProperty("columns").EnumerateArray())
        {
            if (
                column.TryGetProperty("metadata", out var metadata)
                && metadata.ValueKind == JsonValueKind.Object
                && metadata.TryGetProperty("timezone", out var zone)
                && zone.GetString() is { } name
            )
            {
                return TimeSpan.TryParse(name.TrimStart('+'), System.Globalization.CultureInfo.InvariantCulture, out var offset)
                    ? TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name)
                    : TimeZoneInfo.FindSystemTimeZoneById(name);
            }
        }

        return null;
    }

    private static Func<int, Cell> Column(string path, ParquetRowGroupReader rows, DataField field, TimeZoneInfo? zone)
    {
        using var data = Wait(path, () => rows.ReadRawColumnDataBaseAsync(field, CancellationToken.None).AsTask());
        var count = (int)rows.RowCount;
        return data switch
        {
            RawColumnData<ReadOnlyMemory<char>> texts => Texts(texts),
            RawColumnData<DateTime> times => Values(times, time => Cell.Of(Local(time))),
            RawColumnData<DateOnly> dates => Values(dates),
            RawColumnData<double> numbers => Values(numbers),
            RawColumnData<float> numbers => Values(numbers),
            RawColumnData<decimal> numbers => Values(numbers),
            RawColumnData<long> numbers => Values(numbers),
            RawColumnData<ulong> numbers => Values(numbers),
            RawColumnData<int> numbers => Values(numbers),
            RawColumnData<uint> numbers => Values(numbers),
            RawColumnData<short> numbers => Values(numbers),
            RawColumnData<ushort> numbers => Values(numbers),
            RawColumnData<sbyte> numbers => Values(numbers),
            RawColumnData<byte> numbers => Values(numbers),
            RawColumnData<bool> flags => Values(flags),
            RawColumnData<Guid> ids => Values(ids),
            _ => _ => new Cell($"(a value of type {field.ClrType.Name})"),
        };

        object Local(DateTime time) =>
            field is not DateTimeDataField { IsAdjustedToUTC: true }
                ? (object)DateTime.SpecifyKind(time, DateTimeKind.Unspecified)
                : TimeZoneInfo.ConvertTime(new DateTimeOffset(time.Ticks, TimeSpan.Zero), zone ?? TimeZoneInfo.Utc);

        // The library's text lives in pooled buffers, and repeats a great deal.
        Func<int, Cell> Texts(RawColumnData<ReadOnlyMemory<char>> texts)
        {
            var known = new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();
            var cells = Unpacked(texts, text =>
                known.TryGetValue(text.Span, out var same) ? same : known[text.Span] = text.Span.Trim().ToString()
            );
            return row => new Cell(cells[row]);
        }

        Func<int, Cell> Values<T>(RawColumnData<T> column, Func<T, Cell>? cell = null)
            where T : struct
        {
            var values = Unpacked(column, value => (T?)value);
            return row => values[row] is not { } value ? default : cell?.Invoke(value) ?? Cell.Of(value);
        }

        // Nulls take no room among the values: the definition levels say which rows have one.
        TOut?[] Unpacked<T, TOut>(RawColumnData<T> column, Func<T, TOut?> convert)
            where T : struct
        {
            var unpacked = new TOut?[count];
            var (next, values) = (0, column.Values.ToArray());
            for (var row = 0; row < count; row++)
            {
                if (field.MaxDefinitionLevel == 0 || column.DefinitionLevels[row] == field.MaxDefinitionLevel)
                    unpacked[row] = convert(values[next++]);
            }

            return unpacked;
        }
    }

    /// <summary>The library has only asynchronous methods, and it believes a damaged length until the allocation fails.</summary>
    private static T Wait<T>(string path, Func<Task<T>> read)
    {
        try
        {
            return Task.Run(read).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is NotSupportedException or DivideByZeroException)
        {
            const string Cause =
                "it is damaged, or uses a Parquet encoding that cannot be read here. " + "Write it with version 1 encodings, or as CSV.";
            throw new FileRefusedException(path, null, null, Cause, error);
        }
        catch (OutOfMemoryException)
        {
            throw new FileRefusedException(
                path,
                "it is damaged, or has a row group too large to hold. Deliver it again, with smaller row groups."
            );
        }
    }
}
