using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that keep a committee's decisions.</summary>
internal static class DecisionCommands
{
    public static Command Decide(Terminal terminal)
    {
        var kind = Options.Optional("KIND", "remove, keep, exclude, include, price, move or close");
        kind.AcceptOnlyFromAmong("remove", "keep", "exclude", "include", "price", "move", "close");
        var date = Options.Date(
            "--date",
            "remove: the first day without the security. keep: the action's ex-date. exclude, include, move: the review's effective day. price, close: that day"
        );
        var index = Options.Text("--index", "ID", "By default, every index");
        var security = Options.Text("--security", "ID", "The security's id");
        var price = Options.Number(
            "--price",
            "PRICE",
            "remove: the price that it leaves at. price: the close to use",
            decimal.MaxValue,
            "a price. Write it as 1234.5."
        );
        var currency = Options.Text("--currency", "CODE", "The price's currency. By default, the security's quote unit");
        var to = Options.Date("--to", "move: the new effective day");
        var exchange = Options.Text("--exchange", "MIC", "close: the exchange");
        var file = Options.Text("--file", "FILE", "Record the decisions of a file, in place of one given by options");
        var signature = new Signature("");
        var command = new Command("decide", "Record a committee's decision. The next run applies it")
        {
            kind,
            date,
            index,
            security,
            price,
            currency,
            to,
            exchange,
            file,
        };
        command.Validators.Add(result =>
        {
            if (
                result.GetResult(file) is null
                    ? result.GetResult(kind) is not { Tokens.Count: > 0 } || result.GetResult(date) is null
                    : result.GetResult(kind) is { Tokens.Count: > 0 }
            )
                result.AddError("Give a KIND with --date and --reason, or else --file.");
        });
        return Session.Show(signature.On(command), terminal, async (call, session, cancellation) =>
        {
            // Beside a file, each would look like a limit on its decisions, and be none.
            Option[] terms = [date, index, security, price, currency, to, exchange];
            foreach (var stray in terms.Where(term => call.GetResult(file) is not null && call.GetResult(term) is not null))
                terminal.Warn($"{stray.Name} is ignored: a file's decisions are recorded as its rows state them. Put it in the rows.");
            var decisions = call.GetValue(file) is { } path
                ? DecisionFile.Read(new VendorFile(LocalFiles.Existing(path), () => File.OpenRead(path)))
                :
                [
                    new Decision(
                        call.GetValue(date)!.Value,
                        Enum.Parse<DecisionKind>(call.GetValue(kind)!, ignoreCase: true),
                        "",
                        signature.Author(call),
                        signature.Reason(call)
                    )
                    {
                        Index = call.GetValue(index),
                        Security = call.GetValue(security) is { } id ? Security.Of(id) : null,
                        Price = call.GetValue(price),
                        Currency = call.GetValue(currency) is { } code ? Currency.Of(code) : null,
                        To = call.GetValue(to),
                        Exchange = call.GetValue(exchange)?.ToUpperInvariant(),
                    },
                ];
            return AuditViews.Decisions(await new Decisions(session.Services).DecideAsync(decisions, cancellation));
        });
    }

    public static Command List(Terminal terminal)
    {
        var (index, format) = (Options.Optional("ID", "Only those that bear on this index"), Options.Format());
        var export = Options.Flag("--export", "Print those in force as a decisions.csv, for a back-test to replay");
        return Session.Bind(
            new Command("decisions", "List the recorded decisions") { index, export, format },
            terminal,
            async (call, session, cancellation) =>
            {
                var id = call.GetValue(index) is { } named ? (await session.HistoryAsync(named, cancellation)).Id : null;
                var decisions = (await new Decisions(session.Services).AllAsync(cancellation)).FindAll(decision =>
                    id is null || (decision.Index ?? id) == id
                );
                if (call.GetValue(export))
                    DecisionFile.Write(decisions, terminal.Out);
                else
                    terminal.Show(AuditViews.Decisions(decisions), call.GetValue(format));
                return Exit.Success;
            }
        );
    }

    public static Command Revoke(Terminal terminal)
    {
        var (id, signature) = (Options.One("DECISION", "Its id, as \"sindex decisions\" lists it"), new Signature());
        return Session.Bind(
            signature.On(new Command("revoke", "Withdraw a decision. It stays on record") { id }),
            terminal,
            async (call, session, cancellation) =>
            {
                var decision = await new Decisions(session.Services).RevokeAsync(
                    call.GetValue(id)!,
                    signature.Author(call),
                    signature.Reason(call),
                    cancellation
                );
                terminal.Line($"Revoked {decision.Id}. The next run treats any published day that it changed as a correction.");
                return Exit.Success;
            }
        );
    }
}
