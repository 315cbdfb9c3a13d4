namespace ServerlessIndex.Formats.Definitions;

/// <summary>The keys of each block of a definition. A test holds the JSON Schema's blocks of the same names to these.</summary>
internal static class Vocabulary
{
    public static readonly string[] Rules = ["parent", "measuredIn", "schedule", "values", "tables", "selection", "weighting"];
    public static readonly string[] Overlays = ["hedge", "riskControl", "decrement"];

    /// <summary>In the order in which a stored definition has them.</summary>
    public static readonly string[] Definition =
    [
        "format", "id", "name", "extends", "base", "liveFrom", "effectiveFrom", "currencies", "returns", "tickers", "calendar", "fixing",
        "precision", "priceWeighted", "actions", "publication", "intraday", "composition", "derivedFrom", .. Overlays, .. Rules,
    ];

    public static readonly string[] Base = ["date", "value"];
    public static readonly string[] Calendar = ["exchange", "alsoOpen"];
    public static readonly string[] Precision = ["level", "divisor", "actions"];
    public static readonly string[] Actions = ["dividends", "specialDividends", "spinOffs", "rights", "rightsTakenUp", "conversionDelay", "mergers"];
    public static readonly string[] Publication = ["moveLimit", "cutoff", "restateWithin", "reviewsNeedApproval"];
    public static readonly string[] Cutoff = ["time", "timeZone", "then"];
    public static readonly string[] Intraday = ["series", "from", "to", "timeZone", "everySeconds"];
    public static readonly string[] DerivedFrom = ["index", "currency", "return"];
    public static readonly string[] Hedge = ["ratio"];
    public static readonly string[] RiskControl = ["target", "cap", "rate", "excessReturn"];
    public static readonly string[] Decrement = ["percent", "points"];
}
