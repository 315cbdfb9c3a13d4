using System.Text;
using ServerlessIndex.Formats.Vendor;
using static ServerlessIndex.Formats.Tests.Vendor.Files;

namespace ServerlessIndex.Formats.Tests.Vendor;

public class ContainerTests
{
    private const string Prices = "date,security,close\n2024-03-07,0005,1.234\n2024-03-07,B,2\n";

    public static TheoryData<string> Json =>
        [
            """[{"date":"2024-03-07","security":"0005","close":1.234}, {"close":"2","security":"B","date":"2024-03-07","x":{"y":[]}}]""",
            "{\"date\":\"2024-03-07\",\"security\":\"0005\",\"close\":1.234}\n\n{\"date\":\"2024-03-07\",\"security\":\"B\",\"close\":2}\n",
            """{"error":null,"result":{"data":[{"date":"2024-03-07","security":"0005","close":1.234},{"date":"2024-03-07","security":"B","close":2}]}}""",
            """[["date","security","close"],["2024-03-07","0005",1.234],["2024-03-07","B",2]]""",
            """{"datatable":{"data":[["2024-03-07","0005",1.234],["2024-03-07","B",2]],"columns":[{"name":"date"},{"name":"security"},{"name":"close"}]}}""",
            """{"date":{"0":1709769600000,"1":1709769600000},"security":{"0":"0005","1":"B"},"close":{"0":1.234,"1":2.0}}""",
            """{"0005":{"2024-03-07":{"4. close":"1.234"}},"B":{"2024-03-07":{"4. close":"2"}}}""",
        ];

    [Theory]
    [MemberData(nameof(Json))]
    public void Json_in_its_usual_shapes(string text)
    {
        Assert.Equal(Prices, Read("prices.json", text).Clean());
        Assert.Equal(Prices, Read("prices.json.gz", Gzip([.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text)])).Clean());
        Assert.Contains("cut short", Refusal("prices.json", text.TrimEnd()[..^1]).Cause);
    }

    [Theory]
    [InlineData("book.xlsx")]
    [InlineData("book.xls")]
    public void A_workbook_gives_each_sheet_of_data_as_it_is_shown(string name)
    {
        const string Expected =
            "date,security,close,volume\n2024-03-07,0005,1.234,1000\n2024-03-08,NA,0.3,\n\ncountry,rate\nCA,0.25\nUS,0.3\n";
        var delivery = Read(name, Sample(name));
        Assert.Equal(Expected, delivery.Clean());
        Assert.StartsWith($"{name} [Notes]: skipped", Assert.Single(delivery.Warnings));
        Assert.Equal(Expected, Read("all.zip", Zip((name, Sample(name)))).Clean());
        Assert.Equal("country,rate\nCA,0.25\nUS,0.3\n", Read(name, Sample(name), "path: book.*\nsheet: withholding").Clean());
    }

    [Fact]
    public void Parquet_keeps_its_nulls_its_short_floats_and_the_zone_that_pandas_noted() =>
        Assert.Equal(
            "date,security,close,volume,currency\n2024-03-07,0005,1.234,,\n2024-03-08,B,2.1,7,GBp\n",
            Read("prices.parquet", Sample("tokyo.parquet")).Clean()
        );

    [Fact]
    public void An_archives_members_merge_with_its_securities_first_and_the_later_one_winning()
    {
        var archive = Zip(
            ("prices/b.csv.gz", Gzip(Bytes("date,ticker,close\n2024-03-07,AAA,2\n"))),
            ("prices/a.csv", Bytes("date,ticker,close\n2024-03-07,AAA,1\n2024-03-08,AAA,3\n")),
            ("securities.csv", Bytes("date,security,ticker\n2024-01-02,S1,AAA\n")),
            ("README.txt", Bytes("Hello")),
            ("__MACOSX/._a.csv", [0, 1])
        );
        Assert.Equal(
            "date,security,close\n2024-03-07,S1,2\n2024-03-08,S1,3\n\ndate,security,ticker\n2024-01-02,S1,AAA\n",
            Read("all.zip", archive).Clean()
        );
    }

    [Fact]
    public void One_bad_member_refuses_the_archive() =>
        Assert.Equal("all.zip/fx.csv", Refusal("all.zip", Zip(("prices.csv", Bytes(Prices)), ("fx.csv", Bytes("date,rate\n")))).File);

    [Fact]
    public void A_changed_byte_in_an_archive_is_caught()
    {
        var archive = Zip(("prices.csv", Bytes(Prices)));
        archive[archive.AsSpan().IndexOf("1.234"u8)] = (byte)'9';
        Assert.Contains("checksum", Refusal("all.zip", archive).Cause);
    }

    [Fact]
    public void A_gzip_is_refused_wherever_it_is_cut_and_may_have_several_members()
    {
        var packed = Gzip(Bytes(Prices));
        for (var length = 0; length < packed.Length; length++)
            Refusal("prices.csv.gz", packed[..length]);
        Assert.Equal(Prices + "2024-03-08,B,3\n", Read("prices.csv.gz", [.. packed, .. Gzip(Bytes("2024-03-08,B,3\n"))]).Clean());
    }

    [Theory]
    [InlineData("code,message\n\"X01\",\"Too many calls today. Please register for a key and try again tomorrow.\"\n")]
    [InlineData("{\"Note\": \"The call limit has been reached.\"}")]
    [InlineData("{\"chart\":{\"result\":null,\"error\":{\"code\":\"Not Found\"}}}")]
    [InlineData("<!DOCTYPE html><html><title>403 Forbidden</title></html>")]
    [InlineData("No data")]
    public void An_error_reply_is_refused_for_what_it_is(string text) =>
        Assert.Contains("error reply", Refusal("prices/xom.csv", text).Cause);

    [Fact]
    public void Past_a_limit_a_file_is_refused()
    {
        var bomb = new byte[65 << 20];
        bomb.AsSpan().Fill((byte)'\n');
        byte[][] files =
        [
            Bytes("date,security,close\n" + new string('x', 3 << 20)),
            Bytes("date,security,close" + new string(',', 20_000)),
            Gzip([.. Bytes("date,security,close\n"), .. bomb.AsSpan(0, 3 << 20)]),
            Zip(("prices.csv", bomb)),
            Gzip(Gzip(Gzip(Gzip(Bytes(Prices))))),
        ];
        Assert.All(files, file => Assert.Contains("limit", Refusal("prices.csv", file).Cause));
        Assert.Contains("depth", Refusal("prices.json", new string('[', 1000)).Cause);
    }

    [Fact]
    public void A_failure_to_fetch_is_not_a_refusal()
    {
        var reader = new VendorReader([]);
        Assert.Throws<TimeoutException>(() =>
            reader.Read(new VendorFile("prices.csv", () => throw new TimeoutException()), IdentifierMap.Empty)
        );
        Assert.Throws<IOException>(() =>
            reader.Read(new VendorFile("book.xlsx", () => new FailingStream(Sample("book.xlsx"))), IdentifierMap.Empty)
        );
        Assert.Throws<TimeoutException>(() =>
            Read("prices.csv", "date,ticker,close\n2024-03-07,A,1\n", ids: new IdentifierMap(() => throw new TimeoutException()))
        );
    }

    private sealed class FailingStream(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) =>
            Position > 100 ? throw new IOException("The connection was reset.") : base.Read(buffer);
    }
}
