namespace ServerlessIndex.Formats.Definitions;

/// <summary>The keys of each block of a definition. A test holds the JSON Schema's blocks of the same names to these.</summary>
internal static class Vocabulary
{
    public static readonly string[] Rules = ["parent", "measuredIn", "schedule", "values", "tables", "selection", "weighting"];
    public static readonly string[] Overlays = ["hedge", "riskControl", "decrement"];

    /// <summary>In the order in which a stored definition has them.</summary>
    public static readonly string[] Definition =
    [
        "format",
        "id",
        "name",
        "extends",
        "base",
        "liveFrom",
        "effectiveFrom",
        "currencies",
        "returns",
        "tickers",
        "calendar",
        "fixing",
        "precision",
        "priceWeighted",
        "actions",
        "publication",
        "intraday",
        "composition",
        "derivedFrom",
        .. Overlays,
        .. Rules,
    ];

    public static readonly string[] Base = ["date", "value"];
    public static readonly string[] Calendar = ["exchange", "alsoOpen"];
    public static readonly string[] Precision = ["level", "divisor", "actions"];
    public static readonly string[] Actions =
    [
        "dividends",
        "specialDividends",
        "spinOffs",
        "rights",
        "rightsTakenUp",
        "conversionDelay",
        "mergers",
    ];
    public static readonly string[] Publication = ["moveLimit", "cutoff", "restateWithin", "reviewsNeedApproval"];
    public static readonly string[] Cutoff = ["time", "timeZone", "then"];
    public static readonly string[] Intraday = ["series", "from", "to", "timeZone", "everySeconds"];
    public static readonly string[] DerivedFrom = ["index", "currency", "return"];
    public static readonly string[] Hedge = ["ratio"];
    public static readonly string[] RiskControl = ["target", "cap", "rate", "excessReturn"];
    public static readonly string[] Decrement = ["percent", "points"];

    public static readonly string[] Schedule =
    [
        "calendar",
        "months",
        "reconstitutions",
        "selection",
        "weighting",
        "pricing",
        "effective",
        "announcement",
    ];
    public static readonly string[] Date = ["day", "ifHoliday"];
    public static readonly string[] Value = ["from", "asOf", "groups"];
    public static readonly string[] Table = ["groups", "rows"];

    public static readonly string[] Tests =
    [
        "is",
        "isNot",
        "in",
        "notIn",
        "contains",
        "startsWith",
        "hasValue",
        "atLeast",
        "above",
        "atMost",
        "below",
        "onOrAfter",
        "after",
        "onOrBefore",
        "before",
        "members",
        "ifMissing",
    ];

    // A step's or a limit's first key says which kind it is.
    public static readonly string[] Screen = ["require", "name", "at", "when"];
    public static readonly string[] OnePer = ["onePer", "name", "at", "by", "memory"];
    public static readonly string[] Top = ["top", "name", "at", "by", "within", "of", "buffer", "keepMembers"];
    public static readonly string[] Cover = ["cover", "name", "at", "by", "within"];
    public static readonly string[] Buffer = ["enter", "stay"];

    public static readonly string[] Weighting = ["by", "within", "groupWeights", "limits", "basketWorth"];
    public static readonly string[] Cap = ["cap", "name", "ifImpossible", "overrides", "of", "within"];
    public static readonly string[] AggregateCap =
    [
        "aggregateCap",
        "name",
        "ifImpossible",
        "overrides",
        "weightsAbove",
        "weightsAtLeast",
        "others",
    ];
    public static readonly string[] GroupCap = ["groupCap", "name", "ifImpossible", "overrides", "per", "where"];
    public static readonly string[] GroupFloor = ["groupFloor", "name", "ifImpossible", "overrides", "per", "where"];
}
