using System.Text;
using ServerlessIndex.Engine.Backtesting;
using ServerlessIndex.Formats.Text;

namespace ServerlessIndex.Formats.Published;

/// <summary>A back-test's CSV files. Each appears under its name only once it is whole.</summary>
internal sealed class BacktestFiles : IDisposable
{
    public const string ReportName = "report.html";
    public const string Unfinished = ".partial";
    private const int WeightDecimals = 14;

    private static readonly (string Name, string Header, Action<CsvWriter, IndexRun> Write)[] Kinds =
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
        Append(Array.ConvertAll(Kinds, kind => new ArraySegment<byte>(Encoding.UTF8.GetBytes(kind.Header))));
    }

    public static bool IsOwnName(string name) =>
        name is ReportName or ReportName + Unfinished || Array.Exists(Kinds, kind => name == kind.Name || name == kind.Name + Unfinished);

    /// <summary>A run's rows of each file. It may be called on any thread.</summary>
    public static ArraySegment<byte>[] Render(IndexRun run) => Array.ConvertAll(Kinds, kind =>
    {
        var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes, bufferSize: 1 << 14, leaveOpen: true))
            kind.Write(new CsvWriter(writer), run);
        return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
    });

    public void Append(ArraySegment<byte>[] rendered)
    {
        for (var at = 0; at < streams.Length; at++)
            streams[at].Write(rendered[at]);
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

    private static void Levels(CsvWriter csv, IndexRun run)
    {
        foreach (var day in run.Days)
        {
            foreach (var (series, level, divisor) in day.Levels)
            {
                csv.Text(run.Definition.Id).Date(day.Date).Text(series.Currency.Code).Text(series.Return.ToString()).Number(level, day.Decimals)
                    .Number(run.Definition.Precision.Shown(divisor)).Text(day.Date < run.Definition.LiveFrom ? "true" : "false").EndRow();
            }
        }
    }

    private static void Reviews(CsvWriter csv, IndexRun run)
    {
        foreach (var rebalancing in run.Evenings.SelectMany(evening => evening.Rebalancings))
        {
            foreach (var line in rebalancing.Lines)
            {
                csv.Text(run.Definition.Id).Date(rebalancing.Effective).Text(line.Security.Id).Number(line.TargetWeight, WeightDecimals)
                    .Number(line.Weight, WeightDecimals).Number(line.IndexShares).EndRow();
            }
        }
    }

    private static void Adjustments(CsvWriter csv, IndexRun run)
    {
        var precision = run.Definition.Precision;
        foreach (var change in run.Evenings.SelectMany(evening => evening.Changes))
        {
            csv.Text(run.Definition.Id).Date(change.Date).Text(change.Security?.Id).Text(change.Reason).Number(precision.Shown(change.Before))
                .Number(precision.Shown(change.After)).Text(change.Return.ToString()).EndRow();
        }
    }
}
