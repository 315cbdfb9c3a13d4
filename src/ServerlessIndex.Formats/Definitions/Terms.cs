using System.Globalization;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>The names that one definition's rules can use: its own values and tables, the built-in measures, and attributes.</summary>
internal sealed class Terms
{
    /// <summary>In the order of <see cref="FigureKind"/>.</summary>
    public static readonly string[] Figures =
    [
        "price",
        "marketCap",
        "floatCap",
        "floatFactor",
        "monthsListed",
        "exchangeCountry",
        "security",
        "member",
        "parentMember",
        "meanTradedValue",
        "medianTradedValue",
        "tradingDays",
        "dividends",
        "dividendYield",
    ];

    private const int LongestWindow = 120;
    private readonly Mapping root;
    private readonly Dictionary<string, NamedValue> values = [];
    private readonly Dictionary<string, List<AttributeUse>> usesOfValues = [];
    private readonly Dictionary<string, GroupTable> tables = [];

    public Terms(Mapping root)
    {
        this.root = root;
        foreach (var entry in root["values"]?.Map().Entries ?? [])
        {
            if (Figures.Contains(entry.Key) || entry.Key is "equal" or "level" or "all" or "any" or "not")
                throw entry.Fault("this name is taken by the language.", "Choose another.");
            values[entry.Key] = ValueOf(entry);

            // A value needs its columns only if a rule uses it.
            usesOfValues[entry.Key] = [.. Attributes];
            Attributes.Clear();
        }

        foreach (var entry in root["tables"]?.Map().Entries ?? [])
            tables[entry.Key] = TableOf(entry);
    }

    /// <summary>The columns behind the measures read so far.</summary>
    public List<AttributeUse> Attributes { get; } = [];

    public bool HasParent => root["parent"] is not null;

    public Measure Measure(Node node) => Measure(node.Text(), node);

    /// <param name="optional">Whether the rule says what to do without a value, so that no file need supply one.</param>
    public Measure Measure(string name, Node where, bool optional = false)
    {
        var uses = new List<AttributeUse>();
        var measure = values.GetValueOrDefault(name) ?? FigureOf(name, where, uses) ?? (Measure)ColumnOf(name, where, uses);
        if (!optional)
            Attributes.AddRange(usesOfValues.GetValueOrDefault(name) ?? uses);
        return measure;
    }

    /// <summary>Numbers by group: <c>{ table: name }</c>, or written in place.</summary>
    public GroupTable Table(Mapping map, Measure within)
    {
        var table = map.Entries is [{ Key: "table" } name]
            ? tables.GetValueOrDefault(name.Text())
                ?? throw name.IsNot("one of this definition's tables", Spelling.Suggest(name.Text(), tables.Keys))
            : new GroupTable(
                map.Key,
                new CodeList([.. map.Entries.Select(entry => entry.Key)]),
                [new TableRow(Month.All, [.. map.Entries.Select(Amount)])]
            );
        CheckGroups(within, table.Groups.Codes, map);
        return table.Groups.Codes.Count > 0
            ? table
            : throw map.Fault("no group is given.", "Write { table: name }, or a number for each group.");
    }

    /// <summary>Where the definition itself names a value's groups, a misspelt one can be caught.</summary>
    public static void CheckGroups(Measure measure, IEnumerable<string> names, Node where)
    {
        var groups = (measure as NamedValue)?.Groups.Select(group => group.Name).ToList() ?? [];
        if (groups.Count > 0 && names.FirstOrDefault(name => !groups.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } stray)
            throw where.Fault($"\"{Spelling.Short(stray)}\" is not a group of {measure.Name}.", Spelling.Suggest(stray, groups));
    }

    public static CodeList Codes(Node node) => new(node.Distinct(NodeValues.Text));

    private static decimal Amount(Node node) =>
        node.Number() is >= 0m and <= 1_000_000m and var amount
            ? amount
            : throw node.IsNot("from 0 to a million", "Give a count or a weight.");

    private static GroupTable TableOf(Node node)
    {
        var map = node.Map(Vocabulary.Table);
        var groups = Codes(map.Required("groups", "[Energy, Utilities]"));
        var rows = new SortedList<int, TableRow>();
        foreach (var row in map.Required("rows", "{ 2024-06: [60, 40] }").Map().Entries)
        {
            var from = Month.Of(
                NodeValues.TryDate(row.Key + "-01")
                    ?? NodeValues.TryDate(row.Key)
                    ?? throw row.Fault("this is not a month.", "Write it as in 2024-06.")
            );
            if (row.List().Count != groups.Codes.Count)
                throw row.Fault($"the row has {row.List().Count} numbers for {groups.Codes.Count} groups.", "Give one for each group.");
            if (!rows.TryAdd(from.Number, new TableRow(from, [.. row.List().Select(Amount)])))
                throw row.Fault("this month has a row already.", "Keep one of them.");
        }

        return rows.Count > 0
            ? new GroupTable(node.Key, groups, [.. rows.Values])
            : throw map.Fault("the table has no rows.", "Give at least one.");
    }

    private NamedValue ValueOf(Node node)
    {
        if (node is not Mapping map)
            return new NamedValue(node.Key, Measure(node));
        map.Only(Vocabulary.Value);
        var asOf = map["asOf"] is { } phrase ? DatePhrase.Read(phrase) : null;
        if (
            asOf is not null
            && (
                asOf.Anchor is NamedDay { Day: not ReviewDay.Selection }
                || (asOf.Anchor is NamedDay && asOf.Shifts.Any(shift => shift.Count > 0))
            )
        )
            throw map["asOf"]!.Fault(
                "a review may use nothing later than its selection day.",
                "Count back from selection, or name a day in a month."
            );
        var (groups, seen) = (new List<NamedGroup>(), new HashSet<string>(StringComparer.OrdinalIgnoreCase));
        foreach (var group in map["groups"]?.Map().Entries ?? [])
        {
            groups.Add(new NamedGroup(group.Key, Codes(group)));
            if (group.List().FirstOrDefault(code => !seen.Add(code.Text())) is { } repeated)
                throw repeated.Fault($"{Spelling.Short(repeated.Text())} is in two groups.", "Keep it in one.");
        }

        return new NamedValue(node.Key, Measure(map.Required("from", "sector"))) { AsOf = asOf, Groups = groups };
    }

    private Figure? FigureOf(string name, Node where, List<AttributeUse> uses)
    {
        var head = name.Split('(')[0].TrimEnd();
        if (Array.IndexOf(Figures, head) is not (>= 0 and var found))
            return null;
        var kind = (FigureKind)found;
        if (kind == FigureKind.ParentMember && !HasParent)
            throw where.Fault("parentMember needs a parent index.", "Add parent, with that index's id.");
        if (kind is FigureKind.MarketCap or FigureKind.FloatCap)
            uses.Add(new AttributeUse("shares", where.Place));
        if (kind is FigureKind.FloatCap or FigureKind.FloatFactor)
            uses.Add(new AttributeUse("float_factor", where.Place, OrElse: "insider_units"));
        if (kind == FigureKind.MonthsListed)
            uses.Add(new AttributeUse("listed", where.Place));
        if (kind == FigureKind.ExchangeCountry)
            uses.Add(new AttributeUse("exchange", where.Place, OrElse: "exchange_country"));
        if (kind < FigureKind.MeanTradedValue)
            return name == head ? new Figure(name, kind) : throw where.Fault($"{head} has no window.", "Take out the brackets.");
        var window = name[head.Length..].Replace("(", " ( ", StringComparison.Ordinal).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var (skip, months) = window switch
        {
            ["(", var length, "months)" or "month)"] => (0, Count(length)),
            ["(", "months", var first, "to", [.. var last, ')']] when kind != FigureKind.DividendYield => (Count(first) - 1, Count(last)),
            _ => (0, 0),
        };
        return skip >= 0 && months > skip && months <= LongestWindow
            ? new Figure(name, kind, months, skip)
            : throw where.Fault($"{head} needs a window of 1 to {LongestWindow} months.", $"Write it as in {head}(3 months).");

        static int Count(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : 0;
    }

    /// <summary>Columns are named in lower snake case, so a capital letter or a bracket marks a misspelt measure.</summary>
    private Column ColumnOf(string name, Node where, List<AttributeUse> uses)
    {
        if (name.Any(c => char.IsUpper(c) || !(char.IsLetterOrDigit(c) || c == '_')))
        {
            throw new DefinitionException(
                where.Place,
                $"\"{Spelling.Short(name)}\" is not a measure or one of this definition's values.",
                Spelling.Nearest(name.Split('(')[0], [.. Figures, .. values.Keys]) is { } nearest
                    ? $"Did you mean \"{nearest}\"?"
                    : "If it is a column of the securities feed, write it in small letters with underscores, as in esg_rating."
            );
        }

        uses.Add(new AttributeUse(name, where.Place));
        return new Column(name);
    }
}
