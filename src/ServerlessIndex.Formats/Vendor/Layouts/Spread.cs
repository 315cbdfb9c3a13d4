using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>A table in which each row holds many records: one for each security, currency or rate that the headings name.</summary>
/// <param name="key">The field that the headings give.</param>
/// <param name="moving">The fields that each record has a column of its own for, its main value first.</param>
/// <param name="groups">Each record's key, and its column for each moving field.</param>
internal sealed class Spread(Field key, Field[] moving, List<(string Key, int[] Columns)> groups)
{
    public int Count => groups.Count;

    public Field Value => moving[0];

    /// <summary>Every column that is not yet spoken for holds the form's main value.</summary>
    public static Spread? Across(Layout layout, string name)
    {
        var taken = layout.Fields.Values.Select(field => field.Column).ToHashSet();
        var groups = Enumerable
            .Range(0, layout.Header.Length)
            .Where(column => layout.Header[column].Length > 0 && !taken.Contains(column))
            .Select(column => (layout.Header[column], new[] { column }))
            .ToList();
        if (groups.Count == 0 || layout.Schema.Values is not [var value, ..] || layout.Fields.ContainsKey(value))
            return null;
        layout.Give(name, groups[0].Item1);
        return new Spread(layout[name], [layout.Fields[value] = layout.FieldAt(value, groups[0].Item2[0])], groups);
    }

    /// <summary>The headings repeat for each security, and a second header row says whose they are.</summary>
    public static Spread Under(Layout layout, string[] tickers)
    {
        var moving = layout
            .Fields.Values.Where(field => field.Column > 0)
            .OrderBy(field => Array.IndexOf(layout.Schema.Values, field.Name) is >= 0 and var rank ? rank : 9)
            .ToArray();
        var columns = Enumerable.Range(1, Math.Min(tickers.Length, layout.Header.Length) - 1).Where(column => tickers[column].Length > 0);
        var groups = columns
            .GroupBy(column => tickers[column])
            .Select(own =>
                (own.Key, Array.ConvertAll(moving, field => own.FirstOrDefault(column => layout.Header[column] == field.Heading, -1)))
            )
            .ToList();
        layout.Give("ticker", "");
        return new Spread(layout["ticker"], moving, groups);
    }

    public void MoveTo(int group, string[] header)
    {
        (key.Constant, var columns) = groups[group];
        for (var i = 0; i < moving.Length; i++)
        {
            moving[i].Column = columns[i];
            if (columns[i] >= 0)
                moving[i].Heading = header[columns[i]];
        }
    }
}
