using System.Text;
using Microsoft.AspNetCore.Http;
using ServerlessIndex.Engine.Market;
using ServerlessIndex.Formats.Published;
using ServerlessIndex.Pipeline;
using ServerlessIndex.Pipeline.History;
using ServerlessIndex.Storage;
using ServerlessIndex.Web.Api;

namespace ServerlessIndex.Web.Http;

/// <summary>A request that has passed the guards, with its fields read.</summary>
internal sealed class Call(Site site, HttpContext context, Route route, Role role, Dictionary<string, object> values)
{
    public Site Site => site;

    public Services Services => site.Services;

    public Store Store => site.Services.Store;

    public HttpRequest Request => context.Request;

    public Role Role => role;

    public CancellationToken Cancellation => context.RequestAborted;

    public bool WantsCsv =>
        route.Tables.Count > 0
        && (
            Text("format") is { } format
                ? format == "csv"
                : Request.GetTypedHeaders().Accept.MaxBy(type => type.Quality ?? 1)?.MediaType == Content.CsvType
        );

    /// <summary>The index that the path names.</summary>
    public string Id => Text("id")!;

    public string? Text(string name) => (string?)values.GetValueOrDefault(name);

    public string[]? Texts(string name) => (string[]?)values.GetValueOrDefault(name);

    public DateOnly? Date(string name) => (DateOnly?)values.GetValueOrDefault(name);

    public DateTimeOffset? Time(string name) => (DateTimeOffset?)values.GetValueOrDefault(name);

    public int? Integer(string name) => (int?)values.GetValueOrDefault(name);

    public bool Flag(string name) => values.GetValueOrDefault(name) is true;

    public Task<IndexHistory> HistoryAsync() => IndexHistory.LoadAsync(Store, Id, Cancellation);

    public async Task<MarketData> MarketAsync() => (await Store.Market.CurrentAsync(Cancellation)).Data;

    /// <summary>The reply of a route that gives one sheet.</summary>
    public Reply Show(Sheet sheet) => Show(new Dossier { { route.Gives[0].Name, sheet } });

    /// <summary>The reply of a route that gives only properties.</summary>
    public Reply Show(params object?[] cells) => Show(Head(cells));

    public Reply Show(Dossier dossier)
    {
        if (!WantsCsv)
            return new Reply(new Content(Content.JsonType, JsonOf(dossier)))
            {
                Status = route.Starts ? StatusCodes.Status202Accepted : StatusCodes.Status200OK,
            };
        var name = Text("sheet") ?? route.Tables[0];
        using var text = new StringWriter();
        dossier[name].WriteCsv(text);
        return new Reply(new Content(Content.CsvType, Encoding.UTF8.GetBytes(text.ToString())))
        {
            FileName = Text("id") is { } id ? $"{id}-{name}.csv" : $"{name}.csv",
        };
    }

    /// <summary>A dossier with the route's own properties in it, in the order in which the route lists them.</summary>
    public Dossier Head(params object?[] cells)
    {
        var part = route.Gives.First(one => one.IsHead);
        return new Dossier { { part.Name, new Sheet([.. part.Columns.Select(column => column.Name)]).Add(cells) } };
    }

    private byte[] JsonOf(Dossier dossier) =>
        Content.Json(json =>
        {
            json.WriteStartObject();
            foreach (var part in route.Gives)
            {
                var sheet = dossier[part.Name];
                if (part.IsHead)
                {
                    sheet.WriteProperties(json, sheet.Rows[0]);
                    continue;
                }

                json.WritePropertyName(part.Name);
                sheet.WriteJson(json);
            }

            json.WriteEndObject();
        });
}
