using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Vendor;

/// <summary>Writes a delivery in the clean form, in order of date and then of id, leaving out optional columns that no row uses.</summary>
internal static class CleanCsv
{
    /// <param name="feed">Null writes a table for each feed that the delivery has, with an empty line between tables.</param>
    public static void Write(Delivery delivery, TextWriter writer, Feed? feed = null)
    {
        var tables = new Tables(writer);
        if (feed is null or Feed.Prices && delivery.Prices.Count > 0)
            Prices(tables, delivery);
        var facts = delivery.Facts.Where(fact => feed is null || fact.Feed() == feed).OrderBy(fact => fact.Date).ToList();

        // A blank cell says something that an absent column does not, so rows with other columns get a table of their own.
        foreach (var rows in facts.OfType<SecurityRow>().GroupBy(row => string.Join(',', row.Columns)))
        {
            tables.Write(
                rows.OrderBy(row => (row.Date, row.Security)).ToList(),
                [("date", row => row.Date), ("security", row => row.Security), .. rows.First().Columns.Select(Attribute)]
            );
        }

        tables.Write(
            facts
                .OfType<CorporateAction>()
                .OrderBy(action => (action.Date, action.Security, action.Type, action.Other))
                .ThenBy(action => action.Id, StringComparer.Ordinal)
                .ToList(),
            ("ex_date", action => action.Date),
            ("security", action => action.Security),
            ("type", action => action.Type.Name()),
            ("amount?", action => action.Amount),
            ("currency?", action => action.Currency),
            ("new?", action => action.New),
            ("old?", action => action.Old),
            ("rights?", action => action.Rights),
            ("price?", action => action.Price),
            ("other?", action => action.Other),
            ("declared?", action => action.Declared),
            ("id?", action => action.Id),
            ("status?", action => action.Cancelled ? "cancelled" : null)
        );
        tables.Write(
            Sorted<FxRate>(facts, rate => $"{rate.Base}{rate.Quote}{(int)rate.Tenor}{rate.Fixing}"),
            ("date", rate => rate.Date),
            ("base", rate => rate.Base),
            ("quote", rate => rate.Quote),
            ("rate", rate => rate.Rate),
            ("tenor?", rate => rate.Tenor == Tenor.Spot ? null : "1M"),
            ("fixing?", rate => rate.Fixing)
        );
        tables.Write(
            Sorted<Holiday>(facts, day => day.Exchange),
            ("exchange", day => day.Exchange),
            ("date", day => day.Date),
            ("status?", day => day.Open ? "open" : null)
        );
        tables.Write(
            Sorted<WithholdingRate>(facts, tax => tax.Country),
            ("country", tax => tax.Country),
            ("rate", tax => tax.Rate),
            ("date?", tax => tax.Date == DateOnly.MinValue ? null : tax.Date)
        );
        tables.Write(
            Sorted<Composition>(facts, basket => basket.Index)
                .SelectMany(basket => basket.Lines.Select(line => (Basket: basket, Line: line))),
            ("date", row => row.Basket.Date),
            ("index", row => row.Basket.Index),
            ("security", row => row.Line.Security),
            ("shares?", row => row.Basket.ByWeight ? null : row.Line.Amount),
            ("weight?", row => row.Basket.ByWeight ? row.Line.Amount : null)
        );
        tables.Write(
            Sorted<InterestRate>(facts, rate => rate.Name),
            ("date", rate => rate.Date),
            ("name", rate => rate.Name),
            ("rate", rate => rate.Rate)
        );

        static (string, Func<SecurityRow, object?>) Attribute(string name, int at) => (name, row => row.Values[at]);
    }

    private static List<T> Sorted<T>(List<Fact> facts, Func<T, string> key)
        where T : Fact => [.. facts.OfType<T>().OrderBy(fact => fact.Date).ThenBy(key, StringComparer.Ordinal)];

    private static void Prices(Tables tables, Delivery delivery) =>
        tables.Write(
            from month in delivery.Prices.Values.OrderBy(month => month.Month.Number)
            let securities = month.Securities.Order().ToList()
            from day in Enumerable.Range(1, 31)
            from security in securities
            let cell = month.Get(day, security)
            where cell.Close != 0
            select (Date: month.Month.Day(day), Security: security, Cell: cell),
            ("date", row => row.Date),
            ("security", row => row.Security),
            ("close", row => Ticks.ToPrice(row.Cell.Close)),
            ("volume?", row => (decimal?)row.Cell.Volume),
            ("traded_value?", row => (decimal?)row.Cell.TradedValue),
            ("currency?", row => row.Cell.Currency)
        );

    private sealed class Tables(TextWriter writer)
    {
        private readonly CsvWriter csv = new(writer);
        private bool started;

        /// <param name="columns">A name that ends in a question mark is optional.</param>
        public void Write<T>(IEnumerable<T> rows, params (string Name, Func<T, object?> Value)[] columns)
        {
            if (!rows.Any())
                return;
            if (started)
                csv.EndRow();
            started = true;
            columns = Array.FindAll(columns, column => column.Name[^1] != '?' || rows.Any(row => column.Value(row) is not null));
            csv.Row(Array.ConvertAll(columns, column => column.Name.TrimEnd('?')));
            foreach (var row in rows)
            {
                foreach (var (_, value) in columns)
                {
                    _ = value(row) switch
                    {
                        DateOnly date => csv.Date(date),
                        decimal number => csv.Number(number),
                        var other => csv.Text(other?.ToString()),
                    };
                }

                csv.EndRow();
            }
        }
    }
}
