using ServerlessIndex.Formats.Vendor;
using static ServerlessIndex.Formats.Tests.Vendor.Files;

namespace ServerlessIndex.Formats.Tests.Vendor;

public class IdentifierTests
{
    private static readonly IdentifierMap Known = Ids(
        """
        date,security,ticker,cusip,exchange,listed
        2020-01-02,RENAMED,OLD,012345678,XNYS,2010-06-15
        2022-06-01,RENAMED,NEW,012345678,XNYS,2010-06-15
        2023-01-03,SUCCESSOR,OLD,,XNYS,2023-01-03
        2020-01-02,GONE,RE.B,,XNYS,
        2022-01-03,REISSUED,RE.B,,XNAS,
        2020-01-02,LONDON,TWO,,XLON,
        2021-01-04,SYDNEY,TWO,,XASX,
        2020-01-02,0005,,,XHKG,
        """
    );

    [Theory]
    [InlineData("ticker", "OLD", "2022-05-31", "RENAMED")]
    [InlineData("ticker", "NEW", "2022-06-01", "RENAMED")]
    [InlineData("ticker", "NEW", "2015-01-02", "RENAMED")]
    [InlineData("ticker", "NEW", "2009-01-02", null)]
    [InlineData("ticker", "OLD", "2022-06-01", null)]
    [InlineData("ticker", "OLD", "2023-01-03", "SUCCESSOR")]
    [InlineData("ticker", "re-b", "2021-12-31", "GONE")]
    [InlineData("ticker", "RE/B US Equity", "2022-01-03", "REISSUED")]
    [InlineData("ticker", "NEW.L", "2023-01-03", "NEW.L")]
    [InlineData("cusip", "12345678", "2023-01-03", "RENAMED")]
    [InlineData("security", "5", "2023-01-03", "0005")]
    [InlineData("security", "5.0", "2023-01-03", "0005")]
    [InlineData("security", "NEW", "2023-01-03", "NEW")]
    public void A_code_resolves_as_of_its_rows_date(string scheme, string code, string date, string? security)
    {
        var delivery = Read("prices.csv", $"date,{scheme},close\n{date},{code},1\n", ids: Known);
        Assert.Equal(security is null ? "" : $"date,security,close\n{date},{security},1\n", delivery.Clean());
        Assert.Equal(security is null or "0005" or "NEW.L", delivery.Warnings.Count > 0);
    }

    [Fact]
    public void A_ticker_on_two_markets_needs_the_rows_exchange()
    {
        Assert.Contains(
            "both LONDON and SYDNEY",
            Assert.Throws<FileRefusedException>(() => Read("prices/two.csv", "date,close\n2024-03-07,1\n", ids: Known)).Cause
        );
        Assert.Contains(",LONDON,", Read("prices.csv", "date,ticker,exchange,close\n2024-03-07,TWO,XLON,1\n", ids: Known).Clean());
    }

    [Fact]
    public void An_actions_other_security_resolves_too() =>
        Assert.Equal(
            "ex_date,security,type,other\n2024-03-07,SUCCESSOR,merger,RENAMED\n",
            Read("actions.csv", "ex_date,ticker,type,other\n2024-03-07,OLD,merger,NEW\n", ids: Known).Clean()
        );

    [Fact]
    public void A_basket_is_refused_rather_than_lose_a_member() =>
        Assert.Throws<FileRefusedException>(() => Read("compositions.csv", "date,index,ticker,shares\n2022-07-01,i,OLD,1\n", ids: Known));

    [Fact]
    public void Clean_prices_never_fetch_the_securities() =>
        Read("prices.csv", "date,security,close\n2024-03-07,A,1\n", ids: new IdentifierMap(() => throw new InvalidOperationException()));
}
