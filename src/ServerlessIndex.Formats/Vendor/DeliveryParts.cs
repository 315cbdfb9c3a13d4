using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor.Tables;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>Merges the members of an archive, or the sheets of a workbook. As in a folder, the later one wins.</summary>
internal sealed class DeliveryParts(string path)
{
    private readonly List<FileRefusedException> skipped = [];
    private Delivery? whole;
    private Dictionary<object, Fact>? facts;
    private IdentifierMap? widened;

    public void Add(Table table, Delivery part)
    {
        if (part.Facts.Exists(fact => fact is SecurityRow))
            widened = null;
        if (whole is null)
        {
            whole = part;
            return;
        }

        foreach (var month in part.Prices.Values.Where(month => !whole.Prices.TryAdd(month.Month, month)))
            whole.Prices[month.Month].Merge(month);
        facts ??= whole.Facts.ToDictionary(KeyOf);
        foreach (var fact in part.Facts)
        {
            if (fact is Composition basket && facts.GetValueOrDefault(KeyOf(fact))?.SameAs(fact) == false)
            {
                throw new FileRefusedException(
                    table.Name,
                    $"another part of this file has a different basket for {basket.Index} on {basket.Date.Iso()}. "
                        + "Keep each basket in one part."
                );
            }

            facts[KeyOf(fact)] = fact;
        }

        if (facts.Count > Limits.Facts)
            throw new FileRefusedException(path, $"it has more than {Limits.Facts} rows other than closes, which is the limit. Split it.");
        whole.Warnings.AddRange(part.Warnings);
        whole.Rows += part.Rows;
        whole.GivesIds |= part.GivesIds;
    }

    /// <summary>A workbook may have a sheet of notes. A member of an archive, or a sheet named for a feed, was meant to be read.</summary>
    public void Skip(Table table, FileRefusedException why)
    {
        if (table.Sheet is null || FileNames.FeedOf(table.Sheet) is not null)
            throw why;
        skipped.Add(why);
    }

    /// <summary>The known securities, and those of the parts so far.</summary>
    public IdentifierMap Including(IdentifierMap known) =>
        whole is null ? known : widened ??= known.With([.. (facts?.Values ?? whole.Facts.AsEnumerable()).OfType<SecurityRow>()]);

    public Delivery Merged()
    {
        if (whole is null)
        {
            throw skipped.FirstOrDefault()
                ?? new FileRefusedException(path, "it holds no table of data. Deliver it again, with a header and its rows.");
        }

        if (facts is not null)
        {
            whole.Facts.Clear();
            whole.Facts.AddRange(facts.Values);
        }

        whole.Warnings.AddRange(skipped.Select(why => $"{why.File}: skipped, because {why.Cause}"));
        return whole;
    }

    private static object KeyOf(Fact fact) => (fact.Feed(), fact.Key());
}
