using ServerlessIndex.Formats.Vendor.Containers;
using ServerlessIndex.Formats.Vendor.Layouts;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>Reads a table that is none of the feeds, in any container and saving that a feed may have.</summary>
internal static class TableFile
{
    /// <param name="columns">
    /// Each is a name and then its synonyms, with spaces between. One in square brackets is optional: <c>"level close value"</c>,
    /// <c>"[currency ccy]"</c>.
    /// </param>
    /// <param name="read">Makes a record of the current row, as in <c>row.Number(row["level"])</c>. The row also has the header.</param>
    /// <exception cref="FileRefusedException">Anything is wrong with the file.</exception>
    public static List<T> Read<T>(VendorFile file, string[] columns, Func<Records, T> read, Action<string>? warn = null) =>
        Container.Guarded(file, IdentifierMap.Empty, watched =>
        {
            var required = columns.Where(column => column[0] != '[').Select(column => column.Split(' ')[0]);
            var schema = new Schema(null, Array.ConvertAll(columns, column => column.Trim('[', ']')), [.. required], []);
            var (records, warnings, parts) = (new List<T>(), new List<string>(), new DeliveryParts(file.Path));
            foreach (var table in new Container(watched, _ => VendorProfile.Plain).Tables())
            {
                if (LayoutFinder.Find(table, schema, out var why) is not { } layout)
                {
                    parts.Skip(table, why!);
                    continue;
                }

                using var rows = new Records(layout, warnings);
                while (rows.Next())
                {
                    records.Add(
                        rows.Count <= Limits.Facts
                            ? read(rows)
                            : throw rows.Refuse(null, $"the file has more than {Limits.Facts} rows, which is the limit. Split it.")
                    );
                }

                parts.Add(table, new());
            }

            warnings.AddRange(parts.Merged().Warnings);
            warnings.ForEach(warning => warn?.Invoke(warning));
            return records;
        });
}
