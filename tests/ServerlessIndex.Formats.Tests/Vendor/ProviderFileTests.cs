using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Formats.Definitions;
using ServerlessIndex.Formats.Vendor;

namespace ServerlessIndex.Formats.Tests.Vendor;

public class ProviderFileTests
{
    private static readonly IndexDefinition Index = DefinitionLoader
        .Parse(
            "test",
            """
            id: test
            base: { date: 2024-03-04, value: 1000 }
            currencies: [USD, EUR]
            returns: [PR, TR]
            tickers: { PR_USD: TST, TR_USD: TSTT }
            composition: supplied
            """
        )
        .Definition;

    [Theory]
    [InlineData("date,level\n2024-03-15,1001.25", "PR_USD=1001.25")]
    [InlineData("index,date,currency,return,level\ntest,2024-03-15,EUR,TR,1001.25\nother,2024-03-15,EUR,TR,5", "TR_EUR=1001.25")]
    [InlineData("Datum;Close\n15.03.2024;1.001,25", "PR_USD=1001.25")]
    [InlineData("observation_date,ANYTHING\n2024-03-14,\n2024-03-15,1001.25", "PR_USD=1001.25")]
    [InlineData("Date,TST,TSTT\n2024-03-15,1001.25,1002.5", "PR_USD=1001.25 TR_USD=1002.5")]
    [InlineData("PartitionKey,RowKey,PR_EUR,Revision\ntest,2024-03-15,1001.25,1", "PR_EUR=1001.25")]
    [InlineData("date,ticker,value\n2024-03-15,TSTT,1002.5\n2024-03-15,SPX,5", "TR_USD=1002.5")]
    [InlineData("date,variant,level\n2024-03-15,Total Return,1002.5\n2024-03-15,Net,5", "TR_USD=1002.5")]
    [InlineData("Date,Open,High,Low,Close,Adj Close,Volume\n2024-03-15,1,2,1,1001.25,1001.25,0", "PR_USD=1001.25")]
    [InlineData("Date,Close/Last,Volume,Open,High,Low\n03/15/2024,1001.25,--,1,2,1", "PR_USD=1001.25")]
    [InlineData("Price,Close,High\nTicker,^TSTT,^TSTT\nDate,,\n2024-03-15,1002.5,1003", "TR_USD=1002.5")]
    public void Levels_are_read_in_any_usual_layout(string text, string expected)
    {
        var levels = Read(text).Levels;

        Assert.Equal(expected, string.Join(' ', levels.Select(level => $"{level.Series}={level.Level.Plain()}")));
        Assert.All(levels, level => Assert.Equal(new DateOnly(2024, 3, 15), level.Date));
    }

    [Theory]
    [InlineData("date,index,security,shares\n2024-03-15,test,A,10\n2024-03-15,other,B,5", false)]
    [InlineData("date,ticker,close,weight\n2024-03-15,A,60,10", true)]
    [InlineData("Symbol,Index Shares\nA,10", false)]
    public void Constituents_need_no_index_column_and_may_be_dated_by_the_files_name(string text, bool byWeight)
    {
        var basket = Assert.Single(Read(text).Baskets);

        Assert.Equal(
            (new DateOnly(2024, 3, 15), byWeight, "A", 10m),
            (basket.Date, basket.ByWeight, Assert.Single(basket.Lines).Security.Id, basket.Lines[0].Amount)
        );
    }

    [Theory]
    [InlineData("date,level\n2024-03-15,high", "line 2, level")]
    [InlineData("date,level\n2024-03-15,0", "above zero")]
    [InlineData("date,level\n", "no figures")]
    [InlineData("date,level\n2024-03-15,1\n2024-03-15,2", "several PR_USD levels on 2024-03-15")]
    [InlineData("date,index,level\n2024-03-15,X,1\n2024-03-15,Y,2", "none is named test")]
    [InlineData("date,currency,level\n2024-03-15,JPY,1", "does not publish PR_JPY")]
    [InlineData("date,security,weight\n2024-03-15,A,heavy", "line 2, weight")]
    [InlineData("date,security,close,weight\n2024-03-15,A,60,heavy", "line 2, weight")]
    [InlineData("colour,size\nred,2", "neither levels nor constituents")]
    public void A_file_that_cannot_be_read_safely_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.ThrowsAny<IndexException>(() => Read(text)).Message, StringComparison.Ordinal);

    private static ProviderFigures Read(string text) =>
        new ProviderFile(Index, Index.Series[0], IdentifierMap.Empty, _ => { }).Read(
            new VendorFile("provider-2024-03-15.csv", () => new MemoryStream(Encoding.UTF8.GetBytes(text + "\n")))
        );
}
