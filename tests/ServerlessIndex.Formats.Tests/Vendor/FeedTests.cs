using ServerlessIndex.Engine.Market;
using static ServerlessIndex.Formats.Tests.Vendor.Files;

namespace ServerlessIndex.Formats.Tests.Vendor;

public class FeedTests
{
    private const string Actions = "ex_date,security,type,amount,currency,new,old,rights,price,other\n";

    public static Dictionary<string, string> CleanFeeds { get; } =
        new()
        {
            ["prices"] =
                "date,security,close,volume,currency\n2024-03-07,0005,1234.56,1500000,HKD\n2024-03-07,NA,12.125,0,\n2024-03-13,NULL,0.000000001,,GBp\n2024-03-13,TRUE,999999999.999999999,7,USD\n",
            ["securities"] =
                "date,security,bmi,domicile,float_factor,ice,listed,name,type\n2024-03-07,0005,true,NA,0.815,0301030104,1992-06-15,\"Société, SA\",royalty_trust\n2024-03-13,NA,false,NO,,0301020101,,'=SUM(A1),Stapled Unit\n",
            ["actions"] =
                "ex_date,security,type,amount,currency,new,old,price,other,declared,id,status\n2024-03-07,A,dividend,0.47,GBp,,,,,2024-02-20,d1,\n2024-03-13,B,split,,,3,2,,,,,cancelled\n2024-03-14,C,spin_off,,,1,2,1047.32,D,,,\n",
            ["fx"] = "date,base,quote,rate,tenor,fixing\n2024-03-07,GBP,USD,1.2856,,London\n2024-03-13,USD,JPY,147.925,1M,\n",
            ["holidays"] = "exchange,date,status\nXLON,2024-03-29,\nFX,2024-04-01,open\n",
            ["withholding"] = "country,rate,date\nNA,0.1,\nDE,0.26375,2024-03-13\n",
            ["compositions"] = "date,index,security,weight\n2024-03-15,mine,0005,0.875\n2024-03-15,mine,A,0.125\n",
            ["rates"] = "date,name,rate\n2024-03-07,SOFR,0.0531\n2024-03-13,SARON,-0.0075\n",
        };

    public static TheoryData<string> Feeds => [.. CleanFeeds.Keys];

    [Theory]
    [MemberData(nameof(Feeds))]
    public void A_clean_feed_reads_back_whether_its_name_its_folder_or_its_header_tells_it(string feed)
    {
        foreach (var path in new[] { $"{feed}-2024.csv", $"in/{feed}/today.csv", "delivery.csv" })
        {
            var delivery = Read(path, CleanFeeds[feed]);
            Assert.Equal(CleanFeeds[feed], delivery.Clean());
            Assert.Empty(delivery.Warnings);
        }
    }

    [Fact]
    public void A_close_is_held_in_billionths()
    {
        var month = Read("prices.csv", "date,security,close\n2024-03-07,A,12.5\n2024-03-08,A,0.1234567895\n").Prices[
            Month.Of(new DateOnly(2024, 3, 1))
        ];
        Assert.Equal(12_500_000_000, month.Get(7, Security.Of("A")).Close);
        Assert.Equal(123_456_790, month.Get(8, Security.Of("A")).Close);
    }

    [Fact]
    public void A_close_with_no_value_is_skipped_with_one_warning()
    {
        var delivery = Read("prices.csv", "date,security,close\n2024-03-07,A,\n2024-03-07,B,null\n2024-03-07,C,3\n");
        Assert.Equal("date,security,close\n2024-03-07,C,3\n", delivery.Clean());
        Assert.StartsWith("prices.csv, line 2 and 1 more:", Assert.Single(delivery.Warnings));
    }

    [Theory]
    [InlineData("prices", "date,security,close\n2024-03-07,A,1\n2024-03-07,B,0\n", 3, "close", "above 0")]
    [InlineData("prices", "date,security,close\n2024-03-07,A,-1\n", 2, "close", "above 0")]
    [InlineData("prices", "date,security,close\n2024-03-07,A,1000000000\n", 2, "close", "under")]
    [InlineData("prices", "date,security,close\n2024-03-07,A,5%\n", 2, "close", "not a number")]
    [InlineData("prices", "date,security,close\n2024-02-30,A,1\n", 2, "date", "not a date")]
    [InlineData("prices", "date,security,close\n2024-03-07,A,1\nunknown,A,2\n", 3, "date", "not a date")]
    [InlineData("prices", "date,security,close\n2024-03-07,,1\n", 2, "security", "needed")]
    [InlineData("prices", "date,security,close\n2024-03-07,9.13E+10,1\n", 2, "security", "spreadsheet")]
    [InlineData("prices", "date,security,close\n2024-03-07,A,1\n2024-03-07,A,2\n", 3, "close", "other figures")]
    [InlineData("prices", "date,security,close\n2024-03-07,A,1,234.5\n", 2, null, "4 cells")]
    [InlineData("prices", "date,security,close,close\n2024-03-07,A,1,2\n", 1, "close", "two columns")]
    [InlineData("prices", "date,security,cost\n2024-03-07,A,1\n", 1, null, "no close column")]
    [InlineData("prices", "date,security,close,currency\n2024-03-07,A,1,Dollar\n", 2, "currency", "ISO 4217")]
    [InlineData("actions", Actions + "2024-03-07,A,dividend,,,,,,,\n", 2, "amount", "cash")]
    [InlineData("actions", Actions + "2024-03-07,A,split,,,2,0,,,\n", 2, "old", "above 0")]
    [InlineData("actions", Actions + "2024-03-07,A,reverse split,,,10,1,,,\n", 2, "new", "fewer")]
    [InlineData("actions", Actions + "2024-03-07,A,rights,,,1,4,,,\n", 2, "price", "subscription")]
    [InlineData("actions", Actions + "2024-03-07,A,stock_and_rights,,,1,4,,5,\n", 2, "rights", "count of rights")]
    [InlineData("actions", Actions + "2024-03-07,A,spin_off,,,1,4,,,\n", 2, "other", "its price")]
    [InlineData("actions", Actions + "2024-03-07,A,merger,,,,,,,A\n", 2, "other", "another")]
    [InlineData("actions", Actions + "2024-03-07,A,bribe,1,,,,,,\n", 2, "type", "special_dividend")]
    [InlineData("actions", Actions + "2024-03-07,A,split,,,2,1,,,\n2024-03-07,A,split,,,3,1,,,\n", 3, null, "contradicts line 2")]
    [InlineData("fx", "date,base,quote,rate\n2024-03-07,EUR,USD,0\n", 2, "rate", "one EUR in USD")]
    [InlineData("withholding", "country,rate\nUS,30\n", 2, "rate", "scale")]
    [InlineData("rates", "date,name,rate\n2024-03-07,SOFR,5.31\n", 2, "rate", "scale")]
    [InlineData("securities", "date,security,float_factor\n2024-03-07,A,1\n2024-03-07,B,85\n", 3, "float_factor", "between 0 and 1")]
    [InlineData("securities", "date,security,domicile\n2024-03-07,A,France\n", 2, "domicile", "two letters")]
    [InlineData("compositions", "date,index,security,shares,weight\n2024-03-07,i,A,1,\n2024-03-07,i,B,,0.5\n", 2, "weight", "mixes")]
    public void A_bad_row_refuses_the_file_with_its_line_column_and_cause(string feed, string text, int line, string? column, string cause)
    {
        var refusal = Refusal($"{feed}.csv", text);
        Assert.Equal(($"{feed}.csv", line, column), (refusal.File, refusal.Line, refusal.Column));
        Assert.Contains(cause, refusal.Cause);
        Assert.StartsWith($"{feed}.csv, line {line}", refusal.Message);
    }

    [Theory]
    [InlineData("2024-03-07,A,dividend,0.5,,,,,,\n2024-03-07,A,dividend,0.50,,,,,,\n2024-03-07,A,dividend,0.25,,,,,,\n")]
    [InlineData("2024-03-07,A,dividend,0.25,,,,,,\n2024-03-07,A,dividend,0.5,,,,,,\n2024-03-07,A,dividend,0.25,,,,,,\n")]
    public void A_repeat_counts_once_and_differing_dividends_add_up(string rows) =>
        Assert.Equal(0.75m, Assert.IsType<CorporateAction>(Assert.Single(Read("actions.csv", Actions + rows).Facts)).Amount);

    [Fact]
    public void Dividends_in_two_currencies_stay_apart_in_either_order()
    {
        var (dollars, euros) = ("2024-03-07,A,dividend,1,USD,,,,,\n", "2024-03-07,A,dividend,2,EUR,,,,,\n");
        var delivery = Read("actions.csv", Actions + dollars + euros);
        Assert.Equal(2, delivery.Facts.DistinctBy(fact => fact.Key()).Count());
        Assert.Equal(delivery.Clean(), Read("actions.csv", Actions + euros + dollars).Clean());
    }

    [Fact]
    public void Fx_in_minor_units_is_turned_to_major() =>
        Assert.Equal(
            "date,base,quote,rate\n2024-03-07,GBP,EUR,1.17\n2024-03-07,USD,GBP,0.785\n",
            Read("fx.csv", "date,base,quote,rate\n2024-03-07,USD,GBp,78.5\n2024-03-07,GBX,EUR,0.0117\n2024-03-07,GBP,GBp,100\n").Clean()
        );

    [Fact]
    public void Attributes_are_put_in_clean_form_and_codes_stay_text() =>
        Assert.Equal(
            "date,security,bmi,currency,esg_rating,exchange,float_factor,gas_share,home_country,ice,rbics,shares,type\n"
                + "2024-03-07,A,true,GBp,70,XNYS,0.85,0.405,NO,0301,Gas Utilities,1912031689,closed_end_fund\n2024-03-07,B,false,USD,,XLON,1,,NO,0302,,5,common\n",
            Read(
                    "securities.csv",
                    "Date;Security;BMI;Ccy;ESG Rating;MIC;Free Float (%);Gas Share;Home Country;ICE;RBICS;Shares Outstanding;Type\n"
                        + "07.03.2024;A;WAHR;GBX;70;nyse;85;40,5 %;NO;=\"0301\";Gas\u00A0Utilities;1.912.031.689;Closed-End Fund\n07.03.2024;B;no;usd;#N/A;xlon;100;-;NO;'0302;n/a;5;Common Stock\n"
                )
                .Clean()
        );

    [Fact]
    public void A_vendor_cannot_make_a_decision() =>
        Refusal("decisions.csv", "date,decision,index,security,author,reason\n2024-03-07,remove,mine,A,vendor,because\n");
}
