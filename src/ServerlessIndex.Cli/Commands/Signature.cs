using System.CommandLine;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The author and the reason that go on record with a decision.</summary>
/// <param name="usualReason">Null makes the reason required.</param>
internal sealed class Signature(string? usualReason = null)
{
    private readonly Option<string> author = Options.Text(
        "--author",
        "NAME",
        "Who decided. By default SINDEX_AUTHOR, or else your user name"
    );
    private readonly Option<string> reason = Options.Text("--reason", "TEXT", "Why, for the record", required: usualReason is null);

    public Command On(Command command)
    {
        command.Add(reason);
        command.Add(author);
        return command;
    }

    public string Author(ParseResult call) =>
        call.GetValue(author) ?? (Environment.GetEnvironmentVariable("SINDEX_AUTHOR") is { Length: > 0 } set ? set : Environment.UserName);

    public string Reason(ParseResult call) => call.GetValue(reason) ?? usualReason!;
}
