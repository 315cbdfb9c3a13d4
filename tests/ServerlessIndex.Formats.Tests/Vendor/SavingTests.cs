using System.Text;
using ServerlessIndex.Formats.Text;
using static ServerlessIndex.Formats.Tests.Vendor.Files;

namespace ServerlessIndex.Formats.Tests.Vendor;

public class SavingTests
{
    private const string Prices = "date,security,close\n2024-03-07,É1,1234.5\n2024-03-13,0005,7\n";

    [Theory]
    [InlineData("date,security,close\r\n2024-03-07,É1,1234.5\r\n2024-03-13,0005,7")]
    [InlineData("date,security,close\r2024-03-07,É1,1234.5\r2024-03-13,0005,7\r\u001A")]
    [InlineData("sep=;\nDatum;Symbol;Schlusskurs\n07.03.2024;É1;1.234,50 €\n13.03.2024;0005;7,00 €\n")]
    [InlineData("Closing Price\tTrade Date\tSecurity ID\n$1,234.50\t3/7/24\tÉ1\n$7.00\t3/13/24\t0005\n")]
    [InlineData(" DATE | SECURITY | Close (USD) \n 7-Mar-24 | É1 | 1'234.5 \n 13-Mar-24 | 0005 | 7 \n")]
    [InlineData(
        "\"Closes, as traded\"\nPrinted:,2024-03-14\n\ndate,security,close,\n45358,\"É1\", \"1,234.5\",\n,,,\n45364.0,0005,7e0,\n\nTotal,,\"1,241.5\"\nSource: a vendor, all rights reserved\n"
    )]
    [InlineData(
        "# closes\ndate,security,close\n2024-03-07T16:00:00-05:00,É1,1234.5\n# page 2\ndate,security,close\n2024-03-13 00:00:00+09:00,0005,7\n"
    )]
    [InlineData(",date,security,close,note\n0,20240307,É1,1234.5,a 5\" pipe\n1,20240313,0005,7,\"two\nlines\"\n")]
    public void Any_ordinary_saving_gives_the_clean_records(string text) => Assert.Equal(Prices, Read("prices.csv", text).Clean());

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void So_does_any_usual_encoding(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var delivery = Read("prices.csv", [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Prices)]);
        Assert.Equal(Prices, delivery.Clean());
        Assert.Equal(codePage == 1252, delivery.Warnings.Exists(warning => warning.Contains("encoding", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("date,security,close\n03/04/2024,A,1\n", "dateOrder", "dateOrder: MDY", "2024-03-04,A,1")]
    [InlineData("date,security,close\n03/04/2024,A,1\n", "dateOrder", "dateFormat: DD/MM/YYYY", "2024-04-03,A,1")]
    [InlineData("date,security,close\n24-03-07,A,1\n24-03-08,A,2\n", "dateOrder", "dateOrder: YMD", "2024-03-07,A,1\n2024-03-08,A,2")]
    [InlineData("date;security;close\n2024-03-07;A;1.234\n", "decimalMark", "decimalMark: ','", "2024-03-07,A,1234")]
    [InlineData("date,security,close\n2024-03-07,A,\"1,234\"\n", "decimalMark", "decimalMark: comma", "2024-03-07,A,1.234")]
    public void What_the_whole_file_cannot_settle_names_the_setting_that_does(string text, string name, string setting, string row)
    {
        Assert.Contains(name, Refusal("prices.csv", text).Cause);
        Assert.Equal($"date,security,close\n{row}\n", Read("prices.csv", text, $"path: prices*\n{setting}").Clean());
    }

    [Fact]
    public void A_unit_in_a_heading_is_applied() =>
        Assert.Equal(
            "date,security,close,volume,currency\n2024-03-07,BP,480,5500,GBp\n",
            Read("bp.csv", ",Close (GBp),Volume ('000)\n---,---,---\n2024-03-07,480,5.5\n").Clean()
        );

    [Fact]
    public void The_last_row_may_settle_the_first() =>
        Assert.Equal(
            "date,security,close\n2024-04-03,A,1234\n2024-04-15,A,998.5\n",
            Read("prices.csv", "date;security;close\n03/04/2024;A;1.234\n15/04/2024;A;998,5\n").Clean()
        );

    [Theory]
    [InlineData("date;security;close\n2024-03-07;A;1,5\n2024-03-08;A;1.5\n")]
    [InlineData("date,security,close\n13/03/2024,A,1\n03/14/2024,A,1\n")]
    public void Two_conventions_in_one_file_refuse_it(string text) => Assert.Contains("does not fit", Refusal("prices.csv", text).Cause);

    [Theory]
    [InlineData("2024-03-07,F,1")]
    [InlineData("2024-03-07,F,10.2")]
    [InlineData("2024-03-07,F,")]
    [InlineData("2024-03-07,F")]
    [InlineData("2024-03-07,\"F")]
    [InlineData("2024-03-0")]
    [InlineData("20")]
    [InlineData("\0\0\0\0")]
    public void A_file_cut_short_is_refused(string end) =>
        Refusal("prices.csv", "date,security,close\n" + string.Concat("ABCDE".Select(id => $"2024-03-07,{id},10.25\n")) + end);

    [Fact]
    public void Text_between_rows_of_data_is_not_taken_for_a_footer() =>
        Assert.Equal(3, Refusal("prices.csv", "date,security,close\n2024-03-07,A,1\nconnection reset by peer\n2024-03-08,A,1\n").Line);

    [Theory]
    [InlineData("Thursday, March 7th, 2024")]
    [InlineData("07MAR2024")]
    [InlineData("7. März 2024")]
    [InlineData("2024年3月7日")]
    [InlineData("2024/3/7 4:00 PM EST")]
    [InlineData("1709769600")]
    [InlineData("1709769600000")]
    [InlineData("20240307.0")]
    public void Dates_are_read_in_their_usual_spellings(string text) =>
        Assert.Equal(new DateOnly(2024, 3, 7), DateText.Read(text).DayFirst);

    [Fact]
    public void A_time_in_utc_is_converted_only_where_the_profile_names_a_zone()
    {
        const string Text = "date,security,close\n2024-03-06T15:00:00Z,A,1\n";
        Assert.Contains("timeZone", Assert.Single(Read("prices.csv", Text).Warnings));
        Assert.Contains("2024-03-07,A", Read("prices.csv", Text, "path: prices*\ntimeZone: Asia/Tokyo").Clean());
    }

    [Theory]
    [InlineData("1,23,456.7", "123456.7", null)]
    [InlineData("1 234,5", null, "1234.5")]
    [InlineData("(1,234)", "-1234", "-1.234")]
    [InlineData("R$ 0,125", null, "0.125")]
    [InlineData("\u22122.5%", "-0.025", null)]
    [InlineData("1.5E-3", "0.0015", null)]
    [InlineData("12,34,5", null, null)]
    [InlineData("1.2.3", null, null)]
    [InlineData("480p", null, null)]
    [InlineData("$", null, null)]
    public void A_number_is_read_under_each_decimal_mark(string text, string? withDot, string? withComma)
    {
        var number = NumberText.Read(text);
        Assert.Equal((Exact(withDot), Exact(withComma)), (number.WithDot, number.WithComma));

        static decimal? Exact(string? figures) =>
            figures is null ? null : decimal.Parse(figures, System.Globalization.CultureInfo.InvariantCulture);
    }
}
