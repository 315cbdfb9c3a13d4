using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Template;

namespace ServerlessIndex.Web.Http;

/// <summary>A row of the route table: all that the guards, the parser and the OpenAPI document know of an operation.</summary>
internal sealed class Route(string name, string method, string path, Role role, string summary)
{
    private readonly TemplateMatcher matcher = new(TemplateParser.Parse(path), []);

    public string Name => name;

    public string Method => method;

    public string Path => path;

    public Role Role => role;

    public string Summary => summary;

    public Field[] Takes { get; init; } = [];

    /// <summary>The sheets of its JSON reply.</summary>
    public Part[] Gives { get; init; } = [];

    /// <summary>The media type of a reply that is not made of sheets.</summary>
    public string? GivesFile { get; init; }

    /// <summary>The media types of a body that the handler reads itself. The fields are then in the query.</summary>
    public string[] TakesFile { get; init; } = [];

    /// <summary>Whether it answers 202, with an address to follow.</summary>
    public bool Starts { get; init; }

    public required Func<Call, Task<Reply>> Handle { get; init; }

    public bool HasJsonBody => method == HttpMethods.Post && TakesFile.Length == 0;

    /// <summary>The sheets that it can give as CSV.</summary>
    public IReadOnlyList<string> Tables =>
        field ??= method == HttpMethods.Get ? [.. Gives.Where(part => !part.IsHead).Select(part => part.Name)] : [];

    /// <summary>Its own fields, and those that choose the reply's form.</summary>
    public IReadOnlyList<Field> Fields =>
        field ??=
            Tables.Count == 0
                ? Takes
                :
                [
                    .. Takes,
                    Field.Text("format", "By default JSON, unless the Accept header prefers CSV") with
                    {
                        Choices = ["json", "csv"],
                    },
                    Field.Text("sheet", $"The array to give as CSV. By default, {Tables[0]}") with
                    {
                        Choices = Tables,
                    },
                ];

    public static Route Get(
        string name,
        string path,
        Role role,
        string summary,
        Field[] takes,
        Part[] gives,
        Func<Call, Task<Reply>> handle
    ) =>
        new(name, HttpMethods.Get, path, role, summary)
        {
            Takes = takes,
            Gives = gives,
            Handle = handle,
        };

    public bool InPath(Field one) => matcher.Template.GetParameter(one.Name) is not null;

    public RouteValueDictionary? Match(PathString requested)
    {
        var values = new RouteValueDictionary();
        return matcher.TryMatch(requested, values) ? values : null;
    }
}
