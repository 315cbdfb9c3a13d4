using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor.Layouts;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor.Feeds;

/// <summary>
/// Attributes. The table is read whole before any is cleaned, because what a cell means depends on the rest of its column.
/// </summary>
internal static class SecurityFeed
{
    private static readonly string[] Standard =
    [
        "company companyid issuer issuerid",
        "name securityname companyname",
        "type securitytype instrumenttype",
        "exchange mic exchangemic exchangecode",
        "exchange_country",
        "domicile countryofdomicile domicilecountry",
        "currency ccy crncy currencycode",
        "listed listingdate listdate listeddate ipodate",
        "shares sharesoutstanding outstandingshares sharesout",
        "float_factor freefloat freefloatfactor iwf",
    ];

    public static void Read(Records rows, SecurityResolver securities, FactList facts)
    {
        var attributes = AttributesOf(rows)
            .OrderBy(field => field.Name, StringComparer.Ordinal)
            .Select(field => new AttributeCleaner(rows, field))
            .ToArray();
        var names = Array.ConvertAll(attributes, attribute => attribute.Name);
        var read = new List<(SecurityRow Row, long Line)>();
        var date = rows["date"];
        while (rows.Next())
        {
            if (rows.Count > Limits.Facts || rows.Count * names.Length > Limits.Attributes)
            {
                throw rows.Refuse(
                    null,
                    $"the file has more than {Limits.Facts} rows or {Limits.Attributes} attribute values, which are the limits. Split it."
                );
            }

            var day = rows.Date(date);
            if (securities.Of(day) is { } security)
                read.Add((new SecurityRow(day, security, names, Array.ConvertAll(attributes, attribute => attribute.Take())), rows.Line));
        }

        for (var column = 0; column < attributes.Length; column++)
        {
            var clean = attributes[column].Clean();
            foreach (var (row, _) in read)
                row.Values[column] = row.Values[column] is { } raw ? clean[raw] : null;
        }

        foreach (var (row, line) in read)
            facts.Add(row, line);
    }

    private static IEnumerable<Field> AttributesOf(Records rows)
    {
        var layout = rows.Layout;
        var fields = layout.Fields.Values.Where(field => field.Name is not ("date" or "security")).ToDictionary(field => field.Name);
        var free = Enumerable
            .Range(0, layout.Header.Length)
            .Except(layout.Fields.Values.Select(field => field.Column))
            .Where(column => Words.Key(layout.Header[column]).Length > 0)
            .ToList();
        foreach (
            var synonyms in Standard
                .Select(names => names.Split(' '))
                .Where(synonyms => fields.GetValueOrDefault(synonyms[0]) is not { Column: >= 0 })
        )
        {
            var column = synonyms.SelectMany(synonym => free.Where(at => IsCalled(layout.Header[at], synonym))).FirstOrDefault(-1);
            if (free.Remove(column))
                fields[synonyms[0]] = layout.FieldAt(synonyms[0], column);
        }

        foreach (var column in free)
        {
            var name = Words.Snake(layout.Header[column]);
            if (fields.GetValueOrDefault(name) is { Column: >= 0 })
            {
                throw new FileRefusedException(
                    layout.Table.Name,
                    layout.Above,
                    layout.Header[column],
                    "two columns have this name. Rename one, or take it out."
                );
            }

            fields[name] = layout.FieldAt(name, column);
        }

        return fields.Values;

        static bool IsCalled(string heading, string name) =>
            Words.Key(name) == Words.Key(heading) || Words.Key(name) == Heading.Bare(heading);
    }
}
