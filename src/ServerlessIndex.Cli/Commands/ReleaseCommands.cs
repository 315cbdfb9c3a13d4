using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that answer what the pipeline waits on a person for.</summary>
internal static class ReleaseCommands
{
    public static Command Accept(Terminal terminal)
    {
        var (index, signature) = (Options.Index(), new Signature());
        var date = Options.Date("--date", "By default, the day that the index is stuck on");
        var subject = Options.Text("--security", "ID", "Accept only the finding about this security, currency or exchange");
        var command = new Command("accept", "Release a held or incomplete day as its data stands, and run the index")
        {
            index,
            date,
            subject,
        };
        return Session.Bind(signature.On(command), terminal, async (call, session, cancellation) =>
        {
            var id = call.GetValue(index)!;
            foreach (
                var finding in await new Decisions(session.Services).AcceptAsync(
                    id,
                    call.GetValue(date),
                    call.GetValue(subject),
                    signature.Author(call),
                    signature.Reason(call),
                    cancellation
                )
            )
                terminal.Note($"Accepted: {finding}");
            return terminal.Report(
                await session.WorkAsync(runs => runs.StartAsync(new RunRequest([id], Scan: false), cancellation), cancellation)
            );
        });
    }

    public static Command Approve(Terminal terminal)
    {
        var (index, signature) = (Options.Index(), new Signature("Approved"));
        var effective = Options.Date("--effective", "The review's effective day. By default, the next review's");
        var command = new Command("approve", "Approve a review's selection, and run the index") { index, effective };
        return Session.Bind(signature.On(command), terminal, async (call, session, cancellation) =>
        {
            var approval = await new Decisions(session.Services).ApproveAsync(
                call.GetValue(index)!,
                call.GetValue(effective),
                signature.Author(call),
                signature.Reason(call),
                cancellation
            );
            terminal.Note($"Approved the review of {approval.Index} effective on {approval.Effective.Iso()}.");
            return terminal.Report(await session.WorkAsync(runs => runs.ResumeAsync(approval, cancellation), cancellation));
        });
    }

    public static Command Restate(Terminal terminal) =>
        Ruling(
            new Command("restate", "Restate the days behind an old correction"),
            new Signature("Restated on request"),
            terminal,
            async (request, _, session, cancellation) =>
            {
                var run = await new Rulings(session.Services).RestateAsync(request, cancellation);
                return terminal.Report(await session.WorkAsync(runs => runs.StartAsync(run, cancellation), cancellation));
            }
        );

    public static Command Stand(Terminal terminal)
    {
        var take = Options.Flag("--take-dividends", "Take a late or cancelled dividend into the next level");
        return Ruling(
            new Command("stand", "Let published levels stand despite an old correction") { take },
            new Signature(),
            terminal,
            async (request, call, session, cancellation) =>
            {
                var (count, dividends) = await new Rulings(session.Services).StandAsync(request, call.GetValue(take), cancellation);
                terminal.Line($"The published levels stand despite {count} correction(s).");
                foreach (var one in dividends)
                    terminal.Line(
                        $"{one.Index} reinvests {one.Price!.Value.Rounded(9).Plain()} {one.Currency} a share of {one.Security} on {one.Date.Iso()}."
                    );
                return Exit.Success;
            }
        );
    }

    private static Command Ruling(
        Command command,
        Signature signature,
        Terminal terminal,
        Func<RulingRequest, ParseResult, Session, CancellationToken, Task<int>> action
    )
    {
        var index = Options.Optional("ID", "The index. Leave it out to settle one correction in every index");
        var correction = Options.Text(
            "--correction",
            "ID",
            "As \"sindex status\" lists it. By default, all of the index's that are pending"
        );
        command.Add(index);
        command.Add(correction);
        command.Validators.Add(result =>
        {
            if (result.GetResult(index) is not { Tokens.Count: > 0 } && result.GetResult(correction) is null)
                result.AddError("Name an index, a correction or both.");
        });
        return Session.Bind(signature.On(command), terminal, (call, session, cancellation) =>
            action(
                new RulingRequest(call.GetValue(index), call.GetValue(correction), signature.Author(call), signature.Reason(call)),
                call,
                session,
                cancellation
            )
        );
    }
}
