using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Formats.Samples;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Intraday;
using ServerlessIndex.Pipeline.Views;

namespace ServerlessIndex.Cli.Commands;

/// <summary>Reads indicative values, or works them out from a day's quotes.</summary>
internal static class IntradayCommand
{
    public static Command Create(Terminal terminal)
    {
        var index = Options.One("ID", "The index's id, or the ticker of one of its series");
        var date = Options.Date("--date", "By default, the latest day of the past week that has values");
        var replay = Options.Text(
            "--replay",
            "FILE",
            "Value the day after the latest published one on this file of quotes, and store nothing"
        );
        var sample = Options.Flag("--sample", "The same, on synthetic quotes");
        var command = new Command("intraday", "Show an index's indicative open, high, low and last") { index, date, replay, sample };
        command.Validators.Add(call =>
        {
            if (new Option[] { date, replay, sample }.Count(option => call.GetResult(option) is { Implicit: false }) > 1)
                call.AddError("Give only one of --date, --replay and --sample.");
        });
        return Session.Show(command, terminal, async (call, session, cancellation) =>
        {
            var id = call.GetValue(index)!;
            if (call.GetValue(sample) || call.GetValue(replay) is not null)
                return await ReplayAsync(session, terminal, id, call.GetValue(replay), cancellation);
            var sheet = await new IntradayViews(session.Services).ValuesAsync(id, call.GetValue(date), cancellation);
            if (sheet.Rows.Count == 0)
                terminal.Note(
                    $"There are no values. They need an \"intraday\" section in the definition, quotes, and a host with {Valuer.Setting}=true. To try them out, add --sample."
                );
            return sheet;
        });
    }

    /// <param name="path">Null makes quotes up.</param>
    private static async Task<Sheet> ReplayAsync(
        Session session,
        Terminal terminal,
        string id,
        string? path,
        CancellationToken cancellation
    )
    {
        var (index, only) = await new LevelViews(session.Store).ResolveAsync(id, cancellation);
        var basket = Valuer.BasketOf(await session.HistoryAsync(index.Id, cancellation));
        if (path is null)
            terminal.Note("These values are from synthetic quotes, and are not stored.");
        var day = Valuer.Replay(
            basket,
            path is null
                ? SampleQuotes.Of(basket)
                : QuoteFile.Read(new VendorFile(LocalFiles.Existing(path), () => File.OpenRead(path)), terminal.Warn)
        );
        return IntradayViews.SheetOf(
            index,
            only,
            day
                ?? throw new IndexException(
                    $"No constituent of {index.Id} has a believable quote for {basket.Hours.Day.Iso()}, whose hours are from {Sheet.TextOf(basket.Hours.Start)} to {Sheet.TextOf(basket.Hours.End)}. "
                        + "Check the ids, the times and the prices."
                )
        );
    }
}
