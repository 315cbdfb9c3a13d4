using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor.Containers;
using ServerlessIndex.Formats.Vendor.Feeds;
using ServerlessIndex.Formats.Vendor.Layouts;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>Reads a vendor's file whole, or refuses it whole. It never yields a decision. Several threads may use one reader.</summary>
/// <param name="userProfiles">Tried in order, and before the built-in layouts.</param>
internal sealed class VendorReader(IReadOnlyList<VendorProfile> userProfiles)
{
    /// <summary>Hidden files, notes, checksums, and what editors and unfinished uploads leave behind.</summary>
    public static bool IsIgnored(string path) => FileNames.IsIgnored(path);

    /// <summary>Whether the file belongs to the intraday feed.</summary>
    public static bool IsQuotes(string path) => FileNames.IsUnder(path, "quotes");

    /// <summary>
    /// False only when the path or a profile names another feed. Such files are read after those that say whose ticker is whose.
    /// </summary>
    public bool MayHoldSecurities(string path) =>
        (Covering(path).Find(profile => profile.Match.Length == 0)?.Feed ?? FileNames.FeedOf(path)) is null or Feed.Securities;

    /// <summary>A failure of the file's own stream, or of the rows behind <paramref name="ids"/>, is passed on as it is.</summary>
    /// <exception cref="FileRefusedException">Anything is wrong with the file.</exception>
    public Delivery Read(VendorFile file, IdentifierMap ids) =>
        Container.Guarded(file, ids, watched =>
            (
                FileNames.FeedOf(file.Path) is null or Feed.Prices && Covering(file.Path).Count == 0
                    ? CleanPrices.TryRead(watched, ids)
                    : null
            ) ?? ReadTables(watched, ids)
        );

    private static Delivery Read(Layout layout, IdentifierMap ids)
    {
        var delivery = new Delivery();
        using var rows = new Records(layout, delivery.Warnings);
        var (securities, facts) = (new SecurityResolver(rows, ids), new FactList(rows));
        switch (layout.Schema.Feed)
        {
            case Feed.Prices:
                new PriceFeed(rows, securities, facts).Read(delivery);
                break;
            case Feed.Securities:
                SecurityFeed.Read(rows, securities, facts);
                delivery.GivesIds = layout["security"].Exists;
                break;
            case Feed.Actions:
                new ActionFeed(rows, securities, facts).Read();
                break;
            case Feed.Compositions:
                CompositionFeed.Read(rows, securities, facts);
                break;
            default:
                SimpleFeeds.Read(rows, facts);
                break;
        }

        facts.CopyTo(delivery);
        delivery.Rows = rows.Count;
        if (rows.Count == 0 && layout.Schema.Feed is not (Feed.Actions or Feed.Holidays))
            rows.Warn("it has a header, but no rows.");
        return delivery;
    }

    /// <summary>A member or a sheet may be keyed by the tickers of a later one. The file is then read again, with those known.</summary>
    private Delivery ReadTables(VendorFile file, IdentifierMap ids, bool again = false)
    {
        var (parts, late, keyedByCode) = (new DeliveryParts(file.Path), new List<SecurityRow>(), false);
        foreach (var table in new Container(file, path => Covering(path).FirstOrDefault() ?? VendorProfile.Plain).Tables())
        {
            if (LayoutFinder.Find(table, Covering(table.Path), out var why) is not { } layout)
            {
                parts.Skip(table, why!);
                continue;
            }

            var part = Read(layout, parts.Including(ids));
            if (keyedByCode && part.GivesIds && !again)
                late.AddRange(part.Facts.OfType<SecurityRow>());
            keyedByCode |= !layout["security"].Exists && IdentifierMap.Schemes.Any(layout.Fields.ContainsKey);
            parts.Add(table, part);
        }

        return late.Count > 0 ? ReadTables(file, ids.With(late), again: true) : parts.Merged();
    }

    private List<VendorProfile> Covering(string path) => [.. userProfiles.Where(profile => profile.Covers(path))];
}
