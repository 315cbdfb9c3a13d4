using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that start an orchestration, and work on it until it has finished.</summary>
internal static class RunCommands
{
    public static Command Run(Terminal terminal)
    {
        var indices = Options.Many("--index", "ID", "Only these indices, with their parents and the series derived from them");
        var to = Options.Date("--to", "The last day to publish");
        return Session.Bind(
            new Command("run", "Take in new files, and catch every index up") { indices, to },
            terminal,
            async (call, session, cancellation) =>
            {
                var request = new RunRequest(call.GetValue(indices) is { Length: > 0 } named ? named : null, call.GetValue(to));
                return terminal.Report(await session.WorkAsync(runs => runs.StartAsync(request, cancellation), cancellation));
            }
        );
    }

    public static Command Rebalance(Terminal terminal)
    {
        var (index, format, signature) = (Options.Index(), Options.Format(), new Signature("Rebalance on demand"));
        var effective = Options.Date("--effective", "The day after whose close the new basket applies", required: true);
        var preview = Options.Flag("--preview", "Show what it would do on the files taken in so far, and change nothing");
        var command = new Command("rebalance", "Run the review of a day, or an extra one") { index, effective, preview, format };
        return Session.Bind(signature.On(command), terminal, async (call, session, cancellation) =>
        {
            var request = new RebalanceRequest(
                call.GetValue(index)!,
                call.GetValue(effective)!.Value,
                signature.Author(call),
                signature.Reason(call)
            );
            if (!call.GetValue(preview))
            {
                var report = await session.WorkAsync(runs => runs.StartAsync(request, cancellation), cancellation);
                var through = (await session.HistoryAsync(request.Index, cancellation)).Head.Through;
                if (terminal.Report(report, table: false) is not Exit.Success and var fault)
                    return fault;
                terminal.Note(
                    through >= request.Effective
                        ? $"{request.Index} is rebalanced after the close of {request.Effective.Iso()}."
                        : $"The rebalance is on record, and takes effect once {request.Index} is published through {request.Effective.Iso()}."
                );
                if (through != request.Effective)
                    return Exit.Success;
            }

            terminal.Show(
                await new Rebalances(session.Services).PreviewAsync(request.Index, request.Effective, cancellation),
                call.GetValue(format)
            );
            return Exit.Success;
        });
    }
}
