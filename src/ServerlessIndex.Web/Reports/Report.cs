using ServerlessIndex.Formats.Published;

namespace ServerlessIndex.Web.Reports;

/// <summary>
/// One HTML file that needs nothing else, with the console's charts in it. Nothing in this folder touches ASP.NET Core, so a command that
/// writes a report does not load it.
/// </summary>
internal sealed class Report(string title, string note)
{
    public List<ReportSection> Sections { get; } = [];

    /// <summary>The file appears under its name only once it is whole.</summary>
    public void Save(string path)
    {
        var partial = path + BacktestFiles.Unfinished;
        using (var file = File.Create(partial))
        {
            Copy("report-start.html", file);
            using (var text = new StreamWriter(file, bufferSize: 1 << 14, leaveOpen: true))
            {
                text.Write(new ScriptJson().Raw("{\"title\":").Text(title).Raw(",\"note\":").Text(note).Raw(",\"sections\":[").ToString());
                text.Write(string.Join(',', Sections));
                text.Write("]}");
            }

            Copy("report-end.html", file);
        }

        File.Move(partial, path, overwrite: true);
    }

    private static void Copy(string resource, Stream to)
    {
        using var from = typeof(Report).Assembly.GetManifestResourceStream(resource)!;
        from.CopyTo(to);
    }
}
