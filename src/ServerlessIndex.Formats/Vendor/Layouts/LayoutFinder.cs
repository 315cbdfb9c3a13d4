using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>Finds a table's header among its first rows, and with it the feed and the profile.</summary>
internal sealed class LayoutFinder
{
    private readonly Table table;
    private readonly List<(long Line, string[] Cells)> head = [];
    private Layout? nearest;

    private LayoutFinder(Table table)
    {
        this.table = table;
        using var reader = table.Open();
        for (var cells = 0; head.Count < Limits.TitleRows + 3 && cells < 200_000 && reader.Next(); cells += reader.Count)
            head.Add((reader.Line, reader.ToArray()));
    }

    /// <summary>Null, with the reason, for a table that is none of the feeds.</summary>
    /// <param name="own">The user's profiles that cover the table's path.</param>
    public static Layout? Find(Table table, IReadOnlyList<VendorProfile> own, out FileRefusedException? why)
    {
        var finder = new LayoutFinder(table);
        var layout = own.FirstOrDefault(profile => profile.Header is not null) is { } headless
            ? finder.Try(headless, headless.Header!, -1)
            : finder.Search(row => finder.Try(own, row));
        why = layout is null ? finder.Explain() : null;
        return layout;
    }

    /// <summary>For a table of some other form than the feeds.</summary>
    public static Layout? Find(Table table, Schema schema, out FileRefusedException? why)
    {
        var finder = new LayoutFinder(table);
        var layout = finder.Search(row =>
            finder.Complete(new Layout(table, schema, VendorProfile.Plain, finder.head[row].Cells, row + 1), row)
        );
        why = layout is null ? finder.Explain() : null;
        return layout;
    }

    private static bool Has(string[] header, params string[] keys) => header.Any(heading => keys.Contains(Words.Key(heading)));

    /// <summary>What tells feeds apart when only the header can: a securities file may have a <c>type</c>, and any other column.</summary>
    private static bool Suits(Schema schema, string[] header) =>
        schema.Feed switch
        {
            Feed.Actions => Has(header, "exdate", "exdividenddate", "exdivdate", "amount", "new", "ratio", "action", "actiontype"),
            Feed.Securities => header.Count(heading => heading.Length > 0) > 2
                && !Has(
                    header,
                    "open",
                    "high",
                    "low",
                    "volume",
                    "bid",
                    "ask",
                    "weight",
                    "value",
                    "dividend",
                    "exdate",
                    "amount",
                    "decision"
                ),
            _ => true,
        };

    private Layout? Search(Func<int, Layout?> attempt) =>
        Enumerable
            .Range(0, Math.Min(head.Count, Limits.TitleRows + 1))
            .Where(row => head[row].Cells.Count(cell => cell.Length > 0) > 1)
            .Select(attempt)
            .FirstOrDefault(layout => layout is not null);

    private Layout? Try(IReadOnlyList<VendorProfile> own, int row)
    {
        var header = head[row].Cells;
        var mine = own.FirstOrDefault(profile => profile.Matches(header));
        if (mine is { Columns.Count: > 0 })
            return Try(mine, header, row);
        if (TwoRowHeader(mine, row) is { } spread)
            return spread;

        // No vendor's layout has the clean form's "security" or "base" column, and these files are spared the loading of layouts.
        if (Has(header, "security", "base") || header is ["exchange", "date", ..] or ["country", "rate", ..] or ["date", "name", "rate"])
            return Try(mine ?? VendorProfile.Plain, header, row);

        // A layout of another feed than the path names is the last resort: a Yahoo file under fx/ holds rates, but so does the ECB's under
        // rates/.
        var named = mine?.Feed ?? NamedFeed();
        var known = BuiltInProfiles.All.Where(profile => profile.Matches(header) && profile.Covers(table.Path)).ToList();
        if (known.Find(profile => profile.Feed == (named ?? profile.Feed)) is { } fitting)
            return Try(mine?.Over(fitting) ?? fitting, header, row);
        return Try(mine ?? VendorProfile.Plain, header, row) ?? (mine is null && known is [var other, ..] ? Try(other, header, row) : null);
    }

    private Feed? NamedFeed() => (table.Sheet is null ? null : FileNames.FeedOf(table.Sheet)) ?? FileNames.FeedOf(table.Path);

    private Layout? Try(VendorProfile profile, string[] header, int row)
    {
        var named = profile.Feed ?? NamedFeed();
        foreach (var schema in named is { } feed ? [Schema.Of(feed)] : Schema.Feeds.Where(schema => Suits(schema, header)))
        {
            var layout = new Layout(table, schema, profile, header, row + 1);
            Omissions.Supply(layout, head.Take(row).Select(title => title.Cells), named is not null);
            if (Complete(layout, row) is not null)
                return layout;
        }

        return null;
    }

    /// <summary>A pandas frame with two levels of columns, in either order: one row of fields, and one of tickers.</summary>
    private Layout? TwoRowHeader(VendorProfile? mine, int row)
    {
        if (row + 2 >= head.Count || (Label(row), Label(row + 1)) is not (("price", "ticker") or ("ticker", "price")))
            return null;
        var (fields, tickers) = Label(row) == "price" ? (head[row].Cells, head[row + 1].Cells) : (head[row + 1].Cells, head[row].Cells);
        var known = new VendorProfile("yfinance") { IsBuiltIn = true, Adjusted = Has(fields, "adjclose") ? Adjusted.Splits : Adjusted.All };
        var above = row + (Label(row + 2) == "date" ? 3 : 2);
        var layout = new Layout(table, Schema.Of(Feed.Prices), mine?.Over(known) ?? known, ["Date", .. fields[1..]], above);
        layout.Spread = Spread.Under(layout, tickers);
        return Complete(layout, row);
    }

    private string Label(int row) => Words.Key(head[row].Cells.FirstOrDefault());

    private Layout? Complete(Layout layout, int row)
    {
        if (layout.Lacks is not null)
        {
            // A date alone fits every feed, and is most likely a price file's.
            var likely = Found(layout) > 1 || layout.Schema.Feed is null or Feed.Prices || layout.Schema.Feed == NamedFeed();
            if (likely && Found(layout) > (nearest is null ? 0 : Found(nearest)))
                nearest = layout;
            return null;
        }

        layout.Check(row < 0 ? 1 : head[row].Line);
        return layout;

        static int Found(Layout layout) => layout.Fields.Values.Count(field => field.Column >= 0);
    }

    private FileRefusedException Explain()
    {
        var rows = head.Where(row => row.Cells.Any(cell => cell.Length > 0)).ToList();
        if (rows.Count == 0)
            return new FileRefusedException(table.Name, "it is empty. Deliver it again, with a header and its rows.");
        if (ErrorReply.In(rows.ConvertAll(row => row.Cells)) is { } reply)
            return ErrorReply.Refuse(table.Name, reply);
        if (nearest is not { Lacks: { } lacks })
        {
            return new FileRefusedException(
                table.Name,
                rows[0].Line,
                null,
                $"no header was found in the first {Limits.TitleRows} rows, which start {Words.Quote(string.Join(", ", rows[0].Cells))}. "
                    + "Add a header such as date,security,close, or describe the file in a vendor profile."
            );
        }

        var line = head[Math.Max(nearest.Above - 1, 0)].Line;
        nearest.CheckProfile(line);
        var form = nearest.Schema.Feed is { } feed ? $", which the {feed.Name()} feed needs" : "";
        var remedy =
            nearest.Schema.Feed is null ? "Add it, or rename the column."
            : lacks[0] == "security" ? "Add it, name the file after the security, or set constants.security in a vendor profile."
            : "Add it, or give it under columns or constants in a vendor profile.";
        return new FileRefusedException(
            table.Name,
            line,
            null,
            $"there is no {nearest.Schema.Shown(lacks[0])} column{form}. "
                + $"The header is {Words.Quote(string.Join(", ", nearest.Header), 200)}. {remedy}"
        );
    }
}
