using ServerlessIndex.Cli.Output;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Commands;

public class CallTests
{
    [Theory]
    [InlineData("nonsense")]
    [InlineData("backtest --data x --out y")]
    [InlineData("backtest --data x --out y --index a --strcit")]
    [InlineData("levels")]
    [InlineData("levels duo --from 03/04/2024")]
    [InlineData("levels duo --format xml")]
    [InlineData("levels duo --as-of yesterday")]
    [InlineData("levels duo --from 2024-03-05 --to 2024-03-04")]
    [InlineData("sample --out ")]
    [InlineData("drop ")]
    [InlineData("rebalance duo")]
    [InlineData("accept duo")]
    [InlineData("restate")]
    [InlineData("decide remove --security A")]
    [InlineData("decide price --date 2024-03-04 --price 1,5")]
    [InlineData("schedule top --year 24")]
    public async Task A_wrong_call_exits_2_and_points_to_the_help(string call)
    {
        var (exit, output, errors) = await Desk.CommandAsync(call.Split(' '));

        Assert.Equal((2, ""), (exit, output));
        Assert.Matches("^error: .*\n(.*\n)*See: sindex .*--help\n$", errors);
    }

    [Fact]
    public async Task The_help_names_the_main_commands()
    {
        var (exit, output, _) = await Desk.CommandAsync("--help");

        Assert.Equal(0, exit);
        Assert.All(["demo", "backtest", "define", "drop", "run", "rebalance", "levels", "serve", "validate"], name =>
            Assert.Contains($"\n  {name} ", output)
        );
    }

    [Fact]
    public async Task A_bad_connection_string_is_not_repeated()
    {
        var (exit, _, errors) = await Desk.CommandAsync("levels", "duo", "--connection", "AccountKey=hush;nonsense");

        Assert.Equal(1, exit);
        Assert.DoesNotContain("hush", errors);
    }

    [Theory]
    [InlineData(20, "short")]
    [InlineData(20, "Settle it with: sindex restate duo --correction c0123456")]
    [InlineData(80, "Settle it with: sindex restate duo --correction c0123456")]
    public void A_narrow_terminal_breaks_no_word(int width, string detail)
    {
        using var screen = new StringWriter();

        using (var terminal = new Terminal(screen, TextWriter.Null, () => width))
            terminal.Show(new Sheet("index", "first_date", "detail").Add("sp-global-oil", "2024-03-04", detail));

        Assert.All(["sp-global-oil", "first_date", "2024-03-04", .. detail.Split(' ')], word => Assert.Contains(word, screen.ToString()));
    }

    [Fact]
    public void A_terminal_gets_a_table_and_a_pipe_gets_csv_and_users_text_stays_text()
    {
        var sheet = new Sheet("name", "level").Add("=[red]\e[2J", new FixedNumber(1.5m, 2));
        using var table = new StringWriter();
        using var pipe = new StringWriter();

        using (var terminal = new Terminal(table, TextWriter.Null, () => 80))
            terminal.Show(sheet);
        using (var terminal = new Terminal(pipe, TextWriter.Null))
            terminal.Show(sheet);

        Assert.Matches(@"=\[red\]\uFFFD\[2J +. +1\.50", table.ToString());
        Assert.StartsWith("name,level\n'=[red]", pipe.ToString());
    }
}
