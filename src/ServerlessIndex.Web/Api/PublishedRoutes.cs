using Microsoft.AspNetCore.Http;
using ServerlessIndex.Pipeline.DailyFiles;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>An index's daily files, announcements and notices.</summary>
internal static class PublishedRoutes
{
    public static Route[] All { get; } =
    [
        Route.Get(
            "dailyFiles",
            "/api/indices/{id}/files",
            Role.Reader,
            "One day's files, then the announcements and restatement notices. Restricted ones are listed for the operator only",
            [Fields.Id, Field.Date("date", "By default, the latest published day")],
            [Part.Rows("files", "name kind date:date? needs_operator:boolean bytes:integer written_at:time")],
            async call =>
            {
                var files = await new IndexFiles(await call.HistoryAsync()).ListAsync(call.Date("date"), call.Cancellation);
                return call.Show(IndexFiles.SheetOf(files.Where(file => !file.NeedsOperator || call.Role == Role.Operator)));
            }
        ),
        new(
            "dailyFile",
            HttpMethods.Get,
            "/api/indices/{id}/files/{folder}/{file}",
            Role.Reader,
            "One of those files. A restricted one is for the operator only"
        )
        {
            Takes = [Fields.Id, Field.Text("folder", "A day, or announcements, or notices"), Field.Text("file", "Such as closing.csv")],
            GivesFile = Content.CsvType,
            Handle = async call =>
            {
                var opened = await new IndexFiles(await call.HistoryAsync()).OpenAsync(
                    $"{call.Text("folder")}/{call.Text("file")}",
                    call.Cancellation
                );
                if (opened.File.NeedsOperator)
                    Problem.Demand(Role.Operator, call.Role, "A file about a review that is not public yet");
                return new Reply(new Content(Content.CsvType, opened.Content.ToArray()))
                {
                    FileName = $"{call.Id}-{opened.File.Name.Replace('/', '-')}",
                };
            },
        },
    ];
}
