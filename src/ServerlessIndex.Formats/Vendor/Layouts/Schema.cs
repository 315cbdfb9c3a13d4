using ServerlessIndex.Engine.Market;

namespace ServerlessIndex.Formats.Vendor.Layouts;

/// <summary>The columns of one clean form, each with its usual synonyms in order of preference.</summary>
/// <param name="Columns">Each is a clean name, then its synonyms as keys, with spaces between.</param>
/// <param name="Required">Each is a choice of clean names, with bars between.</param>
/// <param name="Values">The columns that hold what a row is there to say.</param>
internal sealed record Schema(Feed? Feed, string[] Columns, string[] Required, string[] Values)
{
    private const string Dates =
        "date tradedate tradingdate pricedate asofdate asof effectivedate businessdate valuedate "
        + "datadate observationdate day dt datum data fecha datetime timestamp time";

    private const string Keys = "security|isin|cusip|sedol|figi|ticker";
    private const string Currencies = "currency ccy curr cur crncy currencycode pricecurrency localcurrency währung devise";
    private const string Exchanges = "exchange mic exchangecode exchangemic";

    private static readonly string[] Ids =
    [
        "security securityid secid instrument instrumentid identifier stockid stock asset permno",
        "isin isincode",
        "cusip",
        "sedol",
        "figi",
        "ticker symbol tickersymbol sym ric code stockcode",
    ];

    private static readonly string[] IdsOrId = [Ids[0] + " id", .. Ids[1..]];

    /// <summary>In the order in which a header is tried against them: the more a form requires, the earlier.</summary>
    public static Schema[] Feeds { get; } =
    [
        new(
            Engine.Market.Feed.Actions,
            [
                "date exdate exdividenddate exdivdate effectivedate date",
                .. Ids,
                "type actiontype action eventtype event corporateaction catype kind",
                "amount cashamount dividendamount grossamount dividend dividends value",
                Currencies,
                "new newshares sharesnew rationew numerator",
                "old oldshares sharesold ratioold denominator",
                "ratio splitratio stocksplits splitfactor split",
                "rights",
                "price subscriptionprice",
                "other othersecurity otherid child acquirer",
                "declared declareddate declarationdate announced announcementdate",
                "id actionid eventid",
                "status state",
                Exchanges,
            ],
            ["date", Keys, "type"],
            []
        ),
        new(
            Engine.Market.Feed.Compositions,
            [
                Dates,
                "index indexid indexcode indexname",
                .. IdsOrId,
                "shares indexshares quantity units sharesheld",
                "weight indexweight weighting weightpct",
                Exchanges,
            ],
            ["date", "index", Keys, "shares|weight"],
            ["shares", "weight"]
        ),
        new(
            Engine.Market.Feed.Fx,
            [
                Dates,
                "base basecurrency baseccy from fromcurrency ccy1",
                "quote quotecurrency quoteccy to tocurrency ccy2 counter term",
                "pair currencypair ccypair",
                "rate fxrate exchangerate mid spot value close",
                "tenor",
                "fixing fix",
            ],
            ["date", "base|pair", "quote|pair", "rate"],
            ["rate"]
        ),
        new(
            Engine.Market.Feed.Prices,
            [
                Dates,
                .. IdsOrId,
                "close closeunadj unadjustedclose closeprice closingprice pxlast closelast pxclose priceclose "
                    + "officialclose closing lastprice last price prc px schlusskurs kurs",
                "adjusted_close adjclose closeadj adjustedcloseprice adjprice",
                "volume vol pxvolume tradedvolume sharestraded totalvolume volumen",
                "traded_value valuetraded turnover dollarvolume",
                Currencies,
                "dividend dividends dividendamount divcash exdividend",
                "split splits splitcoefficient splitfactor splitratio stocksplits",
                Exchanges,
                "open openprice",
                "split_adjusted_close",
            ],
            ["date", Keys, "close|adjusted_close"],
            ["close", "adjusted_close"]
        ),
        new(
            Engine.Market.Feed.Withholding,
            ["country countrycode domicile iso", "rate withholdingrate taxrate withholding withholdingtax tax wht", Dates],
            ["country", "rate"],
            ["rate"]
        ),
        new(
            Engine.Market.Feed.Rates,
            [Dates, "name ratename series seriesid", "rate interestrate value"],
            ["date", "name", "rate"],
            ["rate"]
        ),
        new(Engine.Market.Feed.Securities, [Dates, .. IdsOrId], ["date", Keys], []),
        new(
            Engine.Market.Feed.Holidays,
            [Exchanges + " market calendar", Dates + " holidaydate holiday", "status state"],
            ["exchange", "date"],
            []
        ),
    ];

    public static Schema Of(Feed feed) => Array.Find(Feeds, schema => schema.Feed == feed)!;

    public IEnumerable<string> Names => Columns.Select(column => column.Split(' ')[0]);

    /// <summary>What the clean form calls a column.</summary>
    public string Shown(string name) => name == "date" && Feed == Engine.Market.Feed.Actions ? "ex_date" : name;
}
