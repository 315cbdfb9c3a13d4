using System.CommandLine;
using ServerlessIndex.Cli.Output;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Analysis;
using ServerlessIndex.Formats.Text;
using ServerlessIndex.Formats.Vendor;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Web.Reports;

namespace ServerlessIndex.Cli.Commands;

/// <summary>The commands that explain, check and compare levels, and change nothing.</summary>
internal static class AnalysisCommands
{
    private const string IndexHelp = "The index's id or a ticker. With --data, a built-in index or a definition file";

    public static Command Attribute(Terminal terminal)
    {
        var index = Options.One("ID", IndexHelp);
        var (from, to) = (
            Options.Date("--from", "The period starts at this day's close", required: true),
            Options.Date("--to", "And ends at this day's", required: true)
        );
        var by = Options.Text("--by", "COLUMN", "Group by a column of the securities feed, such as domicile");
        var series = Options.Text("--series", "NAME", "Such as TR_USD. By default, the index's first");
        var command = new Command("attribution", "Split an index's return by security or group, into price, currency and dividend")
        {
            index,
            from,
            to,
            by,
            series,
        };
        return AnalysisData.Bind(command, terminal, async (call, data) =>
        {
            var (record, ticked) = await data.RecordAsync(call.GetValue(index)!, call.GetValue(to));
            return Attributions.Of(
                record,
                data.Market,
                call.GetValue(from)!.Value,
                call.GetValue(to)!.Value,
                call.GetValue(by),
                call.GetValue(series) ?? ticked
            );
        });
    }

    public static Command Reconcile(Terminal terminal)
    {
        var (index, file) = (Options.One("ID", IndexHelp), Options.One("FILE", "The provider's levels or constituents"));
        var (from, to) = (Options.Date("--from", "The first day to compare"), Options.Date("--to", "The last day to compare"));
        var series = Options.Text(
            "--series",
            "NAME",
            "The series of levels that do not say which they are, such as TR_USD. By default, the index's first"
        );
        var tolerance = Options.Number(
            "--tolerance",
            "BP",
            $"In basis points. By default {Reconciliations.LevelTolerance.Plain()} of a level, "
                + $"or {Reconciliations.WeightTolerance.Plain()} of weight for each constituent",
            10_000m,
            "a number of basis points. Write it as 0.5."
        );
        var rebase = Options.Flag("--rebase", "Compare moves only, for levels that have another base");
        var profile = Options.Text("--profile", "FILE", "A vendor profile that describes the file, as prices or as compositions");
        var command = new Command("reconcile", "Find the first day on which a provider's figures break from ours, and the likely cause")
        {
            index,
            file,
            from,
            to,
            series,
            tolerance,
            rebase,
            profile,
        };
        return AnalysisData.Bind(
            command,
            terminal,
            failed: found => found["breaks"].Rows.Count > 0,
            analyse: async (call, data) =>
            {
                var path = LocalFiles.Existing(call.GetValue(file)!);
                var layout = call.GetValue(profile) is { } own
                    ? VendorProfile.Parse(own, TextFile.Decode(own, await File.ReadAllBytesAsync(LocalFiles.Existing(own))))
                    : null;
                var (record, ticked) = await data.RecordAsync(call.GetValue(index)!, call.GetValue(to));
                var request = new ReconcileRequest(
                    call.GetValue(series) ?? ticked,
                    call.GetValue(from),
                    call.GetValue(to),
                    call.GetValue(tolerance),
                    call.GetValue(rebase),
                    layout
                );
                return Reconciliations.Of(
                    record,
                    data.Market,
                    new VendorFile(Path.GetFileName(path), () => File.OpenRead(path)),
                    request,
                    terminal.Warn
                );
            }
        );
    }

    public static Command Compare(Terminal terminal)
    {
        var (a, b) = (Options.One("A", "A defined or built-in index, or a definition file"), Options.One("B", "The one to set against it"));
        var (from, to) = (
            Options.Date("--from", "The first day. By default, the first that both have"),
            Options.Date("--to", "The last day")
        );
        var series = Options.Text("--series", "NAME", "Such as TR_USD. By default, the first that both publish");
        var output = Options.Text("--out", "PATH", "Also write an HTML report: to this .html file, or as comparison.html in this folder");
        var command = new Command("compare", "Back-test two definitions on the same data, and show how they differ")
        {
            a,
            b,
            from,
            to,
            series,
            output,
        };
        return AnalysisData.Bind(command, terminal, alwaysBacktests: true, analyse: async (call, data) =>
        {
            var (first, second) = (
                await data.BacktestAsync(call.GetValue(a)!, call.GetValue(to)),
                await data.BacktestAsync(call.GetValue(b)!, call.GetValue(to))
            );
            var study = Comparison.Of(first, second, call.GetValue(series), call.GetValue(from) ?? default);
            var sheets = Comparisons.Of(study, data.Market);
            if (call.GetValue(output) is { } path)
                terminal.Note($"Wrote {Save(ComparisonReport.Of(study, sheets), path)}");
            return sheets;
        });
    }

    /// <summary>A path that is not an HTML file's is a folder, as it is for a back-test.</summary>
    private static string Save(Report report, string path)
    {
        var file = Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM" ? path : Path.Combine(path, "comparison.html");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
        report.Save(file);
        return file;
    }
}
