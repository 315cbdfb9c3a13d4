using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>A security's hold on a ticker or another code, from a date until the day before another.</summary>
/// <param name="Listed">The security's first day of trading, where known.</param>
internal sealed record Claim(Security Security, DateOnly From, DateOnly Until, DateOnly? Listed, string? Exchange, string? Currency);

/// <summary>Who held each ticker, ISIN, CUSIP, SEDOL and FIGI, and when. The rows are fetched only when a file needs them.</summary>
internal sealed class IdentifierMap(Func<IEnumerable<SecurityRow>> rows)
{
    private readonly Lock building = new();
    private Index? index;

    public static string[] Schemes { get; } = ["isin", "cusip", "sedol", "figi", "ticker"];

    public static IdentifierMap Empty { get; } = new(() => []);

    private Index Built
    {
        get
        {
            lock (building)
                return index ??= new Index(Fetch());
        }
    }

    public bool IsEmpty => Built.Ids.Count == 0;

    /// <summary>Whether fetching the rows threw, which is no fault of the file being read.</summary>
    public bool Failed { get; private set; }

    public IdentifierMap With(IReadOnlyList<SecurityRow> more) =>
        more.Count == 0 ? this : new IdentifierMap(() => Fetch().Concat(more.Select(row => row with { Source = long.MaxValue })));

    /// <summary>Everyone who ever held a code, earliest first.</summary>
    public IReadOnlyList<Claim> Claims(string scheme, string code) => Built.Claims.GetValueOrDefault((scheme, Normal(code))) ?? [];

    /// <summary>The security with this id, or else the only one whose id differs from it just in case or in leading zeros.</summary>
    public Security? Known(string id) =>
        Built.Ids.GetValueOrDefault(Normal(id)) switch
        {
            [var only] => only,
            var alike => alike?.Find(security => security.Id == id),
        };

    /// <summary>The id that this one was before it was taken for a number: 0005 for 5 or 5.0. Null when it is an id as it stands.</summary>
    public Security? Unstripped(string id)
    {
        var digits = id is [.. var whole, '.', '0'] ? whole : id;
        return digits is [not '0', ..] && !digits.AsSpan().ContainsAnyExceptInRange('0', '9') && Known(id)?.Id != id ? Known(digits) : null;
    }

    private List<SecurityRow> Fetch()
    {
        try
        {
            return [.. rows()];
        }
        catch
        {
            Failed = true;
            throw;
        }
    }

    /// <summary>Vendors write BRK.B, BRK-B and BRK/B for one line.</summary>
    private static string Normal(string code) =>
        code.AsSpan().ContainsAnyExceptInRange('0', '9')
            ? code.ToUpperInvariant().Replace('-', '.').Replace('/', '.').Replace('_', '.')
            : code.TrimStart('0');

    private sealed class Index
    {
        public Index(IEnumerable<SecurityRow> rows)
        {
            foreach (var history in rows.OrderBy(row => (row.Date, row.Source)).GroupBy(row => row.Security))
            {
                Add(Ids, Normal(history.Key.Id), history.Key);
                var stated = history
                    .SelectMany(row => row.Columns.Select((column, at) => (Column: column, row.Date, Value: row.Values[at])))
                    .Where(cell => cell.Column is "listed" or "exchange" or "currency" || Schemes.Contains(cell.Column))
                    .ToLookup(cell => cell.Column);
                var listed = DateText.Read(stated["listed"].FirstOrDefault().Value).DayFirst;
                var (exchange, currency) = (stated["exchange"].LastOrDefault().Value, stated["currency"].LastOrDefault().Value);
                foreach (var scheme in Schemes)
                {
                    var (code, from) = ((string?)null, default(DateOnly));
                    foreach (var (_, date, value) in stated[scheme].Append((scheme, DateOnly.MaxValue, null)))
                    {
                        if (value == code)
                            continue;
                        if (code is not null && from < date)
                            Add(Claims, (scheme, Normal(code)), new Claim(history.Key, from, date, listed, exchange, currency));
                        (code, from) = (value, date);
                    }
                }
            }

            foreach (var claims in Claims.Values)
            {
                claims.Sort(
                    (one, other) => one.From != other.From ? one.From.CompareTo(other.From) : one.Security.CompareTo(other.Security)
                );
            }
        }

        public Dictionary<string, List<Security>> Ids { get; } = [];

        public Dictionary<(string Scheme, string Code), List<Claim>> Claims { get; } = [];

        private static void Add<TKey, T>(Dictionary<TKey, List<T>> lists, TKey key, T item)
            where TKey : notnull
        {
            if (!lists.TryGetValue(key, out var list))
                lists[key] = list = [];
            list.Add(item);
        }
    }
}
