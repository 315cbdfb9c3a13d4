using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>A provider's own figures for an index: its levels, or else its constituents.</summary>
internal sealed record ProviderFigures(IReadOnlyList<ProviderLevel> Levels, IReadOnlyList<Composition> Baskets);

/// <summary>Reads a provider's file as constituents, as a table of levels, or as a price file whose security is the index.</summary>
/// <param name="series">The series of levels that do not say which they are.</param>
/// <param name="profile">The user's own description of the layout.</param>
internal sealed class ProviderFile(
    IndexDefinition index,
    Series series,
    IdentifierMap ids,
    Action<string> warn,
    VendorProfile? profile = null
)
{
    private const string Level =
        "level indexlevel indexvalue closinglevel closelevel close closeprice closingprice pxlast last price value";

    /// <exception cref="FileRefusedException">It is none of these, or something is wrong with it.</exception>
    public ProviderFigures Read(VendorFile file)
    {
        Func<VendorFile, ProviderFigures>[] readings =
            profile is null ? [Constituents, Table, Prices]
            : profile.Feed == Feed.Compositions ? [Constituents]
            : [Prices];
        var refusals = new List<FileRefusedException>();
        foreach (var read in readings)
        {
            try
            {
                if (read(file) is var figures && figures.Levels.Count + figures.Baskets.Count > 0)
                    return figures;
            }
            catch (FileRefusedException refusal) when (refusal.Column is null || read != readings[0])
            {
                // A bad cell of constituents is final. A bad date in a table of levels may yet be settled by a vendor's known layout.
                refusals.Add(refusal);
            }
        }

        // A refusal that names a column comes from the reading that understood the header.
        throw refusals.Find(refusal => refusal.Column is not null)
            ?? (
                refusals.Count < readings.Length
                    ? new FileRefusedException(file.Path, "it has no figures. Give a file with levels or constituents.")
                : refusals.Count == 1
                || (refusals[0].Cause == refusals[1].Cause && !refusals[0].Cause.StartsWith("no header", StringComparison.Ordinal))
                    ? refusals[0]
                : new FileRefusedException(
                    file.Path,
                    "it is neither levels nor constituents. Levels need a date and a level. Constituents need a date, a security, and shares or a weight. "
                        + $"Read as constituents, {refusals[0].Cause}"
                )
            );
    }

    private static ReturnType ReturnOf(Records row, string word) =>
        Words.Key(word) switch
        {
            "pr" or "price" or "pricereturn" => ReturnType.PR,
            "tr" or "gtr" or "gross" or "total" or "totalreturn" or "grossreturn" or "grosstotalreturn" => ReturnType.TR,
            "ntr" or "nr" or "net" or "netreturn" or "nettotalreturn" => ReturnType.NTR,
            _ => throw row.Refuse(row["return"], $"{Words.Quote(word)} is not a return type. Use PR, TR or NTR."),
        };

    private Delivery Delivered(VendorFile file, Feed feed, string constant, IdentifierMap known)
    {
        var own = profile ?? new VendorProfile("the provider's file");
        var constants = new Dictionary<string, string>(own.Constants);
        constants.TryAdd(constant, index.Id);
        return new VendorReader([own with { Paths = [], Feed = feed, Constants = constants }]).Read(file, known);
    }

    private ProviderFigures Constituents(VendorFile file)
    {
        var delivery = Delivered(file, Feed.Compositions, "index", ids);
        delivery.Warnings.ForEach(warn);
        return new ProviderFigures(
            [],
            [.. Ours(file, [.. delivery.Facts.OfType<Composition>()], basket => basket.Index).DistinctBy(basket => basket.Date)]
        );
    }

    private ProviderFigures Prices(VendorFile file)
    {
        var closes = Delivered(file, Feed.Prices, "ticker", IdentifierMap.Empty)
            .Prices.Values.SelectMany(month =>
                from security in month.Securities
                from day in Enumerable.Range(1, 31)
                where month.Get(day, security).Close != 0
                select new Row(
                    security.Id,
                    new ProviderLevel(
                        month.Month.Day(day),
                        Ticked(security.Id) ?? series,
                        Ticks.ToPrice(month.Get(day, security).Close).Trimmed()
                    )
                )
            );
        return Levels(file, [.. closes]);
    }

    private ProviderFigures Table(VendorFile file)
    {
        string[] columns =
        [
            Schema.Of(Feed.Prices).Columns[0] + " rowkey",
            $"[{Level}]",
            "[index indexid indexcode ticker symbol indexname partitionkey]",
            "[currency ccy]",
            "[return returntype variant]",
            .. index.Series.Select(each => $"[{each} {(index.Tickers.GetValueOrDefault(each) is { } ticker ? Words.Key(ticker) : each)}]"),
        ];
        var warnings = new List<string>();
        var rows = TableFile.Read(file, columns, row => Cells(row).ToList(), warnings.Add);
        warnings.ForEach(warn);
        return Levels(file, [.. rows.SelectMany(cells => cells)]);
    }

    private IEnumerable<Row> Cells(Records row)
    {
        var name = row.Word(row["index"]) ?? "";
        var fields = index.Series.Select(each => (Series: each, Field: row[each.ToString()])).Where(column => column.Field.Exists).ToList();
        if (fields.Count == 0)
        {
            var meant = Ticked(name) ?? series;
            var kind = row.Word(row["return"]) is { } word && !NumberText.Read(word).IsNumber ? ReturnOf(row, word) : meant.Return;
            fields.Add((new Series(kind, row.Currency(row["currency"]) ?? meant.Currency), row["level"].Exists ? row["level"] : Sole(row)));
        }

        foreach (var (each, field) in fields)
        {
            if (row.Number(field) is { } level)
                yield return level > 0m
                    ? new Row(name, new ProviderLevel(row.Date(row["date"]), each, level))
                    : throw row.Refuse(field, "a level has to be above zero. Correct it, or leave it empty.");
        }

        // Beside a date, one column can only be the level, whatever it is called.
        static Field Sole(Records row) =>
            row.Layout.Header.Length == 2
                ? row.Layout.FieldAt("level", 1 - row["date"].Column)
                : throw row.Refuse(null, "there is no level column. Name it level, or after its series or ticker.");
    }

    private ProviderFigures Levels(VendorFile file, List<Row> rows)
    {
        var levels = Ours(file, rows, row => row.Name).Select(row => row.Level).Distinct().ToList();
        if (levels.GroupBy(level => (level.Date, level.Series)).FirstOrDefault(alike => alike.Count() > 1) is { } clash)
            throw new IndexException(
                $"{file.Path}: it has several {clash.Key.Series} levels on {clash.Key.Date.Iso()}. Keep one, or add return and currency columns."
            );
        var foreign = levels.Select(level => level.Series).Distinct().Except(index.Series).ToList();
        if (levels.RemoveAll(level => foreign.Contains(level.Series)) > 0)
        {
            var problem = $"{file.Path}: {index.Id} does not publish {string.Join(", ", foreign)}.";
            warn(
                levels.Count > 0
                    ? $"{problem} Those rows are not compared."
                    : throw new IndexException($"{problem} It has {string.Join(", ", index.Series)}.")
            );
        }

        return new ProviderFigures(levels, []);
    }

    /// <summary>A file about one index is about this one, whatever it calls it. Of several, the id or a ticker picks it out.</summary>
    private List<T> Ours<T>(VendorFile file, List<T> rows, Func<T, string> name)
    {
        var names = rows.Select(name).Distinct().ToList();
        var ours = names.FindAll(each => each.Equals(index.Id, StringComparison.OrdinalIgnoreCase) || Ticked(each) is not null);
        if (ours.Count > 0 && ours.Count < names.Count)
            warn(
                $"{file.Path}: the rows of {names.Count - ours.Count} other name(s), such as {Words.Quote(names.Except(ours).First())}, are not compared."
            );
        return names.Count <= 1 ? rows
            : ours.Count > 0 ? rows.FindAll(row => ours.Contains(name(row)))
            : throw new IndexException(
                $"{file.Path}: it has figures for {Words.Quote(string.Join(", ", names.Take(5)))}, and none is named {index.Id} or by one of its tickers. Keep one index's rows, or add the ticker to the definition."
            );
    }

    private Series? Ticked(string name) =>
        index
            .Tickers.Where(ticker => ticker.Value.Equals(name.TrimStart('^', '.'), StringComparison.OrdinalIgnoreCase))
            .Select(ticker => (Series?)ticker.Key)
            .FirstOrDefault();

    private sealed record Row(string Name, ProviderLevel Level);
}
