using ServerlessIndex.Engine;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Pipeline.Tests.Storage;

/// <summary>The proxy answers 400 to a call that the real service would refuse, and fails the test when it is disposed.</summary>
public class LimitTests
{
    [Fact]
    public async Task A_long_catch_up_and_its_restatement_keep_to_the_limits_of_a_batch()
    {
        await using var proxy = await FaultProxy.StartAsync((await Desk.OpenAsync()).Connection);
        proxy.EmptyPages = true;
        var desk = new Desk(proxy.ConnectionString);
        await desk.DefineAsync(Duo + "calendar: XXXX\npublication: { restateWithin: 250 }\n");
        var days = Weekdays(420);
        await desk.DropAndRunAsync(Securities, Basket, FlatPrices(days));

        await desk.DropAndRunAsync(Actions($"{days[^110].Iso()},A,dividend,2,,,,"));

        Assert.Equal(Enumerable.Repeat(100m, 190).Concat(Enumerable.Repeat(102m, 110)), await desk.LevelsAsync("duo", "TR_USD"));
        Assert.Equal((300, 0), await desk.VerifyAsync("duo"));
    }

    [Fact]
    public async Task Any_file_name_is_only_a_name()
    {
        await using var proxy = await FaultProxy.StartAsync((await PublishedAsync(1)).Connection);
        var desk = new Desk(proxy.ConnectionString);
        string[] names = ["prices/it's #1 100%?.csv", "prices/' or RowKey ne '.csv", $"prices/{new string('é', 240)}.csv"];
        foreach (var (name, day) in names.Zip([4, 5, 6]))
            await desk.UploadAsync(name, Prices(day, day).Item2);

        Assert.Equal((3, 0), ((await desk.RunAsync()).FilesTaken, (await desk.RunAsync()).FilesTaken));

        Assert.Equal(Each(6, _ => 100), await desk.LevelsAsync("duo"));
        await Assert.ThrowsAsync<IndexException>(() => desk.DropAsync("../state/market", "x"));
    }

    [Fact]
    public async Task More_indices_than_one_orchestration_starts_are_all_run()
    {
        var desk = await Desk.OpenAsync();
        var ids = Enumerable.Range(0, Orchestrations.FanOut.Width + 3).Select(at => $"i{at}").ToList();
        await desk.DefineAsync([.. ids.Select(id => Duo.Replace("duo", id))]);

        var report = await desk.DropAndRunAsync(
            Securities,
            Prices(1, 1),
            ("compositions.csv", "date,index,security,shares\n" + string.Concat(ids.Skip(1).Select(id => $"2024-03-01,{id},A,1\n")))
        );

        Assert.Equal((ids.Count - 1, 1, "i0"), (report.Published, report.Failed, report.Indices[0].Index));
        Assert.InRange(report.Indices.Count, 1, 40);
    }
}
