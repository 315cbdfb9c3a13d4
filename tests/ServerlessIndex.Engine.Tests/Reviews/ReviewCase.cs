using System.Globalization;
using System.Text;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Engine.Reviews;
using ServerlessIndex.Engine.Weighting;
using ServerlessIndex.Formats.Definitions;

namespace ServerlessIndex.Engine.Tests.Reviews;

/// <summary>A small market, written a security at a time, and reviews of it.</summary>
/// <param name="from">The first day on which its securities close.</param>
/// <param name="to">The last such day.</param>
internal sealed class ReviewCase(string from = "2024-02-29", string to = "2024-03-15")
{
    /// <summary>Selects on 2024-02-29, weighs and prices on 03-07, and takes effect on 03-15.</summary>
    private const string Quarterly = "id: test\nextends: parts/quarterly\nbase: { date: 2024-03-15, value: 1000 }\n";

    private readonly MarketDraft draft = new();
    private long source;

    public MarketData Market => new(draft);

    public static DateOnly Day(string iso) => DateOnly.ParseExact(iso, "O", CultureInfo.InvariantCulture);

    public static IndexDefinition Rules(string yaml) =>
        DefinitionLoader
            .Parse(
                "test.yaml",
                Quarterly + yaml + (yaml.Contains("weighting:", StringComparison.Ordinal) ? "" : "\nweighting: { by: equal }")
            )
            .Definition;

    public static IndexDefinition BuiltIn(string id, string? baseDate = null) =>
        new DefinitionLoader(_ => null).Load([id], baseDate is null ? null : Day(baseDate))[^1].Definition;

    public static string Ids(IEnumerable<Security> securities) => string.Join(' ', securities);

    public static decimal[] Weights(Review review, int decimals = 18) =>
        [.. review.Lines!.Select(line => Math.Round(line.TargetWeight, decimals))];

    /// <summary>A New York stock that closes at 10 on every weekday. With no other word its float cap is 10 times its shares.</summary>
    /// <param name="attributes">As in <c>sector=Energy;shares=5</c>.</param>
    public ReviewCase Stock(string id, string attributes = "", double volume = 1e6) =>
        Set(id, "1990-01-01", "exchange=XNYS;currency=USD;domicile=US;shares=100;float_factor=1;" + attributes)
            .Closes(id, 10m, from, to, volume);

    /// <summary>Stocks named A, B, C and so on, with these share counts.</summary>
    public ReviewCase Sized(params decimal[] shares)
    {
        for (var at = 0; at < shares.Length; at++)
            Stock(
                shares.Length <= 26 ? ((char)('A' + at)).ToString() : FormattableString.Invariant($"S{at:000}"),
                $"shares={shares[at].Plain()}"
            );
        return this;
    }

    /// <summary>Gives A, B, C and so on one value each.</summary>
    public ReviewCase Each(string attribute, params string[] values)
    {
        for (var at = 0; at < values.Length; at++)
            Set(((char)('A' + at)).ToString(), "1991-01-01", $"{attribute}={values[at]}");
        return this;
    }

    public ReviewCase Set(string id, string date, string attributes)
    {
        var cells = new SortedDictionary<string, string?>(StringComparer.Ordinal);
        foreach (var pair in attributes.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=')))
            cells[pair[0]] = pair[1].Length == 0 ? null : pair[1];
        return With(new SecurityRow(Day(date), Security.Of(id), [.. cells.Keys], [.. cells.Values]));
    }

    /// <summary>Replaces what was given before. A price of zero takes the closes away.</summary>
    public ReviewCase Closes(string id, decimal price, string first, string last, double volume = 1e6)
    {
        var delivery = new Delivery();
        for (var day = Day(first); day <= Day(last); day = day.AddDays(1))
        {
            if (price == 0m)
                draft.Prices(Month.Of(day))!.Set(day.Day, Security.Of(id), default, source);
            else if (day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
                delivery.PricesOf(Month.Of(day)).TryAdd(day.Day, Security.Of(id), new PriceCell(Ticks.From(price), volume));
        }

        draft.Add(delivery, ++source);
        return this;
    }

    public ReviewCase With(Fact fact)
    {
        draft.Add(fact with { Source = ++source });
        return this;
    }

    public ReviewCase Action(string id, string date, ActionType type, Func<CorporateAction, CorporateAction>? terms = null) =>
        With((terms ?? (action => action))(new CorporateAction(Day(date), Security.Of(id), type)));

    public ReviewCase Decide(DecisionKind kind, string date, Func<Decision, Decision>? terms = null) =>
        With((terms ?? (decision => decision))(new Decision(Day(date), kind, $"d{source}", "committee", "a test")));

    /// <summary>The review on the base date, fixed at a level of 1000.</summary>
    public Review Review(IndexDefinition index, string members = "", ReviewKind kind = ReviewKind.Reconstitution, Review? parent = null)
    {
        var market = Market.For(index);
        var dates = new ReviewSchedule(index, market).Launch() with { Kind = kind, IsLaunch = false };
        var input = new ReviewInput(
            index,
            market,
            dates,
            [.. members.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(id => Security.Of(id))],
            parent
        );
        return Weigher.SelectAndWeigh(input, 1000m);
    }

    public Review Review(string rules, string members = "") => Review(Rules(rules), members);

    public string Selected(string selection, string members = "") => Ids(Review("selection: " + selection, members).Selected);

    /// <summary>Back-tests a definition with its parent, through the last close.</summary>
    public IndexRun Run(string yaml, string baseDate)
    {
        var definitions = new DefinitionLoader(path => path == "test.yaml" ? Encoding.UTF8.GetBytes(yaml) : null).Load(
            ["test.yaml"],
            Day(baseDate)
        );
        var run = Backtester.Run([.. definitions.Select(loaded => loaded.Definition)], Market, Day(to), run => run).Last();
        Assert.Null(run.Error);
        return run;
    }
}
