using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Formats.Tests.Vendor;

public sealed class FolderTests : IDisposable
{
    private const string Header = "date,decision,index,security,price,currency,to,exchange,author,reason,id\n";
    private static readonly Month March = Month.Of(new DateOnly(2024, 3, 1));
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_later_path_corrects_an_earlier_one_and_every_file_sees_every_security()
    {
        Write("a.csv", "date,ticker,close\n2024-03-07,AAA,1\n2024-03-08,AAA,2\n");
        Write("prices/aaa.csv", "date,close\n08/03/2024,3\n");
        Write("profiles/mine.yaml", "path: prices/*\ndateOrder: DMY\n");
        Write("z.csv", "date,security,ticker,type\n2024-01-02,S1,AAA,common\n");
        Write("securities-esg.csv", "date,ticker,esg_rating\n2024-03-01,AAA,70\n");
        Write("decisions.csv", Header + "2024-03-08,remove,mine,S1,0,,,,committee,Suspended,\n");
        foreach (var other in new[] { "README.md", ".git/config", "~$book.xlsx", "quotes/today.csv", "out/levels.csv" })
            Write(other, "not a feed");
        Write("index.yaml", "id: mine\n");

        var market = MarketFolder.Load(folder.FullName, Assert.Fail, path => path.StartsWith("out/", StringComparison.Ordinal));

        var security = Security.Of("S1");
        Assert.Equal(
            (1 * Ticks.PerUnit, 3 * Ticks.PerUnit),
            (market.Prices(March)!.Get(7, security).Close, market.Prices(March)!.Get(8, security).Close)
        );
        Assert.Same(security, Assert.IsType<SecurityRow>(Assert.Single(market.Facts(Feed.Securities, March))).Security);
        Assert.Equal(DecisionKind.Remove, Assert.IsType<Decision>(Assert.Single(market.Facts(Feed.Decisions, Month.All))).Kind);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Attributes_keyed_by_ticker_find_securities_whose_file_comes_after_theirs(bool zipped)
    {
        (string Name, byte[] Bytes)[] files =
        [
            ("securities-esg.csv", Files.Bytes("date,ticker,esg_rating\n2024-03-01,AAA,70\n")),
            ("securities-shares.csv", Files.Bytes("date,ticker,shares\n2024-03-04,AAA,500\n")),
            ("securities.csv", Files.Bytes("date,security,ticker\n2024-01-02,10107,AAA\n")),
        ];
        foreach (var (name, bytes) in zipped ? [("all.zip", Files.Zip(files))] : files)
            File.WriteAllBytes(Path.Combine(folder.FullName, name), bytes);

        var rows = MarketFolder.Load(folder.FullName, Assert.Fail).All<SecurityRow>(Feed.Securities);

        Assert.Equal(["10107", "10107", "10107"], rows.Select(row => row.Security.Id));
    }

    [Fact]
    public void The_first_bad_file_by_path_is_the_one_reported()
    {
        for (var file = 1; file <= 9; file++)
            Write($"prices-{file}.csv", $"date,security,close\n2024-03-07,A,{(file < 4 ? 1 : 0)}\n");
        Assert.Equal("prices-4.csv", Assert.Throws<FileRefusedException>(() => MarketFolder.Load(folder.FullName, Assert.Fail)).File);
    }

    [Fact]
    public void Decisions_read_back_as_written()
    {
        const string Text =
            Header
            + "2024-03-08,price,,0005,480.5,GBp,,,desk,\"'=bad tick, says the exchange\",a1\n2024-03-15,move,mine,,,,2024-03-18,,committee,Storm,a2\n";
        using var written = new StringWriter();
        DecisionFile.Write(DecisionFile.Read(Files.File("decisions.csv", Files.Bytes(Text))), written);
        Assert.Equal(Text, written.ToString());
    }

    [Theory]
    [InlineData("2024-03-08,remove,,,,,,,desk,why,", "needs a security")]
    [InlineData("2024-03-08,price,,A,0,,,,desk,why,", "cannot be the price")]
    [InlineData("2024-03-08,exclude,,A,5,,,,desk,why,", "no use for a price")]
    [InlineData("2024-03-08,approve,mine,,,,,,desk,,", "needs a reason")]
    [InlineData("2024-03-08,3,mine,,,,,,desk,why,", "not a decision")]
    public void A_decision_is_checked_for_its_kind(string row, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<FileRefusedException>(() => DecisionFile.Read(Files.File("decisions.csv", Files.Bytes(Header + row)))).Cause
        );

    [Fact]
    public void Any_table_is_read_with_the_same_care() =>
        Assert.Equal(
            [(new DateTimeOffset(2024, 3, 7, 14, 30, 0, TimeSpan.Zero), (decimal?)1234.5m)],
            TableFile.Read(
                Files.File("quotes.csv.gz", Files.Gzip(Files.Bytes("Live\nLast;Time\n1.234,5;2024-03-07T09:30:00-05:00\n"))),
                ["time timestamp", "price last", "[currency]"],
                row => (row.Timestamp(row["time"]), row.Number(row["price"]))
            )
        );

    private void Write(string path, string text)
    {
        var file = new FileInfo(Path.Combine(folder.FullName, path));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
    }
}
