using System.Globalization;
using Azure.Data.Tables;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Calculation;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Storage.Levels;

/// <param name="Exact">The level to the methodology's decimals.</param>
/// <param name="Approximate">The same as a double, which is what most readers take.</param>
internal sealed record PublishedLevel(Series Series, string Exact, double? Approximate, string? Divisor)
{
    public decimal Value => decimal.Parse(Exact, CultureInfo.InvariantCulture);

    public int Decimals => Value.Scale;
}

/// <summary>One entity of the <c>levels</c> table, or a revision of one that has been replaced.</summary>
internal sealed record PublishedDay(string Index, DateOnly Date, IReadOnlyList<PublishedLevel> Levels)
{
    private const string ExactSuffix = "_Exact";
    private const string DivisorSuffix = "_Divisor";

    public int Revision { get; init; } = 1;

    public DateTimeOffset PublishedAt { get; init; }

    public string RunId { get; init; } = "";

    /// <summary>The index's count of commits when this was written. A writer that is behind it leaves the entity alone.</summary>
    public long Sequence { get; init; }

    /// <summary>Whether the day is before the index went live.</summary>
    public bool Backtested { get; init; }

    /// <summary>Notes on the day, such as carried prices, one to a line.</summary>
    public string? Warnings { get; init; }

    /// <summary>For a revision that is no longer current, when it stopped being so.</summary>
    public DateTimeOffset? ReplacedAt { get; init; }

    /// <summary>For a revision that is no longer current, why.</summary>
    public string? Cause { get; init; }

    public static PublishedDay Of(IndexDefinition index, Day day) =>
        new(
            index.Id,
            day.Date,
            [
                .. day.Levels.Select(level =>
                {
                    var exact = level.Level.Fixed(day.Decimals);
                    return new PublishedLevel(
                        level.Series,
                        exact,
                        double.Parse(exact, CultureInfo.InvariantCulture),
                        index.Precision.Shown(level.Divisor)?.Plain()
                    );
                }),
            ]
        )
        {
            Backtested = day.Date < index.LiveFrom,
            Warnings = day.Findings.Count == 0 ? null : string.Join('\n', day.Findings.Select(finding => finding.Message)),
        };

    public static PublishedDay From(TableEntity row) =>
        new(
            row.PartitionKey,
            DateOnly.ParseExact(row.RowKey[..10], "O", CultureInfo.InvariantCulture),
            [
                .. row
                    .Keys.Select(name => LevelOf(row, name))
                    .OfType<PublishedLevel>()
                    .OrderBy(level => level.Series.Currency != Currency.Usd)
                    .ThenBy(level => level.Series.Currency.Code, StringComparer.Ordinal)
                    .ThenBy(level => level.Series.Return),
            ]
        )
        {
            Revision = row.GetInt32(nameof(Revision)) ?? 1,
            PublishedAt = row.GetDateTimeOffset(nameof(PublishedAt)) ?? default,
            RunId = row.GetString(nameof(RunId)) ?? "",
            Sequence = row.GetInt64(nameof(Sequence)) ?? 0,
            Backtested = row.GetBoolean(nameof(Backtested)) ?? false,
            Warnings = row.GetString(nameof(Warnings)),
            ReplacedAt = row.GetDateTimeOffset(nameof(ReplacedAt)),
            Cause = row.GetString(nameof(Cause)),
        };

    public PublishedLevel? Find(Series series) => Levels.FirstOrDefault(level => level.Series == series);

    /// <summary>Whether a reader would see the same levels in both.</summary>
    public bool SameLevels(PublishedDay other) =>
        Levels.Count == other.Levels.Count
        && Levels.All(level =>
            other.Find(level.Series) is { } theirs && (theirs.Exact, theirs.Approximate) == (level.Exact, level.Approximate)
        );

    public bool SameDivisors(PublishedDay other) => Levels.All(level => other.Find(level.Series)?.Divisor == level.Divisor);

    public TableEntity ToEntity(string key)
    {
        var row = new TableEntity(Index, key)
        {
            [nameof(Revision)] = Revision,
            [nameof(PublishedAt)] = PublishedAt,
            [nameof(RunId)] = RunId,
            [nameof(Sequence)] = Sequence,
            [nameof(Backtested)] = Backtested,
        };
        foreach (var level in Levels)
        {
            row[level.Series.ToString()] = level.Approximate;
            row[level.Series + ExactSuffix] = level.Exact;
            row[level.Series + DivisorSuffix] = level.Divisor;
        }

        (row[nameof(Warnings)], row[nameof(ReplacedAt)], row[nameof(Cause)]) = (
            Tables.Clipped(Warnings),
            ReplacedAt,
            Tables.Clipped(Cause)
        );
        foreach (var (name, _) in row.Where(property => property.Value is null).ToList())
            row.Remove(name);
        return row;
    }

    private static PublishedLevel? LevelOf(TableEntity row, string property) =>
        property.Split('_') is [var kind, var code, "Exact"]
        && Enum.TryParse<ReturnType>(kind, out var returnType)
        && Currency.TryParse(code, out var currency)
        && row[property] is string exact
        && decimal.TryParse(exact, CultureInfo.InvariantCulture, out _)
            ? new PublishedLevel(
                new Series(returnType, currency),
                exact,
                row[$"{kind}_{code}"] switch
                {
                    double value => value,
                    int whole => whole,
                    _ => null,
                },
                row[$"{kind}_{code}{DivisorSuffix}"] as string
            )
            : null;
}
