using System.Globalization;
using System.Text;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Engine.Tests.Calculation;

/// <summary>
/// A small market, written row by row and read as vendor files are. Days are weekdays counted from day 0, Monday 4 March 2024, on which
/// the index starts at 1000.
/// </summary>
internal sealed class Scenario
{
    private readonly List<Row> rows = [];
    private readonly List<Decision> decisions = [];
    private int delivery;

    public static DateOnly On(int day) => CalendarSet.BuiltIn[""].AddBusinessDays(new DateOnly(2024, 3, 4), day);

    /// <summary>Ten shares each of A and B. With A at 60 and B at 40 on day 0, the divisor is one.</summary>
    public static Scenario Pair(string a, string b = "40 40 40") => new Scenario().Closes("A", a).Closes("B", b).Shares(0, "A=10 B=10");

    /// <param name="settings">YAML, with semicolons for line ends. The basket is supplied unless it has a schedule.</param>
    public static IndexDefinition Index(string settings = "", string id = "test")
    {
        List<string> lines = [$"id: {id}", .. settings.Split(';', StringSplitOptions.TrimEntries)];
        Default("base", "{ date: 2024-03-04, value: 1000 }");
        if (!Has("derivedFrom"))
            Default("calendar", "constituents");
        if (!Has("derivedFrom") && !Has("schedule"))
            Default("composition", "supplied");
        return DefinitionLoader.Parse(id, string.Join('\n', lines)).Definition;

        bool Has(string key) => lines.Exists(line => line.StartsWith(key + ":", StringComparison.Ordinal));

        void Default(string key, string value) => lines.AddRange(Has(key) ? [] : [$"{key}: {value}"]);
    }

    /// <param name="closes">One for each day, with a dash for none.</param>
    public Scenario Closes(string security, string closes, int from = 0, string terms = "") =>
        Daily(closes, from, (day, close) => Add("prices", On(day), $"security={security} close={close} {terms}"));

    /// <param name="pair">EURUSD is dollars for one euro.</param>
    public Scenario Fx(string pair, string rates, int from = 0, string terms = "") =>
        Daily(rates, from, (day, rate) => Add("fx", On(day), $"base={pair[..3]} quote={pair[3..]} rate={rate} {terms}"));

    public Scenario Describe(string security, string terms, int day = -20) => Add("securities", On(day), $"security={security} {terms}");

    public Scenario Action(int day, string security, string type, string terms = "") =>
        Add("actions", On(day), $"security={security} type={type} {terms}");

    public Scenario Shares(int day, string lines, string index = "test") => Basket(On(day), "shares", lines, index);

    public Scenario Weights(int day, string lines) => Basket(On(day), "weight", lines);

    public Scenario Basket(DateOnly date, string column, string lines, string index = "test")
    {
        foreach (var (security, amount) in Cells(lines))
            Add("compositions", date, $"index={index} security={security} {column}={amount}");
        return this;
    }

    public Scenario Add(string feed, DateOnly date, string terms)
    {
        rows.Add(new Row(feed, delivery, date, Cells($"{(feed == "actions" ? "ex_date" : "date")}={date.Iso()} {terms}")));
        return this;
    }

    public Scenario Decide(
        int day,
        DecisionKind kind,
        string? security = null,
        decimal? price = null,
        Func<Decision, Decision>? with = null
    )
    {
        var decision = new Decision(On(day), kind, $"d{decisions.Count}", "Committee", "Test")
        {
            Security = security is null ? null : Security.Of(security),
            Price = price,
        };
        decisions.Add(with?.Invoke(decision) ?? decision);
        return this;
    }

    /// <summary>The rows that follow come in later files.</summary>
    public Scenario Later()
    {
        delivery++;
        return this;
    }

    /// <summary>Drops every row dated after a day.</summary>
    public Scenario Until(int day)
    {
        rows.RemoveAll(row => row.Date > On(day));
        return this;
    }

    /// <summary>Deals the rows at random into several files, and each basket whole.</summary>
    public Scenario Shuffled(int seed)
    {
        var random = new Random(seed);
        var dealt = rows.Select(row =>
                row with
                {
                    Delivery = row.Feed == "compositions" ? (row.Date.DayNumber + seed) % 3 : random.Next(3),
                }
            )
            .ToArray();
        random.Shuffle(dealt);
        rows.Clear();
        rows.AddRange(dealt);
        return this;
    }

    public MarketData Market()
    {
        var draft = new MarketDraft();
        var files = rows.GroupBy(row => (row.Delivery, row.Feed, Columns: string.Join(',', row.Cells.Keys)))
            .OrderBy(file => file.Key.Delivery);
        foreach (var (at, file) in files.Index())
        {
            var text = Encoding.UTF8.GetBytes(
                string.Join('\n', file.Select(row => string.Join(',', row.Cells.Values)).Prepend(file.Key.Columns)) + "\n"
            );
            draft.Add(
                new VendorReader([]).Read(new VendorFile($"{file.Key.Feed}-{at}.csv", () => new MemoryStream(text)), IdentifierMap.Empty),
                at + 1
            );
        }

        foreach (var (at, decision) in decisions.Index())
            draft.Add(decision with { Source = 1_000_000 + at });
        return new MarketData(draft);
    }

    /// <summary>The last index's run, which must not have failed.</summary>
    /// <param name="indices">Parents and underlyings first.</param>
    public IndexRun Run(params IndexDefinition[] indices)
    {
        var run = Try(indices);
        Assert.Null(run.Error);
        return run;
    }

    public IndexRun Run(string settings = "") => Run(Index(settings));

    public IndexRun Try(params IndexDefinition[] indices) => Backtester.Run(indices, Market(), DateOnly.MaxValue, run => run).Last();

    public string Error(string settings = "") => Try(Index(settings)).Error ?? "no error";

    private static Dictionary<string, string> Cells(string terms) =>
        terms
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(term => term.Split('='))
            .ToDictionary(term => term[0], term => term[1]);

    private Scenario Daily(string values, int from, Action<int, string> add)
    {
        foreach (var (at, value) in values.Split(' ', StringSplitOptions.RemoveEmptyEntries).Index().Where(value => value.Item != "-"))
            add(from + at, decimal.Parse(value, CultureInfo.InvariantCulture).Plain());
        return this;
    }

    private sealed record Row(string Feed, int Delivery, DateOnly Date, Dictionary<string, string> Cells);
}
