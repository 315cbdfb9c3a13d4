using ServerlessIndex.Formats.Vendor;
using static ServerlessIndex.Formats.Tests.Vendor.Files;

namespace ServerlessIndex.Formats.Tests.Vendor;

public class LayoutTests
{
    private const string Close = "date,security,close,volume\n2024-03-07,ABC,10.5,200\n";
    private const string Acted =
        Close + "\nex_date,security,type,amount,new,old\n2024-03-07,ABC,split,,1,3\n2024-03-07,ABC,dividend,0.25,,\n";
    private const string Request =
        "START-OF-FILE\nRUNDATE=20240307\nPROGRAMNAME={0}\n\nSTART-OF-FIELDS\n# prices\nPX_LAST\nPX_VOLUME\nEND-OF-FIELDS\nSTART-OF-DATA\n";
    private const string Constituents =
        "INDEX NAME\tINDEX CODE\tEFFECTIVE DATE\tTICKER\tCURRENCY CODE\tLOCAL PRICE\tINDEX SHARES\tINDEX WEIGHT\nMine\t42\t20240307\tABC\tUSD\t10.5\t300.5\t1\n";

    public static TheoryData<string, string, string, string?> Layouts =>
        new()
        {
            { "abc.csv", "Date,Open,High,Low,Close,Adj Close,Volume\n2024-03-07,1,1,1,10.5,9,200\n", Close, "back-adjusted for splits," },
            {
                "ABC (1).csv",
                "Date,Open,High,Low,Close,Volume,Dividends,Stock Splits\n2024-03-07 00:00:00-05:00,1,1,1,10.5,200,0.25,2.0\n",
                Close,
                "splits and dividends"
            },
            {
                "ABC.csv",
                "Date,Open,High,Low,Close,Adj Close,Volume,Dividends,Stock Splits\n2024-03-07,1,1,1,10.5,9,200,0.25,2.0\n",
                Close + "\nex_date,security,type,amount\n2024-03-07,ABC,dividend,0.25\n",
                "for splits,"
            },
            {
                "x.csv",
                "Price,Close,Close,Volume,Volume\nTicker,ABC,DEF,ABC,DEF\nDate,,,,\n2024-03-07,10.5,,200,\n2024-03-08,,3,,4\n",
                Close + "2024-03-08,DEF,3,4\n",
                "back-adjusted"
            },
            { "abc_us_d.csv", "Date,Open,High,Low,Close,Volume\n2024-03-07,1,1,1,10.5,200\n", Close, "back-adjusted" },
            { "x.txt", "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>,<VOL>\nABC,D,20240307,000000,1,10.5,200\n", Close, "back-adjusted" },
            {
                "HistoricalData_ABC.csv",
                "Date, Close/Last, Volume, Open, High, Low\n03/07/2024, $10.5, 200, $1, $1, $1\n",
                Close,
                "dateOrder"
            },
            {
                "ABC Historical Data.csv",
                "Date,Price,Open,High,Low,Vol.,Change %\n\"Mar 07, 2024\",10.5,1,1,1,0.2K,1%\n",
                Close,
                "back-adjusted"
            },
            {
                "daily_adjusted_ABC.csv",
                "timestamp,open,high,low,close,adjusted_close,volume,dividend_amount,split_coefficient\n2024-03-07,1,1,1,10.5,9,200,0.25,0.3333\n",
                Acted,
                null
            },
            {
                "prices/abc-2024.csv",
                "date,close,volume,adjClose,divCash,splitFactor\n2024-03-07T00:00:00.000Z,10.5,200,9,0.25,0.3333333333\n",
                Acted,
                null
            },
            {
                "WIKI-ABC.csv",
                "Date,Close,Volume,Ex-Dividend,Split Ratio,Adj. Close\n2024-03-07,10.5,200.0,0.25,0.33333333333333,9\n",
                Acted,
                null
            },
            { "x.csv", "Code,Ex,Date,Open,High,Low,Close,Adjusted_close,Volume\nABC,US,2024-03-07,1,1,1,10.5,9,200\n", Close, null },
            { "x.csv", "ticker,date,close,volume,closeadj,closeunadj\nABC,2024-03-07,5.25,400,5,10.5\n", Close, null },
            { "x.csv", "Day,Symbol,Last Price,Shares Traded\n2024-03-07,ABC,10.5,200\n", Close, null },
            { "x.csv", "date,ticker,adj_close,volume,split\n2024-03-07,ABC,10.5,200,2\n", Close, "back-adjusted" },
            { "prices-20240307.csv", "ticker,close,volume\nABC,10.5,200\n", Close, "from the file's name" },
            { "prices.csv", "Date,ABC,DEF\n2024-03-07,10.5,\n", "date,security,close\n2024-03-07,ABC,10.5\n", null },
            {
                "x.csv",
                "PERMNO,date,TICKER,PRC,VOL\n10001,20240307,ABC,-10.5,-99\n10002,20240307,DEF,0,0\n",
                "date,security,close\n2024-03-07,10001,10.5\n",
                "no value"
            },
            { "x.out", DataLicense("getdata", "ABC|0|2|10.500|200|\nDEF|10|2| | |\n"), Close, "return code 10" },
            { "x.out", DataLicense("gethistory", "ABC|0|2|2024/03/07|10.5|200|\n"), Close, null },
            {
                "x.out",
                DataLicense(
                    "gethistory",
                    "START SECURITY|ABC|PX_LAST|\nABC|03/07/2024|10.5|\nEND SECURITY|ABC|PX_LAST|0|\nSTART SECURITY|ABC|PX_VOLUME|\nABC|03/07/2024|200|\nEND SECURITY|ABC|PX_VOLUME|0|\n"
                ),
                Close,
                "dateOrder"
            },
            {
                "x.csv",
                "SYMBOL, SERIES, DATE1, LAST_PRICE, CLOSE_PRICE, TTL_TRD_QNTY, TURNOVER_LACS\nABC, EQ, 07-Mar-2024, 11, 10.5, 200, 0.02\nABC, N1, 07-Mar-2024, 99, 99, 1, 0\n",
                "date,security,close,volume,traded_value,currency\n2024-03-07,ABC,10.5,200,2000,INR\n",
                null
            },
            {
                "rates/ecb.csv",
                "Date, USD, JPY, CZK, DKK, GBP, HUF, \n7 March 2024, 1.1, N/A, N/A, N/A, 0.85, N/A, \n",
                "date,base,quote,rate\n2024-03-07,EUR,GBP,0.85\n2024-03-07,EUR,USD,1.1\n",
                null
            },
            {
                "fx/EURUSD=X.csv",
                "Date,Open,High,Low,Close,Adj Close,Volume\n2024-03-07,1,1,1,1.1,1.1,0\n",
                "date,base,quote,rate\n2024-03-07,EUR,USD,1.1\n",
                null
            },
            { "x.csv", "observation_date,ABC\n2024-03-06,\n2024-03-07,10.5\n", "date,security,close\n2024-03-07,ABC,10.5\n", null },
            { "x.csv", "DATE,SOFR\n2024-03-06,.\n2024-03-07,5.31\n", "date,name,rate\n2024-03-07,SOFR,0.0531\n", "percent" },
            { "rates/x.csv", "observation_date,DGS30\n2024-03-07,0.5\n", "date,name,rate\n2024-03-07,DGS30,0.005\n", null },
            {
                "x.csv",
                "observation_date,DEXUSEU,DEXJPUS\n2024-03-07,1.1,148\n",
                "date,base,quote,rate\n2024-03-07,EUR,USD,1.1\n2024-03-07,USD,JPY,148\n",
                null
            },
            {
                "ABC_splits.csv",
                "Date,Stock Splits\n2024-03-07,3:2\n",
                "ex_date,security,type,new,old\n2024-03-07,ABC,split,3,2\n",
                "twice"
            },
            { "ABC.csv", "Date,Dividends\n2024-03-07,0.25\n", "ex_date,security,type,amount\n2024-03-07,ABC,dividend,0.25\n", "restated" },
            {
                "x.csv",
                "date,action,ticker,name,value,contraticker\n2024-03-07,split,ABC,A,0.33333,\n2024-03-07,dividend,ABC,A,0.25,\n2024-03-07,listed,ABC,A,,\n",
                Acted[(Close.Length + 1)..],
                "only splits and dividends"
            },
            {
                "FUND_holdings.csv",
                "A fund\nFund Holdings as of,\"Mar 07, 2024\"\n \nTicker,Name,Asset Class,Market Value,Weight (%),Shares,Price\nABC,A,Equity,1,99.5,\"1,200.00\",1\nUSD,Cash,Cash,1,0.5,9,1\n \n\"Small print,\non two lines\"\n",
                "date,index,security,shares\n2024-03-07,fund,ABC,1200\n",
                null
            },
            {
                "x.csv",
                "Ticker Symbol:,FND\nHoldings:,As of 07-Mar-2024\n\nName,Ticker,Identifier,Weight,Sector,Shares Held\nUS DOLLAR,-,CASH,0.1,-,5\nTOTAL SE,ABC,000000001,99.9,,1200\n\nSmall print follows.\n",
                "date,index,security,shares\n2024-03-07,FND,ABC,1200\n",
                null
            },
            {
                "x.csv",
                "IDX - Carteira do Dia 07/03/24\nCódigo;Ação;Qtde. Teórica;Part. (%)\nABCD3;A;1.200;100,000;\nQuantidade Teórica Total;;1.200;100,000\nRedutor;;1.000,5\n",
                "date,index,security,shares\n2024-03-07,IDX,ABCD3,1200\n",
                null
            },
            { "20240307_CLS.SPC", Constituents + "LINE COUNT:\t1\n", "date,index,security,shares\n2024-03-07,42,ABC,300.5\n", null },
            {
                "prices/20240307_CLS.SPC",
                Constituents + "LINE COUNT: 2\n",
                "date,security,close,currency\n2024-03-07,ABC,10.5,USD\n",
                null
            },
        };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_vendors_layout_needs_no_profile(string path, string text, string expected, string? warning)
    {
        var delivery = Read(path, text);
        Assert.Equal(expected, delivery.Clean());
        if (warning is null)
            Assert.Empty(delivery.Warnings);
        else
            Assert.Contains(warning, string.Join('\n', delivery.Warnings));
    }

    [Theory]
    [InlineData(Constituents, "is missing")]
    [InlineData(Constituents + "LINE COUNT:\t9\n", "counts 9")]
    [InlineData("START-OF-FIELDS\nPX_LAST\nEND-OF-FIELDS\nSTART-OF-DATA\nABC|0|1|5|\n", "END-OF-DATA is missing")]
    [InlineData(
        "Date,Price,Open,High,Low,Vol.,Change %\n03/01/2024,1,1,1,1,,1%\n02/01/2024,1,1,1,1,,1%\n01/01/2024,1,1,1,1,,1%\n",
        "monthly bars"
    )]
    [InlineData("Date,Open,Close\n2024-03-04,1,1\n2024-03-11,1,1\n2024-03-18,1,1\n2024-03-25,1,1\n2024-04-01,1,1\n", "weekly bars")]
    public void What_a_layout_shows_to_be_wrong_is_refused(string text, string cause) =>
        Assert.Contains(cause, Refusal("abc.csv", text).Cause);

    [Fact]
    public void A_profile_describes_a_new_layout() =>
        Assert.Equal(
            "date,security,close,currency\n2024-03-07,0005,12.345,HKD\n",
            Read(
                    "in/acme/close_240307.dat",
                    "0005~EQ~12345\n0006~BOND~99000\nZZZ\n",
                    """
                    path: acme/close_*.dat
                    feed: prices
                    delimiter: "~"
                    header: [Stock, Kind, Mills]
                    columns: { security: Stock, close: Mills }
                    fromPath: { date: '_(\d+)\.dat' }
                    dateFormat: yyMMdd
                    scale: { close: 0.001 }
                    constants: { currency: HKD }
                    where: { Kind: EQ }
                    trailer: ZZZ
                    """
                )
                .Clean()
        );

    [Fact]
    public void A_profile_maps_a_vendors_words() =>
        Assert.Equal(
            "ex_date,security,type,amount\n2024-03-07,A,dividend,1\n",
            Read(
                    "ca.csv",
                    "XD,Code,Event,Gross\n2024-03-07,A,DVCA,1\n",
                    "match: [XD, Event]\nfeed: actions\ncolumns: { ex_date: XD, amount: Gross }\nvalues: { type: { DVCA: dividend } }"
                )
                .Clean()
        );

    [Fact]
    public void A_profile_with_no_columns_amends_a_built_in_layout()
    {
        var delivery = Read(
            "x.csv",
            "Date,Price,Open,High,Low,Vol.,Change %\n07/03/2024,10.5,1,1,1,200,1%\n",
            "path: x.csv\nconstants: { security: ABC }\ndateOrder: DMY\nadjusted: none"
        );
        Assert.Equal(Close, delivery.Clean());
        Assert.Empty(delivery.Warnings);
    }

    [Theory]
    [InlineData("path: x\ndecimalMarks: ','", "not a setting")]
    [InlineData("path: x\ncolumns: { closes: Last }", "not a column")]
    [InlineData("path: x\ndateFormat: dd/mm/yyyy", "a month")]
    [InlineData("path: x\nfromPath: { date: '[' }", "regular expression")]
    [InlineData("path: x\nfeed: decisions", "prices")]
    [InlineData("feed: prices", "which files")]
    [InlineData("path: [x", "YAML")]
    public void A_bad_profile_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FileRefusedException>(() => VendorProfile.Parse("vendor.yaml", text)).Cause);

    [Fact]
    public void A_column_that_a_profile_names_has_to_be_there() =>
        Assert.Contains(
            "\"Official\"",
            Refusal("x.csv", "date,security,close\n2024-03-07,A,1\n", "path: x.csv\nfeed: prices\ncolumns: { close: Official }").Message
        );

    private static string DataLicense(string program, string rows) =>
        Request.Replace("{0}", program, StringComparison.Ordinal) + rows + "END-OF-DATA\nEND-OF-FILE\n";
}
