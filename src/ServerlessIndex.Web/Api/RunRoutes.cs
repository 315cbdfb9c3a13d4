using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.Operations;
using ServerlessIndex.Pipeline.Orchestrations;
using ServerlessIndex.Pipeline.Views;
using ServerlessIndex.Web.Http;

namespace ServerlessIndex.Web.Api;

/// <summary>Starting orchestrations, and following them.</summary>
internal static partial class RunRoutes
{
    private const int UsualList = 20;

    private static readonly Field Correction = Field.Text(
        "correction",
        "Its id, as the status lists it. By default, all of the index's that are pending"
    );

    public static Route[] All { get; } =
    [
        Route.Get(
            "runs",
            "/api/runs",
            Role.Reader,
            "The latest runs, newest first",
            [Field.Integer("limit", 1, 1000, $"How many. By default {UsualList}")],
            [Part.Rows("runs", RunColumns)],
            async call =>
                call.Show(
                    RunViews.Runs(
                        (await call.Site.Orchestrations.ListAsync(Runs.Prefix, call.Cancellation)).Take(call.Integer("limit") ?? UsualList)
                    )
                )
        ),
        Route.Get(
            "run",
            "/api/runs/{run}",
            Role.Reader,
            "One run: its stage while it works, and then its report",
            [Field.Text("run", "The run's id")],
            [
                Part.Head("run", RunColumns),
                Part.Rows("indices", "index status published_through:date? new_days:integer restated_days:integer detail?"),
                Part.Rows("messages", "kind message"),
            ],
            async call => call.Show(await RunAsync(call))
        ),
        Starter(
            "startRun",
            "/api/runs",
            "Takes in new files, and catches indices up",
            [
                new Field("indices", FieldKind.Texts, "Only these, with their parents and the series derived from them"),
                Field.Date("to", "The last day to publish"),
            ],
            call => call.Site.Runs.StartAsync(new RunRequest(call.Texts("indices"), call.Date("to")), call.Cancellation)
        ),
        Starter(
            "rebalance",
            "/api/indices/{id}/rebalance",
            "Runs the review of a day, or an extra one",
            [Fields.Id, Fields.Effective.Needed(), Fields.Author, Fields.Reason],
            call =>
                call.Site.Runs.StartAsync(
                    new RebalanceRequest(
                        call.Id,
                        call.Date("effective")!.Value,
                        Fields.AuthorOf(call),
                        call.Text("reason") ?? "Rebalance on demand"
                    ),
                    call.Cancellation
                )
        ),
        Starter(
            "approve",
            "/api/indices/{id}/approve",
            "Approves a review's selection, and runs the index",
            [Fields.Id, Field.Date("effective", "The review's effective day. By default, the next review's"), Fields.Author, Fields.Reason],
            async call =>
                await call.Site.Runs.ResumeAsync(
                    await new Decisions(call.Services).ApproveAsync(
                        call.Id,
                        call.Date("effective"),
                        Fields.AuthorOf(call),
                        call.Text("reason") ?? "Approved",
                        call.Cancellation
                    ),
                    CancellationToken.None
                )
        ),
        Starter(
            "accept",
            "/api/indices/{id}/accept",
            "Releases a held or incomplete day as its data stands, and runs the index",
            [
                Fields.Id,
                Field.Date("date", "By default, the day that the index is stuck on"),
                Field.Text("security", "Accepts only the finding about this security, currency or exchange"),
                Fields.Author,
                Fields.Reason.Needed(),
            ],
            async call =>
            {
                await new Decisions(call.Services).AcceptAsync(
                    call.Id,
                    call.Date("date"),
                    call.Text("security"),
                    Fields.AuthorOf(call),
                    call.Text("reason")!,
                    call.Cancellation
                );
                return await call.Site.Runs.StartAsync(new RunRequest([call.Id], Scan: false), CancellationToken.None);
            }
        ),
        Starter(
            "restate",
            "/api/indices/{id}/restate",
            "Restates the days behind an old correction",
            [Fields.Id, Correction, Fields.Author, Fields.Reason],
            async call =>
                await call.Site.Runs.StartAsync(
                    await new Rulings(call.Services).RestateAsync(RulingOf(call), call.Cancellation),
                    CancellationToken.None
                )
        ),
        new("stand", HttpMethods.Post, "/api/indices/{id}/stand", Role.Operator, "Lets published levels stand despite an old correction")
        {
            Takes =
            [
                Fields.Id,
                Correction,
                new("take_dividends", FieldKind.Boolean, "Takes a late or cancelled dividend into the next level"),
                Fields.Author,
                Fields.Reason.Needed(),
            ],
            Gives = [Part.Head("settled", "corrections:integer dividends:integer")],
            Handle = async call =>
            {
                var (corrections, dividends) = await new Rulings(call.Services).StandAsync(
                    RulingOf(call),
                    call.Flag("take_dividends"),
                    call.Cancellation
                );
                return call.Show(corrections, dividends.Count);
            },
        },
    ];

    private static string RunColumns =>
        "id kind status finished:boolean succeeded:boolean? started_at:time updated_at:time stage? files_taken:integer? files_refused:integer? "
        + "published:integer? waiting:integer? held:integer? failed:integer? error?";

    /// <param name="start">Once it has put something on record, it starts the run even if the caller has hung up.</param>
    private static Route Starter(string name, string path, string summary, Field[] takes, Func<Call, Task<string>> start) =>
        new(name, HttpMethods.Post, path, Role.Operator, summary)
        {
            Takes = takes,
            Gives = [Part.Head("started", "id status_url")],
            Starts = true,
            Handle = async call =>
            {
                var id = await start(call);
                var url = $"/api/runs/{Uri.EscapeDataString(id)}";
                return call.Show(id, url) with { Location = url };
            },
        };

    private static RulingRequest RulingOf(Call call) =>
        new(call.Id, call.Text(Correction.Name), Fields.AuthorOf(call), call.Text("reason") ?? "Restated on request");

    private static async Task<Dossier> RunAsync(Call call) =>
        RunViews.Run(
            (RunId().IsMatch(call.Text("run")!) ? await call.Site.Orchestrations.GetAsync(call.Text("run")!, call.Cancellation) : null)
                ?? throw new NotFoundException($"There is no such run. A finished one is kept for {Runs.Retention.Days} days.")
        );

    /// <summary>The task hub puts an id into a table key, so only the forms that we give out reach it.</summary>
    [GeneratedRegex(@"\A(run|approval)-[A-Za-z0-9._-]{1,96}\z")]
    private static partial Regex RunId();
}
