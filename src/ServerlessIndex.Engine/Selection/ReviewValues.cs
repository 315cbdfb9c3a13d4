using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;

namespace ServerlessIndex.Engine.Selection;

/// <summary>Securities that share a value, as places in the list that they came from, in its order.</summary>
/// <param name="Key">The same for every spelling of the value.</param>
internal sealed record Group(string Key, Datum Value, List<int> Places)
{
    public string Name => Value.Shown() ?? "";
}

/// <summary>Reads measures for one step of one review, and notes what looks wrong in the data as it goes.</summary>
/// <param name="priced">The day of prices and caps. Everything else is as of the selection day.</param>
internal sealed class ReviewValues(ReviewInput input, DateOnly priced)
{
    private readonly Dictionary<string, string> warnings = [];
    private HashSet<Security>? members;

    public ReviewInput Input => input;

    public TradingCalendar Calendar { get; } = input.Market.Calendars[input.Definition.Review!.Schedule.Calendar];

    public IEnumerable<string> Warnings => warnings.Values;

    public bool IsMember(Security security) => (members ??= [.. input.Members]).Contains(security);

    /// <summary>Only the first warning on a subject is kept.</summary>
    public void Warn(string subject, string message) => warnings.TryAdd(subject, message);

    public Func<Security, Datum> Reader(Measure measure) => Reader(measure, input.Dates.Selection, priced);

    /// <summary>The measure as it stood on an earlier day.</summary>
    public Func<Security, Datum> Reader(Measure measure, DateOnly day) => Reader(measure, day, day);

    /// <summary>A value as a number. Text that is none counts as no value, and is reported.</summary>
    public decimal? Number(Measure measure, Security security, Datum value)
    {
        if (value is { Number: null, Text: { } text })
            Warn(
                $"number {measure.Name}",
                $"{measure.Name} is \"{text}\" for {security}, which is not a number, so it counts as no value."
            );
        return value.Number;
    }

    /// <summary>The place of the code that a value matches, or -1. What a spreadsheet has done to a code is reported.</summary>
    public int Find(CodeList codes, Measure measure, Datum value)
    {
        var at = codes.Find(value.Text, value.Number);
        if (!codes.HasNumbers || value is not { Text: { } text, Number: not null })
            return at;
        if (at >= 0 && codes.Codes[at] is ['0', >= '0' and <= '9', ..] code && text.Length < code.Length)
            Warn(
                $"zeros {measure.Name}",
                $"{measure.Name} {text} is taken for {code}. The column seems to have lost its leading zeros: save it as text."
            );
        if (at < 0 && text.Contains("E+", StringComparison.OrdinalIgnoreCase))
            Warn(
                $"digits {measure.Name}",
                $"{measure.Name} {text} matches no code. The column seems to have lost digits in a spreadsheet: save it as text."
            );
        return at;
    }

    /// <summary>
    /// Sorts securities into groups, in order of their first members. Those with no value form a group whose key is empty.
    /// </summary>
    public List<Group> Groups(Measure? by, IReadOnlyList<Security> securities)
    {
        if (by is null)
            return [new Group("all", new Datum("the index"), [.. Enumerable.Range(0, securities.Count)])];
        var (read, groups, byKey) = (Reader(by), new List<Group>(), new Dictionary<string, Group>(StringComparer.OrdinalIgnoreCase));
        for (var at = 0; at < securities.Count; at++)
        {
            var value = read(securities[at]);
            var key = value.Number?.Plain() ?? value.Text?.ToUpperInvariant() ?? "";
            if (!byKey.TryGetValue(key, out var group))
                groups.Add(byKey[key] = group = new Group(key, value, []));
            group.Places.Add(at);
        }

        return groups;
    }

    private Func<Security, Datum> Reader(Measure measure, DateOnly known, DateOnly pricedOn)
    {
        var market = input.Market;
        switch (measure)
        {
            case Column column:
                var history = market.Attributes[column.Name];
                return security => history.On(security, known) is { } value ? new Datum(value.Text, value.Number) : default;
            case NamedValue named:
                var day = named.AsOf?.Latest(known, Calendar);
                var read = Reader(named.From, day ?? known, day ?? pricedOn);
                return named.Groups.Count == 0 ? read : security => GroupOf(named, read(security));
            case Figure { Kind: FigureKind.Security }:
                return security => new Datum(security.Id);
            case Figure { Kind: FigureKind.ExchangeCountry }:
                return security => new Datum(CountryOf(security, known));
            case Figure { Kind: FigureKind.Member }:
                return security => Datum.Of(IsMember(security));
            case Figure { Kind: FigureKind.ParentMember }:
                // At its own launch the parent has no members yet, so its selection stands for them.
                var parent = input.Parent;
                HashSet<Security> held = [.. parent is { Dates.IsLaunch: true } ? parent.Selected : parent?.Members ?? []];
                return security => Datum.Of(held.Contains(security));
            default:
                var figure = new Figures(market, input.Definition.Review!.MeasuredIn, Calendar).Of((Figure)measure, known, pricedOn);
                return security => new Datum(null, figure(security));
        }
    }

    private string? CountryOf(Security security, DateOnly day)
    {
        var country = input.Market.ExchangeCountry(security, day);
        if (country is null && input.Market.Attributes["exchange"].On(security, day)?.Text is { } exchange)
            Warn(
                $"country {exchange}",
                $"The country of the exchange {exchange} is not known. Use its MIC, or add an exchange_country column."
            );
        return country;
    }

    private Datum GroupOf(NamedValue named, Datum value)
    {
        // An exact match in any group comes before one that counts on lost zeros.
        foreach (var group in named.Groups)
        {
            if (group.Codes.Find(value.Text, null) >= 0)
                return new Datum(group.Name);
        }

        foreach (var group in named.Groups)
        {
            if (Find(group.Codes, named.From, value) >= 0)
                return new Datum(group.Name);
        }

        return default;
    }
}
