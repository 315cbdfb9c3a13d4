using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Steps;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Cli.Commands;

internal static class AuditCommands
{
    public static Command Audit(Terminal terminal)
    {
        var (index, date) = (Options.Index(), Options.Date("--date", "A published day", required: true));
        return Session.Show(
            new Command("audit", "Show a level's whole derivation, and the versions and files behind it") { index, date },
            terminal,
            async (call, session, cancellation) =>
                await AuditViews.AuditAsync(
                    await session.HistoryAsync(call.GetValue(index)!, cancellation),
                    call.GetValue(date)!.Value,
                    cancellation
                )
        );
    }

    public static Command Verify(Terminal terminal)
    {
        var index = Options.Optional("ID", "By default, every index");
        var repair = Options.Flag("--repair", "First put back any entity of the table that was edited, deleted or added");
        return Session.Show(
            new Command("verify", "Calculate published history again from the kept inputs, and compare every digit") { index, repair },
            terminal,
            async (call, session, cancellation) =>
            {
                var sheet = new Sheet("index", "days", "reviews", "result");
                foreach (
                    var id in call.GetValue(index) is { } named
                        ? [named]
                        : (await session.Store.Catalog.CurrentAsync(cancellation)).Indices.Keys
                )
                {
                    terminal.Progress($"Verifying {id}", routine: true);
                    if (call.GetValue(repair))
                        await new Publisher(session.Services).RepairAsync(id, session.Runs.NewId(), cancellation);
                    var (days, reviews) = await new Verifier(session.Store).VerifyAsync(id, cancellation);
                    sheet.Add(id, days, reviews, "identical");
                }

                return sheet;
            }
        );
    }
}
