using System.Globalization;
using Azure;
using Azure.Data.Tables;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Intraday;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Storage.Intraday;

/// <summary>The <c>intraday</c> table: one entity for each index and day. Nothing that publishes or restates a level touches it.</summary>
internal sealed class IntradayTable(TableClient table)
{
    private static readonly (string Name, Func<Bar, decimal> Of)[] Parts =
    [
        ("Open", bar => bar.Open),
        ("High", bar => bar.High),
        ("Low", bar => bar.Low),
        ("Last", bar => bar.Last),
    ];

    /// <summary>In order of date.</summary>
    public IAsyncEnumerable<IntradayDay> ReadAsync(string index, DateOnly from, DateOnly to, CancellationToken cancellation) =>
        table.RangeAsync(index, from.Iso(), to.Iso(), cancellation).Select(From);

    /// <summary>Adds a value to its day, unless that is not due. Of workers that race, one writes and the others find it done.</summary>
    public async Task<bool> AddAsync(IntradayDay value, Hours hours, int decimals, CancellationToken cancellation)
    {
        while (true)
        {
            var row = await table.FindAsync(value.Index, value.Date.Iso(), cancellation);
            if ((row is null ? value : From(row).Then(value, hours)) is not { } day)
                return false;
            try
            {
                var entity = ToEntity(day, decimals);
                await (
                    row is null
                        ? table.AddEntityAsync(entity, cancellation)
                        : table.UpdateEntityAsync(entity, row.ETag, TableUpdateMode.Replace, cancellation)
                );
                return true;
            }
            catch (RequestFailedException error) when (error.Status == 412 || error.ErrorCode == "EntityAlreadyExists")
            {
                // Another worker wrote first, so look again.
            }
        }
    }

    private static TableEntity ToEntity(IntradayDay day, int decimals)
    {
        var row = new TableEntity(day.Index, day.Date.Iso())
        {
            ["Indicative"] = true,
            [nameof(day.ValuedAt)] = day.ValuedAt,
            [nameof(day.QuotedAt)] = day.QuotedAt,
            [nameof(day.Constituents)] = day.Constituents,
            [nameof(day.Quoted)] = day.Quoted,
            [nameof(day.Doubted)] = day.Doubted,
        };
        foreach (var (bar, (name, of)) in day.Bars.SelectMany(bar => Parts.Select(part => (bar, part))))
            (row[$"{bar.Series}_{name}"], row[$"{bar.Series}_{name}_Exact"]) = ((double)of(bar), of(bar).Fixed(decimals));
        return row;
    }

    private static IntradayDay From(TableEntity row)
    {
        var bars =
            from name in row.Keys.Select(key => key.Split('_'))
            where name is [_, _, "Last", "Exact"]
            let series = new Series(Enum.Parse<ReturnType>(name[0]), Currency.Of(name[1]))
            let values = Array.ConvertAll(Parts, part =>
                decimal.Parse(row.GetString($"{series}_{part.Name}_Exact"), CultureInfo.InvariantCulture)
            )
            select new Bar(series, values[0], values[1], values[2], values[3]);
        return new IntradayDay(
            row.PartitionKey,
            DateOnly.ParseExact(row.RowKey, "O", CultureInfo.InvariantCulture),
            [.. bars],
            row.GetDateTimeOffset(nameof(IntradayDay.ValuedAt)) ?? default,
            row.GetDateTimeOffset(nameof(IntradayDay.QuotedAt)) ?? default,
            row.GetInt32(nameof(IntradayDay.Constituents)) ?? 0,
            row.GetInt32(nameof(IntradayDay.Quoted)) ?? 0,
            row.GetInt32(nameof(IntradayDay.Doubted)) ?? 0
        );
    }
}
