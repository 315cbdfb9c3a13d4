using Parquet;
using Parquet.Schema;
using ServerlessIndex.Engine;

namespace ServerlessIndex.Formats.Published;

internal enum CellType
{
    Text,
    Date,
    Number,
    Flag,
}

/// <summary>Writes a sheet as Parquet. The caller gives the types, so that an empty column has the same one as on any other day.</summary>
internal static class ParquetSheet
{
    // The widest decimal that Spark, Arrow and DuckDB all read.
    private const int Digits = 38;
    private const int Decimals = 18;

    public static async Task WriteParquetAsync(
        this Sheet sheet,
        Stream stream,
        Func<string, CellType> typeOf,
        CancellationToken cancellation
    )
    {
        var fields = sheet
            .Columns.Select(name =>
                typeOf(name) switch
                {
                    CellType.Date => new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true),
                    CellType.Number => new DecimalDataField(name, Digits, Decimals, isNullable: true),
                    CellType.Flag => new DataField<bool?>(name),
                    _ => (DataField)new DataField<string?>(name),
                }
            )
            .ToArray();
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, cancellationToken: cancellation);
        if (sheet.Rows.Count == 0)
            return;
        using var group = writer.CreateRowGroup();
        foreach (var (at, field) in fields.Index())
        {
            var cells = sheet.Rows.Select(row => row[at]);
            await (
                typeOf(field.Name) switch
                {
                    CellType.Date => Write(cells.Select(cell => ((DateOnly?)cell)?.ToDateTime(TimeOnly.MinValue))),
                    CellType.Number => Write(
                        cells
                            .Select(cell => cell is FixedNumber shown ? shown.Value.Rounded(shown.Decimals) : (decimal?)cell)
                            .Select(number => number?.Rounded(Decimals))
                    ),
                    CellType.Flag => Write(cells.Cast<bool?>()),
                    _ => group.WriteAsync(field, [.. cells.Select(cell => cell is null ? null : Sheet.TextOf(cell))]),
                }
            );

            Task Write<T>(IEnumerable<T?> values)
                where T : struct => group.WriteAsync(field, new ReadOnlyMemory<T?>([.. values]), cancellationToken: cancellation);
        }
    }
}
