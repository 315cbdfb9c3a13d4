using System.Globalization;
using System.Text;
using ServerlessIndex.Engine;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Engine.Definitions;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Published;

/// <summary>A back-test's CSV files. Each appears under its name only once it is whole.</summary>
internal sealed class BacktestFiles : IDisposable
{
    public const string ReportName = "report.html";
    public const string Unfinished = ".partial";
    private const int WeightDecimals = 14;

    private static readonly (string Name, string Header, Action<CsvBuffer, IndexRun> Write)[] Kinds =
    [
        ("levels.csv", "index,date,currency,return,level,divisor,backtested\n", Levels),
        ("reviews.csv", "index,effective_date,security,target_weight,weight,index_shares\n", Reviews),
        ("adjustments.csv", "index,date,security,reason,divisor_before,divisor_after,return\n", Adjustments),
    ];

    private readonly string[] paths;
    private readonly FileStream[] streams;

    public BacktestFiles(string folder)
    {
        Directory.CreateDirectory(folder);
        paths = Array.ConvertAll(Kinds, kind => Path.Combine(folder, kind.Name));
        streams = Array.ConvertAll(paths, path => File.Create(path + Unfinished));
        for (var at = 0; at < streams.Length; at++)
            streams[at].Write(Encoding.UTF8.GetBytes(Kinds[at].Header));
    }

    public static bool IsOwnName(string name) =>
        name is ReportName or ReportName + Unfinished || Array.Exists(Kinds, kind => name == kind.Name || name == kind.Name + Unfinished);

    /// <summary>A run's rows of each file. It may be called on any thread.</summary>
    public static CsvBuffer[] Render(IndexRun run) => Array.ConvertAll(Kinds, kind =>
        {
            var rows = new CsvBuffer();
            kind.Write(rows, run);
            return rows;
        });

    public void Append(CsvBuffer[] rendered)
    {
        for (var at = 0; at < streams.Length; at++)
            rendered[at].MoveTo(streams[at]);
    }

    public void Finish()
    {
        for (var at = 0; at < streams.Length; at++)
        {
            streams[at].Dispose();
            File.Move(paths[at] + Unfinished, paths[at], overwrite: true);
        }
    }

    public void Dispose()
    {
        for (var at = 0; at < streams.Length; at++)
        {
            streams[at].Dispose();
            File.Delete(paths[at] + Unfinished);
        }
    }

    private static void Levels(CsvBuffer csv, IndexRun run)
    {
        var (index, cells) = (run.Definition, new Cells(run.Definition.Id));
        var names = new byte[run.Days is [var first, ..] ? first.Levels.Count : 0][];
        foreach (var day in run.Days)
        {
            var start = cells.Start(day.Date);
            var backtested = day.Date < index.LiveFrom ? "true,"u8 : "false,"u8;
            for (var at = 0; at < names.Length; at++)
            {
                var (series, level, divisor) = day.Levels[at];
                csv.Cells(start)
                    .Cells(names[at] ??= CsvBuffer.Prepare(series.Currency.Code, series.Return.ToString()))
                    .Fixed(level, day.Decimals)
                    .Number(divisor, index.Precision.Divisor)
                    .Cells(backtested)
                    .EndRow();
            }
        }
    }

    private static void Reviews(CsvBuffer csv, IndexRun run)
    {
        var cells = new Cells(run.Definition.Id);
        foreach (var rebalancing in run.Evenings.SelectMany(evening => evening.Rebalancings))
        {
            for (var at = 0; at < rebalancing.Lines.Count; at++)
            {
                var line = rebalancing.Lines[at];
                csv.Cells(cells.Start(rebalancing.Effective))
                    .Cells(cells.Of(line.Security))
                    .Fixed(line.TargetWeight, WeightDecimals)
                    .Fixed(line.Weight, WeightDecimals)
                    .Number(line.IndexShares)
                    .EndRow();
            }
        }
    }

    private static void Adjustments(CsvBuffer csv, IndexRun run)
    {
        var (decimals, cells) = (run.Definition.Precision.Divisor, new Cells(run.Definition.Id));
        byte[][] returns = [.. Enum.GetNames<ReturnType>().Select(name => CsvBuffer.Prepare(name))];
        foreach (var evening in run.Evenings)
        {
            for (var at = 0; at < evening.Changes.Count; at++)
            {
                var change = evening.Changes[at];
                csv.Cells(cells.Start(change.Date))
                    .Cells(cells.Of(change.Security))
                    .Cells(cells.Of(change.Reason))
                    .Number(change.Before, decimals)
                    .Number(change.After, decimals)
                    .Cells(returns[(int)change.Return])
                    .EndRow();
            }
        }
    }

    /// <summary>The text that a run's rows repeat.</summary>
    private sealed class Cells(string index)
    {
        private readonly byte[] start = CsvBuffer.Prepare(index, DateOnly.MinValue.Iso());
        private readonly Dictionary<int, byte[]> securities = [];
        private DateOnly date;
        private string? lastText;
        private byte[] last = [];

        /// <summary>The index and a date. It holds until the next call.</summary>
        public byte[] Start(DateOnly day)
        {
            if (day != date)
                (date = day).TryFormat(start.AsSpan(^"yyyy-mm-dd,".Length), out _, "O", CultureInfo.InvariantCulture);
            return start;
        }

        public byte[] Of(Security? security) =>
            securities.TryGetValue(security?.Number ?? -1, out var cell)
                ? cell
                : securities[security?.Number ?? -1] = CsvBuffer.Prepare(security?.Id);

        public byte[] Of(string text)
        {
            if (text != lastText)
                (lastText, last) = (text, CsvBuffer.Prepare(text));
            return last;
        }
    }
}
