using ServerlessIndex.Testing;

namespace ServerlessIndex.Cli.Tests.Commands;

// "pair" holds ten each of A and B, and stands at 1000, 1100 and 990. "solo" holds only B, and stands at 1000, 1000 and 1100.
public sealed class AnalysisCommandTests : IDisposable
{
    private readonly Folder folder = new();

    public AnalysisCommandTests()
    {
        Write(
            "data/prices.csv",
            "date,security,close\n2024-03-04,A,60\n2024-03-05,A,70\n2024-03-06,A,55\n2024-03-04,B,40\n2024-03-05,B,40\n2024-03-06,B,44"
        );
        Write("data/securities.csv", "date,security,name,sector\n2024-01-02,A,Alpha,Oil\n2024-01-02,B,Beta,Gas");
        Write("data/compositions.csv", "date,index,security,shares\n2024-03-04,pair,A,10\n2024-03-04,pair,B,10\n2024-03-04,solo,B,1");
        Write("pair.yaml", "id: pair\nbase: { date: 2024-03-04, value: 1000 }\ncomposition: supplied");
        Write("solo.yaml", "id: solo\nbase: { date: 2024-03-04, value: 1000 }\ncomposition: supplied");
        Write(
            "net.yaml",
            "id: net\nbase: { date: 2024-03-04, value: 1000 }\nderivedFrom: { index: pair, currency: USD, return: PR }\ndecrement: { points: 365 }"
        );
        Write("right.csv", "date,level\n2024-03-04,1000.00\n2024-03-05,1100.00\n2024-03-06,990.00");
        Write("wrong.csv", "date,level\n2024-03-04,1000.00\n2024-03-05,1012.00\n2024-03-06,990.00");
        Write("basket.csv", "date,security,shares\n2024-03-05,A,10");
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Attribution_lists_each_security_or_group()
    {
        Assert.Contains(
            "B,Beta,0.381818,0.0400000000,0.0000000000,0.0000000000,0.0400000000\nA,Alpha,0.618182,-0.0500000000,",
            await Succeed("attribution ~pair.yaml --from 2024-03-04 --to 2024-03-06 --data ~data"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "\nGas,0.381818,0.04",
            await Succeed("attribution ~pair.yaml --from 2024-03-04 --to 2024-03-06 --by Sector --data ~data"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "(decrement),,,,,,-0.0010000000",
            await Succeed("attribution ~net.yaml --from 2024-03-04 --to 2024-03-05 --data ~data"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Reconcile_exits_with_a_fault_only_on_a_break()
    {
        Assert.Contains(
            "pair,PR_USD,2024-03-04,2024-03-06,3,0,,",
            await Succeed("reconcile ~pair.yaml ~right.csv --data ~data"),
            StringComparison.Ordinal
        );

        var (exit, output, _) = await Run("reconcile ~pair.yaml ~wrong.csv --data ~data");

        Assert.Equal(Exit.Fault, exit);
        Assert.Contains("2024-03-05,-800.00", output, StringComparison.Ordinal);
        Assert.Contains("price,A,possible,\"A close of 61.2, where we have 70.\"", output, StringComparison.Ordinal);
        await Succeed("reconcile ~pair.yaml ~wrong.csv --data ~data --tolerance 900");
    }

    // Returns of 10% and -10% have a standard deviation of √0.02, and 0% and 10% of √0.005. Their differences, -10% and 20%, have √0.045.
    [Fact]
    public async Task Compare_reports_return_risk_and_membership()
    {
        var output = await Succeed("compare ~pair.yaml ~solo.yaml --data ~data");

        string[] rows =
        [
            "pair,solo,PR_USD,2024-03-04,2024-03-06,3,3.367492,0.555556",
            "a,-0.010000,,2.244994,-0.100000,",
            "b,0.100000,,1.122497,0.000000,",
            "difference,0.110000,",
            "A,Alpha,a,0.555556,",
        ];
        Assert.All(rows, row => Assert.Contains(row, output, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Compare_writes_a_report_in_which_a_name_stays_text()
    {
        Write("data/securities.csv", "date,security,name\n2024-01-02,A,</script><b>Alpha");

        await Succeed("compare ~pair.yaml ~solo.yaml --data ~data --out ~out/study.html");

        var report = await File.ReadAllTextAsync(folder["out/study.html"]);
        Assert.Contains("Alpha", report, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>Alpha", report, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("attribution ~pair.yaml --from 2024-03-04 --to 2024-03-06 --by sektor --data ~data", Exit.Fault, "Did you mean \"sector\"")]
    [InlineData("attribution ~pair.yaml --from 2024-03-04 --to 2024-03-06 --series TR_USD --data ~data", Exit.Fault, "Choose from: PR_USD")]
    [InlineData("attribution ~pair.yaml --from 2024-03-06 --to 2024-03-05 --data ~data", Exit.Fault, "has no move")]
    [InlineData("attribution pair --from 2024-03-04 --to 2024-03-06 --base-date 2024-03-04", Exit.WrongCall, "--base-date needs --data")]
    [InlineData("reconcile ~pair.yaml ~absent.csv --data ~data", Exit.Fault, "no such file")]
    [InlineData("reconcile ~net.yaml ~basket.csv --data ~data", Exit.Fault, "Reconcile pair")]
    [InlineData("reconcile ~pair.yaml ~right.csv --data ~data --tolerance -1", Exit.WrongCall, "not a number of basis points")]
    [InlineData("compare ~pair.yaml ~solo.yaml --data ~data --from 2024-03-06", Exit.Fault, "fewer than two")]
    public async Task A_wrong_request_says_what_to_do(string call, int exit, string words)
    {
        var result = await Run(call);

        Assert.Equal(exit, result.Exit);
        Assert.Contains(words, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Published_days_give_the_same_answers_as_the_folder()
    {
        var storage = $" --connection {await TestStorage.NewAccountAsync()}";
        foreach (var call in new[] { "define ~net.yaml", "drop ~data", "run --to 2024-03-05", "run" })
            await Succeed(call + storage);

        string[] calls =
        [
            "attribution pair --from 2024-03-04 --to 2024-03-06",
            "attribution net --from 2024-03-05 --to 2024-03-06",
            "reconcile pair ~wrong.csv",
            "reconcile pair ~basket.csv",
            "compare pair ~solo.yaml",
        ];
        foreach (var call in calls)
        {
            var id = call.Split(' ')[1];
            var (published, local) = (
                await Run(call + storage),
                await Run(call.Replace($" {id} ", $" ~{id}.yaml ", StringComparison.Ordinal) + " --data ~data")
            );

            Assert.Contains("# summary", published.Output, StringComparison.Ordinal);
            Assert.Equal((local.Exit, local.Output), (published.Exit, published.Output));
        }
    }

    private void Write(string name, string text) => folder.Write(name, text + "\n");

    /// <param name="call">A tilde starts a path in the test's folder.</param>
    private async Task<(int Exit, string Output, string Errors)> Run(string call) =>
        await Desk.CommandAsync([.. call.Split(' ').Select(word => word[0] == '~' ? folder[word[1..]] : word)]);

    private async Task<string> Succeed(string call)
    {
        var (exit, output, errors) = await Run(call);
        Assert.True(exit == Exit.Success, errors);
        return output;
    }
}
