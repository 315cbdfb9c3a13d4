using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>
/// Reads files that come together and may hold securities, so that the order of their names does not decide whose a ticker is. A header may
/// tell a file's feed, so which files hold securities is known only once they are read.
/// </summary>
internal static class SecuritiesFirst
{
    /// <summary>Returns the files that are put off, to be read once these securities are known.</summary>
    /// <param name="known">The securities that were delivered before.</param>
    /// <param name="read">May be called several times for one file. Null puts the file off.</param>
    /// <param name="take">Is given the last reading of every other file.</param>
    public static List<T> Read<T>(
        IEnumerable<T> files,
        Func<T, long> source,
        Func<IEnumerable<SecurityRow>> known,
        Func<T, IdentifierMap, Delivery?> read,
        Action<T, Delivery> take
    )
    {
        var (holders, putOff) = (new List<Holder<T>>(), new List<T>());
        foreach (var file in files)
        {
            var asked = false;
            var delivery = read(
                file,
                new IdentifierMap(() =>
                {
                    asked = true;
                    return known();
                })
            );
            if (delivery?.Facts.Exists(fact => fact is SecurityRow) == true)
                holders.Add(new Holder<T>(file, asked, delivery.GivesIds) { Delivery = delivery });
            else if (delivery is null || asked)
                putOff.Add(file);
            else
                take(file, delivery);
        }

        // Until a file keyed by ticker is resolved, its rows claim each ticker for a security of that name, which would mislead the next.
        if (holders.FindAll(holder => !holder.GivesIds) is [_, _, ..] keyed)
            Resolve(keyed, holders.FindAll(holder => holder.GivesIds));
        Resolve(holders.FindAll(holder => holder.Asked), holders);
        foreach (var holder in holders)
        {
            if (holder.Delivery is { } delivery)
                take(holder.File, delivery);
            else
                putOff.Add(holder.File);
        }

        return putOff;

        // A file must not find its own rows.
        void Resolve(List<Holder<T>> unresolved, List<Holder<T>> through)
        {
            foreach (var holder in unresolved)
            {
                if (through.FindAll(other => other != holder) is [_, ..] others)
                    holder.Delivery = read(
                        holder.File,
                        new IdentifierMap(() => known().Concat(others.SelectMany(other => Rows(other.Delivery, source(other.File)))))
                    );
            }
        }
    }

    public static IEnumerable<SecurityRow> Rows(Delivery? delivery, long source) =>
        delivery?.Facts.OfType<SecurityRow>().Select(row => row with { Source = source }) ?? [];

    private sealed class Holder<T>(T file, bool asked, bool givesIds)
    {
        public T File => file;

        /// <summary>Whether its first reading asked whose a code was.</summary>
        public bool Asked => asked;

        public bool GivesIds => givesIds;

        public Delivery? Delivery { get; set; }
    }
}
