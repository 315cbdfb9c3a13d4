using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using ServerlessIndex.Storage;

namespace ServerlessIndex.Web.Http;

/// <summary>Describes a route table in OpenAPI 3.1.</summary>
internal static class OpenApi
{
    public static JsonObject Of(IEnumerable<Route> routes) =>
        new()
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject { ["title"] = "ServerlessIndex", ["version"] = Software.Version },
            ["paths"] = Map(
                routes.GroupBy(route => route.Path),
                path => path.Key,
                path => Map(path, route => route.Method.ToLowerInvariant(), Operation)
            ),
            ["components"] = new JsonObject
            {
                ["securitySchemes"] = new JsonObject
                {
                    ["bearer"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" },
                    ["header"] = new JsonObject
                    {
                        ["type"] = "apiKey",
                        ["in"] = "header",
                        ["name"] = WebAccess.KeyHeader,
                    },
                },
                ["responses"] = new JsonObject
                {
                    ["Problem"] = Response(
                        "A refusal or a failure",
                        new() { [Problem.MediaType] = Media(Reply([Part.Head("", "type title status:integer detail")])) }
                    ),
                },
            },
        };

    private static JsonObject Operation(Route route)
    {
        var role = route.Role.ToString().ToLowerInvariant();
        var inBody = route.Fields.Where(field => route.HasJsonBody && !route.InPath(field)).ToList();
        var operation = new JsonObject
        {
            ["operationId"] = route.Name,
            ["summary"] = route.Summary,
            ["security"] =
                route.Role == Role.Anyone
                    ? []
                    : new JsonArray(
                        new JsonObject { ["bearer"] = new JsonArray(role) },
                        new JsonObject { ["header"] = new JsonArray(role) }
                    ),
            ["parameters"] = List(
                route
                    .Fields.Except(inBody)
                    .Select(field => new JsonObject
                    {
                        ["name"] = field.Name,
                        ["in"] = route.InPath(field) ? "path" : "query",
                        ["required"] = route.InPath(field) || field.Required,
                        ["schema"] = Schema(field),
                    })
            ),
            ["responses"] = Responses(route),
        };
        if (route.Method == HttpMethods.Post)
        {
            operation["requestBody"] = new JsonObject
            {
                ["required"] = !route.HasJsonBody || inBody.Exists(field => field.Required),
                ["content"] = route.HasJsonBody
                    ? new JsonObject
                    {
                        [Content.JsonType] = Media(
                            Closed(
                                Map(inBody, field => field.Name, Schema),
                                inBody.Where(field => field.Required).Select(field => field.Name)
                            )
                        ),
                    }
                    : Map(route.TakesFile, type => type, _ => new JsonObject()),
            };
        }

        return operation;
    }

    private static JsonObject Responses(Route route)
    {
        var content = route.GivesFile is { } type
            ? new JsonObject { [type] = new JsonObject() }
            : new JsonObject { [Content.JsonType] = Media(Reply(route.Gives)) };
        if (route.Tables.Count > 0)
            content[Content.CsvType] = Media(Schema(FieldKind.Text));
        var responses = new JsonObject
        {
            [route.Starts ? "202" : "200"] = Response(route.Starts ? "Accepted. Follow the Location header" : "Done", content),
        };
        if (route.Method == HttpMethods.Get)
            responses["304"] = new JsonObject { ["description"] = "The ETag in If-None-Match still holds" };
        responses["default"] = new JsonObject { ["$ref"] = "#/components/responses/Problem" };
        return responses;
    }

    private static JsonObject Reply(Part[] parts)
    {
        var properties = Properties(parts.Where(part => part.IsHead).SelectMany(part => part.Columns));
        foreach (var part in parts.Where(part => !part.IsHead))
            properties.Add(
                part.Name,
                new JsonObject
                {
                    ["type"] = "array",
                    ["items"] = Closed(Properties(part.Columns), part.Columns.Select(column => column.Name)),
                }
            );
        return Closed(properties, properties.Select(property => property.Key));
    }

    private static JsonObject Properties(IEnumerable<Column> columns) =>
        Map(columns, column => column.Name, column => Schema(column.Kind, column.Nullable));

    private static JsonObject Closed(JsonObject properties, IEnumerable<string> required) =>
        new()
        {
            ["type"] = "object",
            ["required"] = List(required.Select(name => (JsonNode)name)),
            ["properties"] = properties,
            ["additionalProperties"] = false,
        };

    private static JsonObject Schema(Field field)
    {
        var schema = Schema(field.Kind);
        schema["description"] = field.Description;
        if (field.Kind == FieldKind.Integer)
            (schema["minimum"], schema["maximum"]) = field.Range;
        if (field.Choices is { } choices)
            schema["enum"] = List(choices.Select(choice => (JsonNode)choice));
        return schema;
    }

    private static JsonObject Schema(FieldKind kind, bool nullable = false)
    {
        var type = kind switch
        {
            FieldKind.Texts => "array",
            FieldKind.Integer => "integer",
            FieldKind.Number => "number",
            FieldKind.Boolean => "boolean",
            _ => "string",
        };
        var schema = new JsonObject { ["type"] = nullable ? new JsonArray(type, "null") : type };
        if (
            kind switch
            {
                FieldKind.Date => "date",
                FieldKind.Time => "date-time",
                FieldKind.Number => "decimal",
                _ => null,
            } is
            { } format
        )
            schema["format"] = format;
        if (kind == FieldKind.Texts)
            schema["items"] = Schema(FieldKind.Text);
        return schema;
    }

    private static JsonObject Response(string description, JsonObject content) =>
        new() { ["description"] = description, ["content"] = content };

    private static JsonObject Media(JsonObject schema) => new() { ["schema"] = schema };

    private static JsonArray List(IEnumerable<JsonNode> items) => new([.. items]);

    private static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode> value) =>
        new(items.Select(item => KeyValuePair.Create<string, JsonNode?>(key(item), value(item))));
}
