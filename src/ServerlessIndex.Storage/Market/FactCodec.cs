using ServerlessIndex.Engine.Market;
using ServerlessIndex.Storage.Blobs;

namespace ServerlessIndex.Storage.Market;

/// <summary>A partition of any feed but prices, as bytes.</summary>
internal static class FactCodec
{
    public static byte[] Encode(Feed feed, IReadOnlyList<Fact> facts) =>
        feed switch
        {
            Feed.Securities => StoredJson.Encode(
                facts
                    .Cast<SecurityRow>()
                    .GroupBy(row => (row.Source, string.Join('\n', row.Columns)))
                    .Select(rows => new SecurityFile(
                        rows.Key.Source,
                        rows.First().Columns,
                        [.. rows.Select(row => new SecurityLine(row.Date, row.Security, row.Values))]
                    ))
            ),
            Feed.Actions => Encode<CorporateAction>(facts),
            Feed.Fx => Encode<FxRate>(facts),
            Feed.Holidays => Encode<Holiday>(facts),
            Feed.Withholding => Encode<WithholdingRate>(facts),
            Feed.Compositions => Encode<Composition>(facts),
            Feed.Rates => Encode<InterestRate>(facts),
            Feed.Decisions => Encode<Decision>(facts),
            Feed.ActionIds => Encode<ActionPlace>(facts),
            _ => throw new ArgumentOutOfRangeException(nameof(feed)),
        };

    public static IReadOnlyList<Fact> Decode(Feed feed, string name, byte[] bytes) =>
        feed switch
        {
            Feed.Securities => StoredJson
                .Decode<SecurityFile[]>(name, bytes)
                .SelectMany(file =>
                    file.Rows.Select(row => new SecurityRow(row.Date, row.Security, file.Columns, row.Values) { Source = file.Source })
                )
                .ToArray(),
            Feed.Actions => StoredJson.Decode<CorporateAction[]>(name, bytes),
            Feed.Fx => StoredJson.Decode<FxRate[]>(name, bytes),
            Feed.Holidays => StoredJson.Decode<Holiday[]>(name, bytes),
            Feed.Withholding => StoredJson.Decode<WithholdingRate[]>(name, bytes),
            Feed.Compositions => StoredJson.Decode<Composition[]>(name, bytes),
            Feed.Rates => StoredJson.Decode<InterestRate[]>(name, bytes),
            Feed.Decisions => StoredJson.Decode<Decision[]>(name, bytes),
            Feed.ActionIds => StoredJson.Decode<ActionPlace[]>(name, bytes),
            _ => throw new ArgumentOutOfRangeException(nameof(feed)),
        };

    private static byte[] Encode<T>(IReadOnlyList<Fact> facts) => StoredJson.Encode(facts.Cast<T>());

    private sealed record SecurityFile(long Source, string[] Columns, SecurityLine[] Rows);

    private sealed record SecurityLine(DateOnly Date, Security Security, string?[] Values);
}
