using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>Supplies what a table has no column for, from its title, its path or its headings.</summary>
internal static class Omissions
{
    /// <param name="named">Whether the path or a profile names the feed, so that it is more than a guess.</param>
    public static void Supply(Layout layout, IEnumerable<string[]> titles, bool named)
    {
        var (profile, path, feed) = (layout.Profile, layout.Table.Path, layout.Schema.Feed);
        foreach (var (name, pattern) in profile.FromPath)
            Capture(layout, name, pattern, path);
        foreach (var (name, pattern) in profile.FromTitle)
            Capture(layout, name, pattern, string.Join('\n', titles.Select(cells => string.Join(' ', cells).Trim())));
        if ((profile.Across ?? (named ? WhatHeadingsAre(layout) : null)) is { } across)
            layout.Spread = Spread.Across(layout, across);

        if (!layout["currency"].Exists && Heading.QuoteUnit(layout["close"].Heading) is { } unit)
            layout.Give("currency", unit);

        // pandas writes its index, which is usually the date, under no heading.
        if (layout.Lacks is ["date"] && layout["close"].Exists && layout.Header[0].Length == 0 && DateIn(path) is null)
            layout.Fields["date"] = new(name: "date", column: 0, heading: "column 1");
        if (named && layout.Lacks is ["date"] && (layout.Fields.Count > 1 || layout["security"].Exists) && DateIn(path) is { } date)
        {
            layout.Give("date", date.Iso());
            layout.Assumptions.Add($"there is no date column, so every row is dated {date.Iso()}, from the file's name.");
        }

        if (named && feed == Feed.Compositions && layout.Lacks is ["index"] && FileNames.IdOf(path) is { } index)
            layout.Give("index", index.ToLowerInvariant());
        if (named && layout.Lacks is ["base", ..] && layout["rate"].Exists && FileNames.IdOf(path)?.Split('=')[0] is { Length: 6 } pair)
            layout.Give("pair", pair);
        if (layout.Lacks is ["security", ..] && (feed == Feed.Prices || (named && feed == Feed.Actions)) && IdIn(layout) is { } id)
            layout.Give("ticker", id);
        else if (layout.Lacks is ["security", ..] && feed == Feed.Prices && layout.ColumnOf("name") is >= 0 and var column)
            layout.Fields["ticker"] = layout.FieldAt("ticker", column);
    }

    /// <summary>
    /// A vendor's known layout may be saved under any name. Otherwise a name that is not plainly an id is not taken for one.
    /// </summary>
    private static string? IdIn(Layout layout)
    {
        var table = layout.Table;
        if (table.Sheet is { } sheet && sheet.All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c) || c is '.' or '-'))
            return sheet;
        if (FileNames.IdOf(table.Path) is { } id && !DateText.Read(id).IsDate)
            return id;
        if (!layout.Profile.IsBuiltIn)
            return null;
        var whole = FileNames.Stem(table.Path).ToUpperInvariant();
        layout.Assumptions.Add(
            $"the whole name, {Words.Quote(whole)}, was taken for the security. "
                + "Name the file after the security, or set constants.security in a vendor profile."
        );
        return whole;
    }

    /// <summary>A date and then only codes in capitals: a column for each ticker, or for each pair of currencies.</summary>
    private static string? WhatHeadingsAre(Layout layout)
    {
        var others = layout.Header.Skip(1).Where(heading => heading.Length > 0).ToList();
        var codes = others.Count > 0 && !others.Exists(heading => heading.Any(c => c is ' ' or '_' || char.IsLower(c)));
        if (layout.Fields.Count != 1 || layout["date"].Column != 0 || !codes)
            return null;
        return layout.Schema.Feed switch
        {
            Feed.Prices when others.Count > 1 && !others.Exists(heading => heading is "BID" or "ASK" or "HIGH") => "ticker",
            Feed.Fx when others.TrueForAll(heading => heading.Count(char.IsLetter) == 6) => "pair",
            _ => null,
        };
    }

    private static DateOnly? DateIn(string path)
    {
        var name = FileNames.Stem(path);
        var start = name.AsSpan().IndexOfAnyInRange('0', '9');
        var figures = start < 0 ? default : name.AsSpan(start, name.AsSpan().LastIndexOfAnyInRange('0', '9') + 1 - start);
        return figures is ['1' or '2', _, >= '0' and <= '9', _, ..] && figures.Length is 8 or 10 ? DateText.Read(figures).DayFirst : null;
    }

    private static void Capture(Layout layout, string name, string pattern, string text)
    {
        if (!layout.Fields.ContainsKey(name) && ProfileParser.Pattern(pattern).Match(text) is { Success: true } found)
            layout.Give(name, found.Groups[1].Value.Trim());
    }
}
