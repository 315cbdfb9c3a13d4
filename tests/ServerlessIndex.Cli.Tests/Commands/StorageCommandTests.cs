using System.Text.Json;
using ServerlessIndex.Cli.Commands;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Testing;
using static ServerlessIndex.Testing.Toy;

namespace ServerlessIndex.Cli.Tests.Commands;

/// <summary>The commands as a user types them, on the real Durable Task engine.</summary>
public sealed class StorageCommandTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Define_drop_run_rebalance_and_read()
    {
        var desk = await Desk.OpenAsync();
        Assert.Equal(
            "index,status,base_date,from\ntop,defined,2024-03-01,\n",
            await OutputAsync(desk, "define", folder.Write("top.yaml", Top + "tickers: { PR_USD: TOPP }\n"))
        );
        await OutputAsync(desk, "drop", folder.Fill("data", Securities, Prices(1, 7, day => (
                        50,
                        50,
                        day < 5 ? 40
                        : day < 7 ? 60
                        : 66
                    ))));
        Assert.EndsWith("top,published,2024-03-05,3,0\n", await OutputAsync(desk, "run", "--to", March(5)));

        Assert.Contains("C,Gamma,addition,0.0000000000,0.5000000000", await OutputAsync(desk, "rebalance", "top", "--effective", March(6)));
        Assert.Equal(1, (await desk.SindexAsync("rebalance", "top", "--effective", March(5))).Exit);
        await desk.RunAsync();

        Assert.StartsWith("index,date,currency,return,level,divisor,", await OutputAsync(desk, "levels", "top", "--format", "csv"));
        using var json = JsonDocument.Parse(await OutputAsync(desk, "levels", "TOPP", "--from", March(7), "--format", "json"));
        Assert.Equal(105m, json.RootElement.EnumerateArray().Single().GetProperty("level").GetDecimal());
        Assert.Contains("2024-03-07,C,,Gamma,USD,66,", await OutputAsync(desk, "constituents", "top"));
        Assert.Contains("top,B,2024-03-06,2024-03-06,deletion,", await OutputAsync(desk, "explain", "top", "B"));
        Assert.Contains(
            "top,reconstitution,2024-03-08,2024-03-13,2024-03-13,,2024-03-15,scheduled",
            await OutputAsync(desk, "schedule", "top", "--year", "2024")
        );
        Assert.Contains(
            "sp-global-oil,reconstitution,2025-07-31,2025-08-20,2025-08-20,",
            await OutputAsync(desk, "schedule", "sp-global-oil", "--year", "2025")
        );
        Assert.Matches(
            "top,The two largest,PR_USD=TOPP,2024-03-01,,published,2024-03-07\n(.*not defined,\n){24}$",
            await OutputAsync(desk, "indices")
        );
        Assert.Contains("data/prices-01-07.csv,", await OutputAsync(desk, "audit", "top", "--date", March(7)));
        Assert.EndsWith("top,5,2,identical\n", await OutputAsync(desk, "verify"));
        Assert.Contains(
            "Did you mean \"top\"?",
            (await desk.SindexAsync("levels", "topp2")).Errors + (await desk.SindexAsync("audit", "tpo", "--date", March(7))).Errors
        );
    }

    [Fact]
    public async Task A_held_day_fails_the_run_shows_in_the_status_and_is_accepted()
    {
        var desk = await PublishedAsync(4);
        await desk.DropAsync(Prices(5, 5, _ => (50, 10, 40)));

        var (exit, _, errors) = await desk.SindexAsync("run");

        Assert.Equal(1, exit);
        Assert.Contains("error: duo is held. 2024-03-05: B closed at 10", errors);
        Assert.Contains("duo,held,2024-03-04,2024-03-05,", await OutputAsync(desk, "status"));
        Assert.EndsWith(
            "duo,published,2024-03-05,1,0\n",
            await OutputAsync(desk, "accept", "duo", "--reason", "a failed trial", "--author", "desk")
        );
        Assert.Contains(",accept,2024-03-05,duo,B,10,,,,desk,a failed trial,", await OutputAsync(desk, "decisions"));
    }

    [Fact]
    public async Task A_file_of_decisions_is_recorded_with_a_warning_for_an_option_that_does_not_apply()
    {
        var desk = await PublishedAsync(4);
        var file = folder.Write("decisions.csv", "date,decision,security,price,author,reason\n2024-03-04,price,A,51,desk,bad print\n");

        var (exit, _, errors) = await desk.SindexAsync("decide", "--file", file, "--index", "duo");

        Assert.Equal(0, exit);
        Assert.Contains("warning: --index is ignored", errors);
        Assert.Contains(",price,2024-03-04,,A,51,", await OutputAsync(desk, "decisions"));
    }

    [Fact]
    public async Task An_old_error_is_listed_and_restated_and_decisions_replay_in_a_backtest()
    {
        var desk = await PublishedAsync(20);
        var id = (
            await OutputAsync(desk, "decide", "price", "--date", March(4), "--security", "A", "--price", "51", "--reason", "bad print")
        )
            .Split('\n')[1]
            .Split(',')[0];
        await desk.RunAsync();
        Assert.Matches("duo,c[0-9a-f]+,pending,2024-03-04,1,PR_USD,1,100,0,", await OutputAsync(desk, "status", "duo"));

        Assert.EndsWith("duo,published,2024-03-20,0,1\n", await OutputAsync(desk, "restate", "duo"));

        Assert.Contains(
            ",PR,100.0000000000,",
            await OutputAsync(desk, "levels", "duo", "--from", March(4), "--to", March(4), "--as-of", "2026-01-05T12:00:01Z")
        );
        var data = folder.Fill(
            "data",
            Securities,
            Basket,
            Prices(1, 4),
            ("decisions.csv", await OutputAsync(desk, "decisions", "--export"))
        );
        Assert.EndsWith(
            ",101.0000000000\n",
            (await Desk.CommandAsync("backtest", "--data", data, "--out", folder["out"], "--index", folder.Write("duo.yaml", Duo))).Out
        );
        await OutputAsync(desk, "revoke", id, "--reason", "it was right");
        await desk.RunAsync();
        Assert.Contains("despite 1 correction", await OutputAsync(desk, "stand", "duo", "--reason", "too small"));
    }

    [Fact]
    public async Task An_orchestration_waits_on_an_event_for_the_approval_and_old_history_is_purged()
    {
        var desk = await PublishedAsync(18, null, Top + "publication: { reviewsNeedApproval: true }\n");
        using var terminal = new Terminal(TextWriter.Null, TextWriter.Null);
        await using var session = await Session.OpenAsync(terminal, desk.Connection, default);
        await session.WorkAsync(runs => runs.StartAsync(new Pipeline.Orchestrations.RunRequest(), default), default);
        while ((await session.Orchestrations.GetAsync("approval-top-2024-03-15", default))!.Stage != "Waiting for approval")
            await Task.Delay(50);
        Assert.Contains("top,2024-03-15,overdue,", await OutputAsync(desk, "status"));

        Assert.EndsWith("top,published,2024-03-18,1,0\n", await OutputAsync(desk, "approve", "top"));

        Assert.Equal(0, await session.Runs.PurgeAsync(default));
        desk.Clock = new(DateTimeOffset.UtcNow + Runs.Retention + TimeSpan.FromMinutes(1));
        Assert.True(await new Runs(desk.Services, session.Orchestrations).PurgeAsync(default) >= 2);
        Assert.Empty(await session.Orchestrations.ListAsync(Runs.Prefix, default));
        Assert.Equal((12, 2), await desk.VerifyAsync("top"));
    }

    [Theory]
    [InlineData(null, null, true)]
    [InlineData("sample-30", "sample/prices.csv", true)]
    [InlineData("sample-30", "prices.csv", false)]
    [InlineData(null, "sample/prices.csv", false)]
    [InlineData("duo", null, false)]
    public async Task The_demo_keeps_out_of_storage_that_is_neither_empty_nor_its_own(string? index, string? uploaded, bool free)
    {
        var desk = await Desk.OpenAsync();
        if (index is not null)
            await desk.DefineAsync(Duo.Replace("id: duo", $"id: {index}", StringComparison.Ordinal));
        if (uploaded is not null)
            await desk.UploadAsync(uploaded, Prices(1, 4).Item2);

        Assert.Equal(free, await DemoCommands.MayUseAsync(desk.Store, default));
    }

    private static async Task<string> OutputAsync(Desk desk, params string[] args)
    {
        var (exit, output, errors) = await desk.SindexAsync(args);
        Assert.True(exit == 0, errors);
        return output;
    }
}
