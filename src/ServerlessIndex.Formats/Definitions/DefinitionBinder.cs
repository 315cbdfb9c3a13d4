using ServerlessIndex.Engine.Calendars;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Definitions;

/// <summary>Turns a flattened definition into its record, checking every setting.</summary>
internal static class DefinitionBinder
{
    public const int LongestId = 64;
    private const string Constituents = "constituents";
    private static readonly string[] BasketSettings =
    [
        "calendar",
        "priceWeighted",
        "actions",
        "intraday",
        "composition",
        .. Vocabulary.Rules,
    ];

    public static IndexDefinition Bind(Mapping root)
    {
        root.Only(Vocabulary.Definition);
        var id = Id(
            root["id"]
                ?? throw root.Fault(
                    "\"id\" is missing.",
                    "Add it, as in id: my-index. A shared part needs none, and is checked with the index that extends it."
                )
        );
        var start = root.Required("base", "{ date: 2024-01-02, value: 1000 }").Map(Vocabulary.Base);
        var derivation = DerivationOf(root);
        var index = new IndexDefinition
        {
            Id = id,
            Name = root["name"]?.Text() ?? id,
            BaseDate = start.Required("date", "2024-01-02").Date(),
            BaseValue = start.Required("value", "1000").Positive(),
            LiveFrom = root["liveFrom"]?.Date(),
            EffectiveFrom = root["effectiveFrom"]?.Date(),
            Currencies = root["currencies"]?.Distinct(NodeValues.Currency) ?? [derivation?.Series.Currency ?? Currency.Usd],
            Returns = root["returns"]?.Distinct(Return) ?? [derivation?.Series.Return ?? ReturnType.PR],
            Calendar = CalendarOf(root["calendar"]),
            Fixing = root["fixing"]?.Text(),
            Precision = PrecisionOf(root["precision"]?.Map(Vocabulary.Precision)),
            Actions = ActionsOf(root["actions"]?.Map(Vocabulary.Actions)) with { PriceWeighted = root["priceWeighted"]?.Flag() ?? false },
            Publication = PublicationOf(root["publication"]?.Map(Vocabulary.Publication)),
            Derivation = derivation,
            Review = derivation is null ? ReviewOf(root) : null,
        };
        if (derivation is not null && (index.Series is not [var only] || only != derivation.Series))
            throw (root["currencies"] ?? root["returns"]!).Fault(
                $"a derived index publishes only {derivation.Series}, the series that it comes from.",
                "Take out currencies and returns."
            );
        var intraday = root["intraday"]?.Map(Vocabulary.Intraday);
        return index with { Tickers = TickersOf(root["tickers"], index), Intraday = IntradayOf(intraday, index) };
    }

    /// <summary>An id becomes a table key, a folder name and part of an orchestration id, so it keeps to what all three allow.</summary>
    public static bool IsId(string text) =>
        text is { Length: > 0 and <= LongestId }
        && char.IsAsciiLetterOrDigit(text[0])
        && char.IsAsciiLetterOrDigit(text[^1])
        && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.')
        && !text.Contains("..", StringComparison.Ordinal)
        && !DefinitionLoader.LooksLikeDefinition(text);

    public static string Id(Node node) =>
        IsId(node.Text())
            ? node.Text()
            : throw node.IsNot(
                "an id",
                $"Use up to {LongestId} letters, digits, hyphens, underscores and dots, with a letter or digit at each end."
            );

    /// <summary>Any four-character MIC will do, since the <c>holidays</c> feed can give a calendar to one that is not built in.</summary>
    public static string Exchange(Node node) =>
        node.Text().ToUpperInvariant() is var mic
        && mic is not ("NYSE" or "AMEX")
        && (mic == "FX" || Exchanges.IsKnown(mic) || (mic.Length == 4 && mic.All(char.IsAsciiLetterOrDigit)))
            ? mic
            : throw node.IsNot("an exchange's MIC", "Use a four-character code, such as XNYS for New York or XLON for London.");

    private static ReturnType Return(Node node) => (ReturnType)node.Choice("PR", "TR", "NTR");

    private static ReviewRules? ReviewOf(Mapping root)
    {
        var rule = root.Entries.FirstOrDefault(entry => Vocabulary.Rules.Contains(entry.Key));
        if (root["composition"]?.Choice("supplied", "rules") == 0)
            return rule is null
                ? null
                : throw rule.Fault("a supplied basket has no rules of its own.", "Take out either this or composition: supplied.");
        if (rule is null)
            throw root.Fault(
                "nothing says where the basket comes from.",
                "Add composition: supplied, or a schedule and a weighting, or derivedFrom."
            );
        var terms = new Terms(root);
        return new ReviewRules
        {
            Parent = root["parent"] is { } parent ? Id(parent) : null,
            MeasuredIn = root["measuredIn"]?.Currency() ?? Currency.Usd,
            Schedule = ScheduleBinder.Bind(root.Required("schedule", "{ months: [Jun, Dec], effective: third Friday }")),
            Selection = new SelectionBinder(terms).Bind(root["selection"]),
            Weighting = new WeightingBinder(terms).Bind(root.Required("weighting", "{ by: floatCap }")),
            Attributes = terms.Attributes,
        };
    }

    private static CalculationDays CalendarOf(Node? node)
    {
        var settings = (node as Mapping)?.Only(Vocabulary.Calendar);
        var exchange = settings is null ? node : settings.Required("exchange", "XNYS");
        return new CalculationDays(
            exchange is null ? "XNYS"
                : exchange.Text().Equals(Constituents, StringComparison.OrdinalIgnoreCase) ? null
                : Exchange(exchange),
            settings?["alsoOpen"]?.Distinct(Exchange) ?? []
        );
    }

    private static Precision PrecisionOf(Mapping? map) =>
        new(map?["level"]?.Whole(0, 20) ?? new Precision().Level, map?["divisor"]?.Whole(0, 20), map?["actions"]?.Whole(0, 20));

    private static ActionRules ActionsOf(Mapping? map) =>
        new()
        {
            Dividends = (Reinvestment)(map?["dividends"]?.Choice("points", "divisor") ?? 0),
            SpecialDividendsAreRegular = map?["specialDividends"]?.Choice("adjustPrice", "asRegular") == 1,
            SpinOffs = (SpinOffRule)(map?["spinOffs"]?.Choice("cutParent", "keep", "oneDay") ?? 0),
            RightsKeepWeight = map?["rights"]?.Choice("addShares", "keepWeight") == 1,
            RightsAtAnyPrice = map?["rightsTakenUp"]?.Choice("belowClose", "always") == 1,
            ConversionDelay = map?["conversionDelay"]?.Whole(0, 20) ?? 0,
            AcquirerFromParentReplaces = map?["mergers"]?.Choice("remove", "replaceFromParent") == 1,
        };

    private static PublicationRules PublicationOf(Mapping? map)
    {
        var usual = new PublicationRules();
        return map is null
            ? usual
            : new PublicationRules
            {
                MoveLimit = map["moveLimit"]?.Share(most: 0.99m) ?? usual.MoveLimit,
                RestateWithin = map["restateWithin"]?.Whole(0, 10_000) ?? usual.RestateWithin,
                ReviewsNeedApproval = map["reviewsNeedApproval"]?.Flag() ?? false,
                Cutoff = map["cutoff"]?.Map(Vocabulary.Cutoff) is { } cutoff
                    ? new Cutoff(cutoff.Required("time", "20:00").Time(), Zone(cutoff), cutoff["then"]?.Choice("wait", "publish") == 1)
                    : null,
            };
    }

    private static string Zone(Mapping map)
    {
        var node = map.Required("timeZone", "America/New_York");
        return
            node.Text().All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '-' or '+')
            && TimeZoneInfo.TryFindSystemTimeZoneById(node.Text(), out var zone)
            && zone.HasIanaId
            ? node.Text()
            : throw node.IsNot("a time zone that this computer knows", "Use an IANA name, such as America/New_York or Europe/London.");
    }

    private static Series SeriesOf(Node node, string name, IndexDefinition index) =>
        index.Series.FirstOrDefault(series => series.ToString().Equals(name, StringComparison.OrdinalIgnoreCase))
            is { Currency: not null } found
            ? found
            : throw new DefinitionException(
                node.Place,
                $"\"{Spelling.Short(name)}\" is not a series of this index.",
                $"It publishes {string.Join(", ", index.Series)}."
            );

    private static Dictionary<Series, string> TickersOf(Node? node, IndexDefinition index)
    {
        var tickers = new Dictionary<Series, string>();
        foreach (var entry in node?.Map().Entries ?? [])
        {
            if (!tickers.TryAdd(SeriesOf(entry, entry.Key, index), entry.Text()))
                throw entry.Fault("this series has a ticker already.", "Keep one of them.");
        }

        return tickers;
    }

    private static IntradayRules? IntradayOf(Mapping? map, IndexDefinition index) =>
        map is null
            ? null
            : new IntradayRules(
                map["series"]?.Distinct(item => SeriesOf(item, item.Text(), index)) ?? index.Series,
                map.Required("from", "09:30").Time(),
                map.Required("to", "16:00").Time(),
                Zone(map),
                map["everySeconds"]?.Whole(1, 3600) ?? 15
            );

    private static Derivation? DerivationOf(Mapping root)
    {
        var overlays = root.Entries.Where(entry => Vocabulary.Overlays.Contains(entry.Key)).ToList();
        if (root["derivedFrom"]?.Map(Vocabulary.DerivedFrom) is not { } from)
            return overlays is [var stray, ..]
                ? throw stray.Fault("this needs a series to work on.", "Add derivedFrom: { index: …, currency: USD, return: TR }")
                : null;
        if (root.Entries.FirstOrDefault(entry => BasketSettings.Contains(entry.Key)) is { } basket)
            throw basket.Fault(
                "a derived index has no basket, so this does not apply.",
                "Set it in the index that this one is derived from."
            );
        if (overlays is not [var overlay])
            throw (overlays.LastOrDefault() ?? from).Fault(
                "a derived index takes exactly one of hedge, riskControl and decrement.",
                "To combine two, derive one index from the other."
            );
        var series = new Series(Return(from.Required("return", "TR")), from.Required("currency", "USD").Currency());
        return new Derivation(Id(from.Required("index", "my-index")), series, OverlayOf(overlay));
    }

    private static Overlay OverlayOf(Node node)
    {
        if (node.Key == "hedge")
            return new Hedge(node.Map(Vocabulary.Hedge)["ratio"]?.Share(most: 2m, orZero: true) ?? 1m);
        if (node.Key == "riskControl")
        {
            var map = node.Map(Vocabulary.RiskControl);
            return new RiskControl(
                map.Required("target", "10%").Share(),
                map.Required("cap", "150%").Share(most: 10m),
                map.Required("rate", "SOFR").Text(),
                map["excessReturn"]?.Flag() ?? false
            );
        }

        return node.Map(Vocabulary.Decrement).Entries switch
        {
            [{ Key: "percent" } percent] => new Decrement(Percent: percent.Share(most: 0.99m, orZero: true)),
            [var points] => new Decrement(Points: points.Positive()),
            _ => throw node.Fault("give either percent or points.", "For instance { percent: 5% } or { points: 50 }."),
        };
    }
}
